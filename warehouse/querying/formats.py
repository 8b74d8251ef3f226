"""Writing a query's result as a table, CSV, JSON, Parquet or Excel."""

import json
import math
import re
import shutil
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

from duckdb import DuckDBPyRelation

from warehouse.errors import PensionsError
from warehouse.querying.text_table import text_table
from warehouse.replacing import replace_file

TERMINAL_ROWS = 250
ONE_ROW_WIDTH = 100  # a wider row reads better down the page
EXCEL_ROWS = 1_048_575
BATCH_ROWS = 20_000  # held at a time, so that memory does not grow with a result

_FORMULA = re.compile(r"\s*[=+@-]")
_NEEDS_QUOTES = re.compile(r'^$|[",;\t\r\n]')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def write_table(result: DuckDBPyRelation, stream: TextIO) -> None:
    """Every row, each batch under its headings; or, on a terminal, the first rows fitted to it."""
    if stream.isatty():
        rows = result.limit(TERMINAL_ROWS + 1).fetchall()
        count, is_cut = min(len(rows), TERMINAL_ROWS), len(rows) > TERMINAL_ROWS
        width = float(shutil.get_terminal_size().columns)
        stream.write(text_table(result.columns, rows[:count], width=width) + "\n")
    else:
        count, is_cut = 0, False
        for rows in _batches(result):
            count += len(rows)
            width = ONE_ROW_WIDTH if count == 1 else math.inf
            stream.write(text_table(result.columns, rows, width=width) + "\n")
    shown = f"{count:,} row{'' if count == 1 else 's'}"
    stream.write(
        f"(the first {shown}; --output FILE saves them all)\n" if is_cut else f"({shown})\n"
    )


def write_csv(result: DuckDBPyRelation, stream: TextIO) -> None:
    for number, rows in enumerate(_batches(result)):
        stream.writelines(map(csv_line, rows if number else [tuple(result.columns), *rows]))


def csv_line(row: Sequence[Any]) -> str:
    """Python's `csv` would leave a carriage return unquoted, and write "" as it does a null."""
    return ",".join(map(_csv_cell, row)) + "\n"


def write_json(result: DuckDBPyRelation, stream: TextIO) -> None:
    """An array with an object for each row."""
    names = _distinct(result.columns)
    for number, rows in enumerate(_batches(result)):
        records = (dict(zip(names, map(_plain, row), strict=True)) for row in rows)
        lines = (json.dumps(record, ensure_ascii=False) for record in records)
        stream.write((",\n " if number else "[") + ",\n ".join(lines))
    stream.write("]\n")


def _batches(result: DuckDBPyRelation) -> Iterator[list[tuple]]:
    """The first is given even if it is empty."""
    rows = result.iter_rows()
    yield list(islice(rows, BATCH_ROWS))
    while batch := list(islice(rows, BATCH_ROWS)):
        yield batch


TEXT_WRITERS = {"table": write_table, "csv": write_csv, "json": write_json}


def save(result: DuckDBPyRelation, path: Path, *, file_format: str) -> None:
    """Write a file, leaving an older one as it was if the query fails."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        if file_format == "parquet":
            result.to_parquet(str(partial))
        elif file_format == "xlsx":
            partial.write_bytes(_workbook(result))
        else:
            with partial.open("w", encoding="utf-8", newline="") as stream:
                TEXT_WRITERS[file_format](result, stream)
        replace_file(partial, path)
    except OSError as error:
        raise PensionsError(f"{path} cannot be written: {error.strerror}.") from None
    finally:
        if partial.exists():
            partial.unlink()


def _workbook(result: DuckDBPyRelation) -> bytes:
    import xlsxwriter

    rows = result.limit(EXCEL_ROWS + 1).fetchall()
    if len(rows) > EXCEL_ROWS:
        raise PensionsError(f"A sheet holds {EXCEL_ROWS:,} rows. Save this as CSV or Parquet.")
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"remove_timezone": True}) as book:
        sheet = book.add_worksheet()
        styles = {
            date: book.add_format({"num_format": "yyyy-mm-dd"}),
            datetime: book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
        }
        for number, row in enumerate([result.columns, *rows]):
            for column, value in enumerate(row):
                if type(value) in styles:
                    sheet.write_datetime(number, column, value, styles[type(value)])
                elif isinstance(cell := _plain(value), str | list | dict):
                    sheet.write_string(number, column, str(cell))  # `write` would see formulas
                else:
                    sheet.write(number, column, cell)
        sheet.set_row(0, None, book.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        sheet.autofit()
    return content.getvalue()


def _csv_cell(value: Any) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if value is None:
        return ""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    if isinstance(value, str) and _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _plain(value: Any) -> Any:
    """The nearest value that JSON has. It has no NaN or infinity."""
    match value:
        case None | int() | str():
            return value
        case float() | Decimal():
            return float(value) if math.isfinite(value) else None
        case list() | tuple():
            return [_plain(item) for item in value]
        case dict():
            return {str(key): _plain(item) for key, item in value.items()}
        case date():
            return value.isoformat()
    return str(value)


def _distinct(names: list[str]) -> list[str]:
    """Rename repeats, which a join often brings and a JSON object would lose."""
    distinct: list[str] = []
    for name in names:
        while name in distinct:
            name += "_"
        distinct.append(name)
    return distinct
