"""The rows of an .xls workbook's sheets, as text."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from warehouse.readers.cell_formats import label_of
from warehouse.readers.contents import unpacking
from warehouse.readers.delimited import Row
from warehouse.readers.labels import Formatted
from warehouse.readers.source import Source
from warehouse.readers.table import as_text


def old_sheets(source: Source, data: bytes) -> dict[str, Iterator[Row]]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    formats = {key: label_of(found.format_str or "") for key, found in book.format_map.items()}
    labels = [formats.get(style.format_key, "") for style in book.xf_list]
    source.has_formats, source.counts_days_from_1904 = any(labels), bool(book.datemode)
    return {sheet.name: _rows(source, sheet, labels) for sheet in book.sheets()}


def _rows(source: Source, sheet: Any, labels: list[str]) -> Iterator[Row]:
    with unpacking(source):
        for number in range(sheet.nrows):
            cells = [""] * sheet.ncols
            for position, cell in enumerate(sheet.row(number)):
                text, label = _text(cell, sheet.book.datemode), labels[cell.xf_index]
                is_labelled = label and cell.ctype == xlrd.XL_CELL_NUMBER
                cells[position] = Formatted.of(text, label) if is_labelled else text
            yield number + 1, cells


def _text(cell: Any, date_mode: int) -> str:
    if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 200_000:
        return f"{xlrd.xldate_as_datetime(cell.value, date_mode):%Y-%m-%d %H:%M:%S}"
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "true" if cell.value else "false"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    return as_text(cell.value)
