"""Small files written for the tests, and one way to read them."""

import io
import json
import re
import struct
import tempfile
import zipfile
from datetime import date
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter

from warehouse.errors import InputError
from warehouse.readers import read_file
from warehouse.readers.descriptions import csv_rows
from warehouse.readers.files import READERS, read_source
from warehouse.readers.source import warnings_in

PANEL = """\
fund_id,fiscal_year,fund_name,state,fiscal_year_end,market_assets_usd,discount_rate,investment_return
007,2020,Peña Teachers,ND,2020-06-30,1234567.5,0.0715,-0.031
007,2021,Peña Teachers,ND,2021-06-30,12500,0.07,0.251
B2,2021,Harbor Police,TX,2021-12-31,98000,0.0675,
"""
FEED = """\
<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom"
 xmlns:d="http://schemas.microsoft.com/ado/2007/08/dataservices"
 xmlns:m="http://schemas.microsoft.com/ado/2007/08/dataservices/metadata">
<entry><content><m:properties>
<d:NEW_DATE>2020-03-25T00:00:00</d:NEW_DATE><d:BC_1_5MONTH>0.00</d:BC_1_5MONTH>
<d:BC_10YEAR>-0.11</d:BC_10YEAR><d:BC_30YEAR m:null="true"/>
<d:BC_30YEARDISPLAY>0.00</d:BC_30YEARDISPLAY>
</m:properties></content></entry>
</feed>
"""
FACTORS = """\
Invented for a test, from no CRSP database.

,Mkt-RF,SMB,HML,RF
202001,  1.10, -99.99,  0.30,  0.10
202002, -2.20,   0.50,  -999,  0.12

 Annual Factors: January-December
,Mkt-RF,SMB,HML,RF
  2020, 20.00,   5.00,  3.00,  1.00
"""
PPD_REPLY = json.dumps(
    [
        {"status": "OK", "recordcount": 2},
        {"ppd_id": "1", "fy": "2020", "payroll": "1500.5", "fye": None},
        {"ppd_id": 2, "fy": 2020, "payroll": 12.345, "fye": "2020-06-30"},
    ]
)
BLS_REPLY = json.dumps(
    {
        "status": "REQUEST_SUCCEEDED",
        "message": ["Year range has been reduced."],
        "Results": {
            "series": [
                {
                    "seriesID": "CUUR0000SA0",
                    "data": [
                        {"year": "2020", "period": "M03", "value": "-"},
                        {"year": "2020", "period": "M02", "value": "101.125"},
                    ],
                }
            ]
        },
    }
)

# One clean delimited file of each kind.
CLEAN = {
    "panels": PANEL,
    "holdings": "fund_id,fiscal_year,asset_class,value_usd,gross_return,cost\n"
    "A,2020,us_equity,1500000,0.12,0.0015\nA,2020,cash,25000,-0.002,0.0005\n",
    "governance": "fund_name,state,board_size,participant_share,has_investment_council\n"
    "Peña Teachers,TX,9,0.44,yes\nHarbor Police,OH,11,0.5,no\n",
    "gasb67": "ppd_id,fiscal_year,discount_rate,net_liability_usd\n"
    "1,2020,0.07,-4000000\n2,2020,0.0725,1500000\n",
    "states": "state,year,union_share,population,bond_rating\n"
    "ND,2020,0.2,760000,AA+\nTX,2020,0.15,29000000,AAA\n",
    "corrections": "fund_id,fiscal_year,column_name,value,reason\n"
    "ppd:9,2020,discount_rate,0.07,From the report\nppd:9,2021,payroll_usd,1500000,A slip\n",
    "links": "source_fund_id,fund_name,state,fund_id\nW1,Peña Teachers,TX,ppd:1\nW2,Harbor,OH,\n",
    "series": "date,private_equity,corporate_yield_10y\n"
    "2020-01-31,0.012,0.031\n2020-02-29,-0.04,0.029\n",
    "ppd": "ppd_id,PlanName,fy,fye,payroll,expense_net,InvestmentReturn_1yr\n"
    "1,Peña ERS,2020,2020-06-30,1500000,-2500.5,0.04\n2,Harbor,2020,2020-09-30,12500,-9,-0.01\n",
    "treasury": "Date,3 Mo,10 Yr\n2020-01-30,1.57,1.6\n2020-01-31,1.55,1.51\n",
    "tsp": "Date,G Fund,F Fund,C Fund\n2020-01-30,16.1,20.2512,47.5\n2020-01-31,16.2,20.3,46.75\n",
    "bls": "series_id,year,period,value\n"
    "CUUR0000SA0,2020,M01,101.5\nCUUR0000SA0,2020,M02,101.125\n",
    "z1": "date,FL224190043.Q,FL222000075.Q\n2020:Q1,9000100,4200500\n2020:Q2,9100300,4600250\n",
    "pivotalpath": "date,id,mtd\n2020-01,iHFC,0.0125\n2020-02,iHFC,-0.02\n",
    "french": "Date,Mkt-RF,RF\n2020-01-30,0.3,0.01\n2020-01-31,-1.74,0.01\n",
}


