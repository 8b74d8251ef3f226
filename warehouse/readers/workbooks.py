"""The rows of an Excel workbook's sheets, as text."""

import io
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from typing import Literal

import fastexcel
import polars as pl

from warehouse.readers.contents import (
    MAX_UNPACKED_BYTES,
    Contents,
    check_cell_count,
    check_size,
    unpacking,
)
from warehouse.readers.delimited import Row
from warehouse.readers.source import Source, counted, quoted

_FILLED_CELL = re.compile(rb' r="([A-Z]{1,7})(\d{1,10})"[^>/]*>')
# fastexcel reads both as blank.
_NO_VALUE = re.compile(rb' t="e"|</f>(?:<v ?/>|<v></v>)?</c>')
_LOAD_EVERY_SHEET = """
import contextlib, sys
sys.modules.update(polars=None, pyarrow=None)  # slow to import, and optional
import fastexcel
with contextlib.suppress(BaseException):
    workbook = fastexcel.read_excel(sys.stdin.buffer.read())
    for name in workbook.sheet_names:
        with contextlib.suppress(BaseException):
            workbook.load_sheet(name, dtypes="string")
"""


def workbook_sheets(contents: Contents) -> dict[str, Iterator[Row]]:
    """Each sheet by name, or only the one that the mapping names."""
    source = contents.source
    with contents.binary() as stream:
        data = stream.read()
    with unpacking(source):
        if data.startswith(b"PK"):
            _inspect(source, data)
        _try_apart(source, data)
        workbook = fastexcel.read_excel(data)
    if (wanted := source.mapping.sheet) is None:
        return {name: _sheet_rows(source, workbook, name) for name in workbook.sheet_names}
    if wanted not in workbook.sheet_names:
        raise source.error(
            f"it has no sheet {quoted(wanted)}.",
            f"In {source.mapping_name}, name one of: {', '.join(workbook.sheet_names)}.",
        )
    return {wanted: _sheet_rows(source, workbook, wanted)}


def _sheet_rows(source: Source, workbook: fastexcel.ExcelReader, name: str) -> Iterator[Row]:
    def load(dtype: Literal["string", "float", "boolean"]) -> pl.DataFrame:
        with unpacking(source):
            sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes=dtype)
            return sheet.to_polars() if sheet.width else pl.DataFrame()

    # Each load shows one side of a cell; only a typed number or flag loads as a boolean.
    columns = map(_exact_text, load("string"), load("float"), load("boolean"))
    for line, row in enumerate(pl.DataFrame(list(columns)).iter_rows(), start=1):
        yield line, list(row)


def _exact_text(text: pl.Series, number: pl.Series, flag: pl.Series) -> pl.Series:
    """fastexcel writes nine decimals at most: put the rest back, as `as_text` would."""
    has_decimals = text.str.contains(".", literal=True) | (number % 1 != 0)
    exact = number.cast(pl.String).str.replace(r"\.\d{3}$", "${0}0")
    is_typed = (flag.is_not_null() & has_decimals).fill_null(False)
    return exact.zip_with(is_typed, text).fill_null("")


def _inspect(source: Source, data: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(source, sum(part.file_size for part in archive.infolist()), MAX_UNPACKED_BYTES)
        for part in archive.infolist():
            with archive.open(part) as stream:
                xml = stream.read(part.file_size)
            if b"<!ENTITY" in xml:
                raise source.error("it declares XML entities.", "Save it again from Excel.")
            columns, rows = set(), set()
            for cell in _FILLED_CELL.finditer(xml):
                columns.add(cell[1])
                rows.add(cell[2])
            if rows:
                check_cell_count(source, max(map(int, rows)) * max(map(_position, columns)))
                if count := len(_NO_VALUE.findall(xml)):
                    cells = counted(count, "cell")
                    detail = f"An error or an uncalculated formula is read as blank ({cells})."
                    source.note("unreadable_cell", detail, value=part.filename)


def _try_apart(source: Source, data: bytes) -> None:
    """A damaged workbook can make fastexcel abort its process, so another one goes first."""
    trial = subprocess.run(
        [sys.executable, "-P", "-c", _LOAD_EVERY_SHEET],
        input=data,
        capture_output=True,
        timeout=120,
        check=False,
    )
    if trial.returncode:
        problem = "the workbook is damaged, or too large for the memory."
        raise source.error(problem, "Save it again as .xlsx or CSV.")


def _position(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
