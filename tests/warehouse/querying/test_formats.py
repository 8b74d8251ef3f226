"""Each format is read back by a library that did not write it."""

import csv
import json
from datetime import date, datetime
from io import StringIO

import duckdb
import openpyxl
import pyarrow.parquet
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from warehouse.errors import PensionsError
from warehouse.querying import formats

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@SUM(A1)", " =1", "\t=1", "{=A1}", "https://a.invalid"]
TYPES = """select 0.1::double + 0.2 as ratio, -5 as count, true as flag, date '2021-06-30' as day,
    null::varchar as blank, 'nan'::double as undefined"""
database = duckdb.connect()


def written(writer, sql, *parameters, stream=None):
    stream = stream or StringIO(newline="")
    writer(database.sql(sql, params=parameters or None), stream)
    return stream.getvalue()


def csv_rows(sql, *parameters):
    return list(csv.reader(StringIO(written(formats.write_csv, sql, *parameters), newline="")))


@given(st.text(alphabet="aé ,;\"'\r\n\t=").map("x{}".format), st.floats(allow_nan=False))
@example("x\r=1+1", -0.5)
def test_csv_gives_back_text_and_every_digit(text, number):
    _, row = csv_rows("select ?::varchar, ?::double", text, number)
    assert (row[0], float(row[1])) == (text, number)


def test_csv_marks_what_a_spreadsheet_would_run_but_not_a_negative_number():
    header, *rows = csv_rows('select unnest(?) as "=name"', [*FORMULAS[:6], "-1.5e3"])
    assert header == ["'=name"]
    assert rows == [[f"'{formula}"] for formula in FORMULAS[:6]] + [["-1.5e3"]]


def test_csv_tells_empty_text_from_null():
    assert written(formats.write_csv, "select '' a, null b, false c") == 'a,b,c\n"",,false\n'


def test_json_has_plain_values_and_no_nan():
    assert json.loads(written(formats.write_json, TYPES)) == [
        {
            "ratio": 0.1 + 0.2,
            "count": -5,
            "flag": True,
            "day": "2021-06-30",
            "blank": None,
            "undefined": None,
        }
    ]
    assert json.loads(written(formats.write_json, "select 1 where false")) == []


def test_json_keeps_both_of_two_columns_with_one_name():
    (record,) = json.loads(written(formats.write_json, "select 1 as a, 2 as a"))
    assert list(record.values()) == [1, 2]


def test_excel_keeps_text_as_text(tmp_path):
    file = tmp_path / "result.xlsx"
    result = database.sql('select unnest(?) as "=name"', params=[FORMULAS])
    formats.save(result, file, file_format="xlsx")
    cells = [(c.value, c.data_type, c.hyperlink) for c in openpyxl.load_workbook(file).active["A"]]
    assert cells == [(text, "s", None) for text in ["=name", *FORMULAS]]


def test_excel_keeps_numbers_flags_and_dates(tmp_path):
    file = tmp_path / "result.xlsx"
    formats.save(database.sql(TYPES), file, file_format="xlsx")
    _, row = openpyxl.load_workbook(file).active.values
    assert row == (pytest.approx(0.3), -5, True, datetime(2021, 6, 30), None, None)


def test_excel_refuses_more_rows_than_a_sheet_holds(tmp_path, monkeypatch):
    monkeypatch.setattr(formats, "EXCEL_ROWS", 3)
    with pytest.raises(PensionsError, match="CSV or Parquet"):
        formats.save(database.sql("from range(4)"), tmp_path / "big.xlsx", file_format="xlsx")


def test_parquet_keeps_types(tmp_path):
    file = tmp_path / "result.parquet"
    formats.save(database.sql(TYPES), file, file_format="parquet")
    (row,) = pyarrow.parquet.read_table(file).to_pylist()
    assert (row["ratio"], row["day"], row["blank"]) == (0.1 + 0.2, date(2021, 6, 30), None)


@pytest.mark.parametrize("file_format", ["csv", "json", "parquet", "xlsx"])
def test_a_failed_query_leaves_the_older_file(tmp_path, file_format):
    file = tmp_path / "result"
    file.write_text("older")
    with pytest.raises(duckdb.Error):
        result = database.sql("select text::integer from (values ('1'), ('x')) as t (text)")
        formats.save(result, file, file_format=file_format)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["older"]


def test_only_a_terminal_gets_fewer_rows_and_is_told():
    class Terminal(StringIO):
        def isatty(self):
            return True

    assert written(formats.write_table, "from range(1000)").endswith("999\n(1,000 rows)\n")
    shown = written(formats.write_table, "from range(1000)", stream=Terminal())
    assert "249\n(the first 250 rows; --output" in shown


@pytest.mark.parametrize("count", [0, 4, 5])
def test_a_result_is_whole_across_batches(monkeypatch, count):
    monkeypatch.setattr(formats, "BATCH_ROWS", 2)
    sql = f"select range as n from range({count})"
    assert csv_rows(sql) == [["n"], *([str(n)] for n in range(count))]
    assert json.loads(written(formats.write_json, sql)) == [{"n": n} for n in range(count)]
    assert written(formats.write_table, sql).endswith(f"({count} rows)\n")
