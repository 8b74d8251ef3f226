import gzip
import io
import os

import polars as pl
import pytest

from tests.warehouse.readers.reading import (
    PANEL,
    column,
    one_column,
    read,
    refusal,
    rewritten,
    workbook,
    zipped,
)
from warehouse.errors import InputError
from warehouse.readers import limits, read_file

HEADER = ["fund_id", "fiscal_year", "payroll_usd"]
BOOK = workbook(Data=[HEADER, ["A", 2020, 5]])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Фонд", "cp1251"),
        ("养老基金", "gbk"),
        ("Café", "gbk"),
        ("年金ガイド", "cp932"),
        ("연금", "cp949"),
    ],
)
def test_another_code_page_needs_the_mapping(name, encoding):
    content = one_column("fund_name", [name]).encode(encoding)
    assert "set encoding" in refusal("panels", content)
    assert read("panels", content, f'encoding = "{encoding}"')[0]["text"].item() == name


def test_windows_1252_may_be_mixed_with_utf8_and_is_noted():
    content = one_column("fund_name", ["A’s", "B – C"]).encode().replace("’".encode(), b"\x92")
    rows, issues = read("panels", content)
    assert rows["text"].to_list() == ["A’s", "B – C"]
    assert issues.select("line", "rule").rows() == [(2, "assumed_encoding")]


def test_utf8_is_not_second_guessed():
    assert column("fund_name", ["年金ガイド"]) == ["年金ガイド"]


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    path = tmp_path / "huge.csv"
    path.touch()
    os.truncate(path, limits.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 500 MB"):
        read_file(path, kind="panels", name="huge.csv")


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda data: zipped({"a.csv": data}),
        lambda data: zipped({"xl/workbook.xml": data}),
    ],
)
def test_the_unpacked_size_is_limited(monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_BYTES", 1_000_000)
    assert "unpacks to more than the limit of 1 MB" in refusal("panels", pack(b"0" * 1_000_001))


def test_an_archive_holds_one_file():
    assert "holds 2 files" in refusal("panels", zipped({"a.csv": PANEL, "b.csv": PANEL}))


def test_a_far_off_cell_is_refused_before_the_sheet_is_loaded():
    assert "more than the limit" in refusal("panels", rewritten(BOOK, b'r="C2"', b'r="XFD1048576"'))


def test_a_workbook_may_not_declare_entities():
    book = rewritten(BOOK, b"<sst ", b'<!DOCTYPE sst [<!ENTITY a "b">]><sst ')
    assert "entities" in refusal("panels", book)


def test_a_workbook_keeps_every_decimal_and_its_row_numbers():
    numbers = [0.123456789012345, 1.234, 1e-12]
    rows = [[], [None, *HEADER], *([None, f"00{n}", 2020, x] for n, x in enumerate(numbers))]
    table, _ = read("panels", workbook(Data=rows))
    assert table.select("line", "fund_id", "number").rows() == [
        (3 + n, f"00{n}", x) for n, x in enumerate(numbers)
    ]


def test_a_typed_number_is_never_read_as_thousands():
    book = workbook(Data=[[*HEADER, "discount_rate"], ["A", 2020, 1.234, "0,07"]])
    assert read("panels", book)[0]["number"].to_list() == [0.07, 1.234]


def test_an_error_cell_is_noted():
    book = rewritten(BOOK, b'<c r="C2"><v>5</v>', b'<c r="C2" t="e"><v>#DIV/0!</v>')
    rows, issues = read("panels", book)
    assert rows.is_empty() and "unreadable_cell" in issues["rule"]


def test_two_sheets_of_data_need_the_mapping():
    book = workbook(Old=[HEADER, ["A", 2020, 5]], New=[HEADER, ["A", 2020, 6]])
    assert 'several sheets hold such a table: "Old", "New"' in refusal("panels", book)
    assert read("panels", book, 'sheet = "New"')[0]["number"].item() == 6
    assert "name one of: Old, New" in refusal("panels", book, 'sheet = "Newer"')


def test_parquet_in_single_precision_and_with_float_ids():
    stream = io.BytesIO()
    rate = pl.Series([0.07], dtype=pl.Float32)
    pl.DataFrame({"fund_id": 7.0, "fiscal_year": 2020.0, "discount_rate": rate}).write_parquet(
        stream
    )
    assert read("panels", stream.getvalue())[0].select("fund_id", "number").row(0) == ("7", 0.07)
    assert "cut off" in refusal("panels", stream.getvalue()[:-9])