def read(kind, content, mapping=None, *, name="researchdata.csv"):
    """The file's raw table and its issues. The default name tells French's reader its region."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        if mapping is not None:
            path.with_suffix(".toml").write_text(mapping, encoding="utf-8")
        tables = read_file(path, kind=kind, name=f"{kind}/{name}")
    return tables[READERS[kind][1]], tables["reader_issues"]


def values(kind, content, mapping=None):
    """The rows without their places, in one order."""
    rows = read(kind, content, mapping)[0].drop("file", "line")
    return rows.sort(rows.columns).rows()


def refusal(kind, content, mapping=None, **options):
    with pytest.raises(InputError) as caught:
        read(kind, content, mapping, **options)
    return str(caught.value)


def one_column(name, cells, separator=";"):
    """A panel with one column of values, a fund for each cell."""
    rows = [f'F{number}{separator}2020{separator}"{cell}"' for number, cell in enumerate(cells)]
    return "\n".join([separator.join(["fund_id", "fiscal_year", name]), *rows]) + "\n"


def column(name, cells, mapping=None, separator=";"):
    rows = read("panels", one_column(name, cells, separator), mapping)[0]
    return [text or number for number, text in rows.select("number", "text").rows()]


def workbook(**sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "default_date_format": "d/m/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return stream.getvalue()


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def rewritten(book, old, new):
    """A workbook with some of its XML replaced."""
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        return zipped({name: archive.read(name).replace(old, new) for name in archive.namelist()})


def loaded(kind, content, mapping=None, *, name="data.csv"):
    """The values that `pensions check` would print, as (key, period, name, value), and warnings."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        if mapping:
            path.with_suffix(".toml").write_text(mapping, encoding="utf-8")
        reading = read_source(path, kind=kind, name=f"{kind}/{name}")
    rows = [(key, str(period), name, value) for _, key, period, name, _, value in csv_rows(reading)]
    return rows, "\n".join(warnings_in(reading.source.issues()))


def numbers(kind, content, mapping=None, **options):
    return [row[-1] for row in loaded(kind, content, mapping, **options)[0]]


def follow(message, mapping=""):
    """The mapping with the first entry that a message offers, as a user would paste it."""
    advice = message.partition("\n")[2] or message
    entry = re.search(r'("[^"]+"|\w+) = (\{.*?\}|"[^"]*"|[\w-]+)', advice)
    table = re.search(r"under (\[\w+\])", advice)
    kept = [line for line in mapping.splitlines() if not line.startswith(f"{entry[1]} = ")]
    if table and table[1] not in kept:
        kept.append(table[1])
    kept.insert(kept.index(table[1]) + 1 if table else 0, entry[0])
    return "\n".join(kept)


def months(heading, cells, *, title=""):
    """A series of month ends from January 2021."""
    ends = pl.date_range(date(2021, 1, 1), date(2025, 1, 1), "1mo", eager=True).dt.month_end()
    rows = (f"{end},{cell}\n" for end, cell in zip(ends, cells, strict=False))
    return f"{title}\nDate,{heading}\n" + "".join(rows)


def formatted(header, rows, number_format):
    """A workbook whose last column has a format."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": number_format})
        sheet.write_row(1, 2, header)
        for number, row in enumerate(rows, start=2):
            sheet.write_row(number, 2, row[:-1])
            sheet.write(number, 1 + len(row), row[-1], style)
    return stream.getvalue()


def old_workbook(rows, *, percent_column=None):
    """An .xls file with two-byte text, written from the format's specification ([MS-XLS])."""

    def record(code, data=b""):
        return struct.pack("<HH", code, len(data)) + data

    def begin(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 0, 1997, 0, 0))

    cells = b""
    for line, row in enumerate(rows):
        for position, cell in enumerate(row):
            place = struct.pack("<HHH", line, position, position == percent_column)
            if isinstance(cell, str):
                text = struct.pack("<HB", len(cell), 1) + cell.encode("utf-16-le")
                cells += record(0x204, place + text)
            else:
                cells += record(0x203, place + struct.pack("<d", cell))
    font = record(0x31, struct.pack("<5H4B", 200, 0, 0x7FFF, 400, 0, 0, 0, 0, 0) + b"\1\0A")
    styles = (record(0xE0, struct.pack("<HHH14x", 0, code, 0xFFF4)) for code in (0, 10))
    head = begin(5) + font + b"".join(styles)
    sheet = record(0x85, struct.pack("<IH", len(head) + 17, 0) + b"\1\0S")
    stream = (head + sheet + record(0xA) + begin(16) + cells + record(0xA)).ljust(4096, b"\0")

    # The container: a header, one sector of links, one of entries, and the stream's eight.
    def entry(name, kind, child, start, size):
        named = struct.pack("<64sHBB", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1)
        return named + struct.pack("<iii36xiI4x", -1, -1, child, start, size)

    header = struct.pack("<16x5H10xIi4xIiIiIi", 62, 3, 0xFFFE, 9, 6, 1, 1, 4096, -2, 0, -2, 0, 0)
    links = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    entries = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    start = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + header
    return (
        start.ljust(512, b"\xff") + links.ljust(512, b"\xff") + entries.ljust(512, b"\0") + stream
    )


def stata(frame, **options):
    stream = io.BytesIO()
    frame.to_pandas().to_stata(stream, write_index=False, **options)
    return stream.getvalue()
