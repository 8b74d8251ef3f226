"""Damage small files at random, and check that each ends in data or in a named error.

    python -m fuzz.fuzz_readers --seconds 300 --seed 1

Each distinct failure is saved in --findings. Keep it as a test in test_damaged_files.py.
"""

import argparse
import faulthandler
import io
import random
import re
import time
import traceback
import zipfile
from collections import Counter
from pathlib import Path

import polars as pl

from tests.warehouse.readers import reading
from tests.warehouse.readers.test_fund_tables import MAPPING, SURVEY
from tests.warehouse.readers.test_layouts import BEA, BLOCKS
from tests.warehouse.readers.test_saved_forms import FORMS
from tests.warehouse.readers.test_series import YAHOO
from warehouse.errors import InputError

SECONDS_FOR_ONE_FILE = 60
TOKENS = [
    *(bytes([byte]) for byte in b'\0\xff\x81\n\r\t ,;."%$()-<>&[]{}=:0'),
    *(b"", b"1e999", b"1e308", b"nan", b"9" * 400, b"-1", b"4294967296", b"null", b"[]", b"true"),
    *(b"\\ud800", b"31/12/99", b"0000", b"9999-12-31", b"n/a", b"line", b"date", b"^.*$", b"*"),
    *("٣²İ\u2028".encode(), b"[" * 5000, b"Total", b"value", b"fund_id", b"ppd_id", b"close"),
]
OPTIONS = [
    *('year_end = "06-30"', "day_zero = 1960-01-01", 'timezone = "Asia/Tokyo"', "accept = true"),
    *('[filter]\nfund_id = "A"', "[columns]\ntips = 2", "[columns]\npayroll_usd = {}"),
    *('decimal_mark = ","', 'date_order = "year_first"', 'frequency = "annual"', 'sheet = "Data"'),
    *('encoding = "utf-16"', 'separator = ";"', 'missing = ["0"]', 'id_prefix = "x"'),
    *("[constants]\nfiscal_year = 2020", '[columns]\ndate = "fy"', '[values.state]\nTX = "OH"'),
]
ROWS: list[list] = [["fund_id", "fiscal_year", "discount_rate"], ["A", 2020, 0.07]]
SERIES = [
    "Fiscal year,Nov,Dec,Jan,YTD\n2020,1%,2%,3%,6%\n2021,1%,-2%,3%,2%\n",
    "Date:,1 May 2021\nYear,Month,Cash return (%),CPI\n2020,1,0.1,250\n,2,0.2,251\n",
    ",tips_index\n44227,100\n44255,101\n44286,102\nAverage,101\n",
    "Date,tips\n2021-01-04 21:00:00+00:00,100\n2021-01-05 21:00:00+00:00,101\n",
]
PANELS = [
    "In CAD\nfund_id,fiscal_year,payroll_usd,actual_equity\n,,$m,%\nA,FY20,5,60\nAll,FY20,5,6\n",
    "fund_id,Payroll ($m) 2019,Payroll ($m) 2020\nA,5,6\nB,1,2\nTotal public,6,8\n",
]
Sample = tuple[str, bytes, str | None]


def samples() -> list[Sample]:
    found = [
        (kind, form(text), None)
        for kind, text in reading.CLEAN.items()
        for form in (*FORMS.values(), *[FORMS["Excel"], FORMS["Parquet"]] * 2)
    ]
    found += 20 * [
        ("treasury", reading.FEED, None),
        ("french", reading.FACTORS, None),
        ("ppd", reading.PPD_REPLY, None),
        ("bls", reading.BLS_REPLY, None),
        ("series", YAHOO, None),
        ("panels", SURVEY, MAPPING),
        *3 * [("bea", BEA, None), ("series", BLOCKS, '[columns]\ntips = "Price Index"')],
        *3 * [("series", text, None) for text in SERIES],
        *3 * [("panels", text, 'currency = "CAD"\nexchange_rate = 0.8') for text in PANELS],
        ("census", "Debt: 2020\n($000),Ohio,Utah\ndebt_usd,40,50\n", None),
        ("panels", reading.old_workbook(ROWS, percent_column=2), None),
        ("panels", reading.formatted(ROWS[0], ROWS[1:], "0.0%"), None),
        ("panels", reading.stata(pl.DataFrame(ROWS[1:], ROWS[0], orient="row")), None),
    ]
    return [
        (kind, data.encode() if isinstance(data, str) else data, mapping)
        for kind, data, mapping in found
    ]


def damage(data: bytes, chance: random.Random) -> bytes:
    for _ in range(chance.choice((1, 1, 2, 4))):
        words = [match.span() for match in re.finditer(rb"[\w.-]+", data)]
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice((0, 1, 1, 8, len(data)))
        if words and chance.random() < 0.6:
            start, end = chance.choice(words)
        copied = data[slice(*chance.choice(words))] if words else b""
        filling = chance.choice((chance.choice(TOKENS), copied, chance.randbytes(1)))
        data = data[:start] + filling + data[end:]
    return data


def damage_inside(archive_bytes: bytes, chance: random.Random) -> bytes:
    """Damage to the archive itself seldom gets past its checksums."""
    with zipfile.ZipFile(io.BytesIO(archive_bytes)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = chance.choice([name for name in parts if re.search("sheet|Strings|book|csv", name)])
    return reading.zipped(parts | {name: damage(parts[name], chance)})


def damaged(sample: Sample, chance: random.Random) -> Sample:
    kind, data, mapping = sample
    if mapping is None and chance.random() < 0.15:
        mapping = chance.choice(OPTIONS)
    if mapping and chance.random() < 0.5:
        return kind, data, damage(mapping.encode(), chance).decode(errors="replace")
    is_inside = data.startswith(b"PK") and chance.random() < 0.7
    return kind, (damage_inside if is_inside else damage)(data, chance), mapping


def fuzz(seconds: float, seed: int, findings: Path) -> Counter[str]:
    chance, clean, outcomes = random.Random(seed), samples(), Counter[str]()
    findings.mkdir(parents=True, exist_ok=True)
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        kind, data, mapping = sample = damaged(chance.choice(clean), chance)
        (findings / "latest.txt").write_text(ascii(sample))  # in case the process dies
        faulthandler.dump_traceback_later(SECONDS_FOR_ONE_FILE, exit=True)
        try:
            rows, _ = reading.read(kind, data, mapping)
            assert all(column.is_finite().all() for column in rows if column.dtype.is_float())
            outcomes["data"] += 1
        except InputError:
            outcomes["named error"] += 1
        except KeyboardInterrupt:
            break
        except BaseException as error:  # a panic in a Rust library is no Exception
            ours = [f for f in traceback.extract_tb(error.__traceback__) if "readers" in f.filename]
            place = f"{type(error).__name__}-{Path(ours[-1].filename).stem}-{ours[-1].lineno}"
            outcomes[place] += 1
            (findings / f"{place}.txt").write_text(f"{sample!a}\n{traceback.format_exc()}")
    faulthandler.cancel_dump_traceback_later()
    return outcomes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--findings", type=Path, default=Path(__file__).parent / "findings")
    outcomes = fuzz(**vars(parser.parse_args()))
    for outcome, count in outcomes.most_common():
        print(f"{count:8,} {outcome}")
    raise SystemExit(bool(outcomes.keys() - {"data", "named error"}))
