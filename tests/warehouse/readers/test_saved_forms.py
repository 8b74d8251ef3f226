"""Every kind of input, saved in every ordinary way, gives what its clean file gives."""

import gzip
import io
import re
import unicodedata
from functools import cache

import polars as pl
import pytest

from tests.warehouse.readers.reading import CLEAN, refusal, values, workbook, zipped


def typed(text):
    return pl.read_csv(
        io.StringIO(text.replace("\n007", "\nx007")), try_parse_dates=True
    ).with_columns(pl.col(pl.String).str.replace("x007", "007"))


def as_workbook(text):
    frame = typed(text)
    return workbook(About=[["Read me"]], Data=[["A title"], [], frame.columns, *frame.rows()])


def as_parquet(text):
    stream = io.BytesIO()
    typed(text).write_parquet(stream)
    return stream.getvalue()


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def each_date(spelling):
    return lambda text: re.sub(r"(\d\d(\d\d))-(\d\d)-(\d\d)", spelling, text)


def with_thousands(text, mark):
    return re.sub(
        r"(?<=[,;])\d{5,}(?=[,;.\n])", lambda m: f"{int(m[0]):,}".replace(",", mark), text
    )


def european(text):
    return with_thousands(text.replace(",", ";"), "~").replace(".", ",").replace("~", ".")


def header_in_words(text):
    header, body = text.split("\n", 1)
    return header.upper().replace("_", " ") + "\n" + body


FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "Excel's Unicode text": lambda text: text.replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "old Mac line ends": lambda text: text.replace("\n", "\r").rstrip(),
    "sep= line": lambda text: "sep=|\n" + text.replace(",", "|"),
    "decimal commas": european,
    "thousands": lambda text: with_thousands(text.replace(",", ";"), ","),
    "padded quotes": each_line(lambda line: '"' + line.replace(",", '" , "') + '"'),
    "trailing separators": each_line(lambda line: line + ",,"),
    "columns reversed": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "column of remarks": each_line(lambda line: line + ",Remarks"),
    "header in words": header_in_words,
    "empty rows": lambda text: "\n" + text.replace("\n", "\n\n , ,\n"),
    "title and footnotes": lambda text: f"Survey, 2020\n\n{text}\nSource: reports, 2020\n* Revised",
    "total row": lambda text: text + "Total" + ",1" * text.split("\n")[0].count(","),
    "pasted twice": lambda text: text + text,
    "n/a": lambda text: text.replace(",\n", ",N/A\n"),
    "brackets": lambda text: re.sub(r",-([\d.]+)", r",(\1)", text),
    "month first": each_date(r"\3/\4/\2"),
    "day first": each_date(r"\4.\3.\1 00:00"),
    "zip": lambda text: zipped({"data.csv": text, "__MACOSX/._data.csv": "x"}),
    "gzip": lambda text: gzip.compress(text.encode()),
    "Excel": as_workbook,
    "Parquet": as_parquet,
}


@cache
def clean_values(kind):
    rows = values(kind, CLEAN[kind])
    assert len(rows) >= 2
    return rows


@pytest.mark.parametrize("kind", CLEAN)
@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_reads_as_the_clean_file(kind, form):
    assert values(kind, FORMS[form](CLEAN[kind])) == clean_values(kind)


@pytest.mark.parametrize("kind", CLEAN)
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("\ufeff \r\n", "is empty"),
        ("<!DOCTYPE html><html><body>Access denied</body></html>", "web page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary data"),
        (b"PK\x03\x04 and no more", "cut off"),
        ("colour,size\nred,1\n", "no header names"),
    ],
)
def test_a_file_that_is_no_table_is_named(kind, content, cause):
    message = refusal(kind, content)
    assert message.startswith(f"{kind}/researchdata.csv") and cause in message


@pytest.mark.parametrize("kind", CLEAN)
def test_a_file_cut_inside_a_row_is_refused(kind):
    assert "cut off" in refusal(kind, CLEAN[kind].rsplit(",", 1)[0])
