"""Writing a query's result as a table, CSV, JSON, Parquet or Excel."""

import json
import math
import re
import shutil
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from typing import Any, TextIO

from duckdb import DuckDBPyRelation

from warehouse.errors import PensionsError
from warehouse.querying.text_table import text_table

TERMINAL_ROWS = 250
ONE_ROW_WIDTH = 100  # a wider row reads better down the page
EXCEL_ROWS = 1_048_575

_FORMULA = re.compile(r"\s*[=+@-]")
_NEEDS_QUOTES = re.compile(r'^$|[",;\t\r\n]')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def write_table(result: DuckDBPyRelation, stream: TextIO) -> None:
    """Every row; or, on a terminal, the first rows fitted to its width."""
    if stream.isatty():
        rows = result.limit(TERMINAL_ROWS + 1).fetchall()
        shown, width = rows[:TERMINAL_ROWS], float(shutil.get_terminal_size().columns)
    else:
        shown = rows = result.fetchall()
        width = ONE_ROW_WIDTH if len(rows) == 1 else math.inf
    count = f"{len(shown):,} row{'' if len(shown) == 1 else 's'}"
    if len(rows) > len(shown):
        count = f"the first {count}; --output FILE saves them all"
    stream.write(f"{text_table(result.columns, shown, width=width)}\n({count})\n")


def write_csv(result: DuckDBPyRelation, stream: TextIO) -> None:
    """Python's `csv` would leave a carriage return unquoted, and write "" as it does a null."""
    rows = [result.columns, *result.fetchall()]
    stream.writelines(",".join(map(_csv_cell, row)) + "\n" for row in rows)


def write_json(result: DuckDBPyRelation, stream: TextIO) -> None:
    """An array with an object for each row."""
    names = _distinct(result.columns)
    records = (dict(zip(names, map(_plain, row), strict=True)) for row in result.fetchall())
    lines = (json.dumps(record, ensure_ascii=False) for record in records)
    stream.write("[" + ",\n ".join(lines) + "]\n")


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
        partial.replace(path)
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
