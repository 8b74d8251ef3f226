"""The rows of a workbook's sheets, as text."""

import io
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from typing import Literal

import fastexcel
import polars as pl

from warehouse.readers import limits
from warehouse.readers.cell_formats import Labels, column_number, sheet_labels
from warehouse.readers.contents import Contents, unpacking
from warehouse.readers.delimited import Row
from warehouse.readers.labels import Formatted
from warehouse.readers.old_workbooks import old_sheets
from warehouse.readers.source import Source, counted, quoted

_FILLED_CELL = r' r="[A-Z]{1,7}\d{1,10}"[^>/]*>'
# fastexcel reads all of these as blank.
_NO_VALUE = (b' t="e"', b"</f></c>", b"</f><v/></c>", b"</f><v /></c>", b"</f><v></v></c>")
_CHUNK_BYTES = 8_000_000
_TRIAL_SECONDS = 120
_TRY_NEW = """
sys.modules.update(polars=None, pyarrow=None)  # slow to import, and optional
import fastexcel
with contextlib.suppress(BaseException):
    workbook = fastexcel.read_excel(sys.stdin.buffer.read())
    for name in workbook.sheet_names:
        with contextlib.suppress(BaseException):
            sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            print(sheet.height * sheet.width)
"""
_TRY_OLD = """
import xlrd
with contextlib.suppress(ImportError, ValueError):  # a damaged one can loop, filling the memory
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000, 1_500_000_000))
try:
    book = xlrd.open_workbook(
        file_contents=sys.stdin.buffer.read(), formatting_info=True, ragged_rows=True,
        logfile=sys.stderr,
    )
    print(sum(sheet.nrows * sheet.ncols for sheet in book.sheets()))
except Exception as error:
    sys.exit(isinstance(error, MemoryError))
"""


def workbook_sheets(contents: Contents, *, with_formats: bool = False) -> dict[str, Iterator[Row]]:
    """Each sheet by name, or only the one that the mapping names."""
    source = contents.source
    with contents.binary() as stream:
        data = stream.read()
    with unpacking(source):
        if data.startswith(b"PK"):
            _inspect(source, data)
            _try_apart(source, data, _TRY_NEW)
            book = fastexcel.read_excel(data)
            formats = data if with_formats else None
            sheets = {name: _sheet_rows(source, book, name, formats) for name in book.sheet_names}
        else:
            _try_apart(source, data, _TRY_OLD)
            sheets = old_sheets(source, data)
    if (wanted := source.mapping.sheet) is None:
        return sheets
    if wanted not in sheets:
        raise source.error(
            f"it has no sheet {quoted(wanted)}.",
            f"In {source.mapping_name}, name one of: {', '.join(sheets)}.",
        )
    return {wanted: sheets[wanted]}


def _sheet_rows(
    source: Source, workbook: fastexcel.ExcelReader, name: str, with_formats: bytes | None
) -> Iterator[Row]:
    def load(dtype: Literal["string", "float", "boolean"]) -> pl.DataFrame:
        with unpacking(source):
            sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes=dtype)
            if not sheet.width:
                return pl.DataFrame()
            frame, left_out = sheet.to_polars(), sheet.available_columns()[0].absolute_index
            blanks = (pl.lit(None, frame.dtypes[0]).alias(str(n)) for n in range(left_out))
            return frame.select(*blanks, pl.all())

    labels: Labels = {}
    if with_formats:
        with unpacking(source), zipfile.ZipFile(io.BytesIO(with_formats)) as archive:
            labels = sheet_labels(archive, name)
        source.has_formats |= bool(labels)
    # Each load shows one side of a cell; only a typed number or flag loads as a boolean.
    flags = load("boolean")
    frame = pl.DataFrame(list(map(_exact_text, load("string"), load("float"), flags)))
    for line, (row, typed) in enumerate(zip(frame.iter_rows(), flags.iter_rows(), strict=True), 1):
        cells = list(row)
        for position, label in labels.pop(line, {}).items():
            if 0 <= position < len(cells) and typed[position] is not None:
                cells[position] = Formatted.of(cells[position], label)
        yield line, cells


def _exact_text(text: pl.Series, number: pl.Series, flag: pl.Series) -> pl.Series:
    """fastexcel writes nine decimals at most: put the rest back, as `as_text` would."""
    has_decimals = text.str.contains(".", literal=True) | (number % 1 != 0)
    exact = number.cast(pl.String).str.replace(r"\.\d{3}$", "${0}0")
    is_typed = (flag.is_not_null() & has_decimals).fill_null(False)
    return exact.zip_with(is_typed, text).fill_null("")


def _inspect(source: Source, data: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_size(source, sum(p.file_size for p in archive.infolist()), limits.MAX_BYTES)
        large = (part for part in archive.infolist() if part.file_size > _CHUNK_BYTES)
        # Counting filled cells is far quicker than finding their places.
        _check_span(source, sum(xml.count(b"</c>") for p in large for xml in _chunks(archive, p)))
        spanned = 0
        for part in archive.infolist():
            rows = columns = unread = 0
            for xml in _chunks(archive, part):
                if b"<!ENTITY" in xml:
                    raise source.error("it declares XML entities.", "Save it again from Excel.")
                source.counts_days_from_1904 |= b'date1904="1"' in xml or b'date1904="true"' in xml
                height, width = _extent(xml)
                rows, columns = max(rows, height), max(columns, width)
                _check_span(source, spanned + rows * columns)
                unread += sum(map(xml.count, _NO_VALUE))
            spanned += rows * columns
            if rows and unread:
                cells = counted(unread, "cell")
                detail = f"An error or an uncalculated formula is read as blank ({cells})."
                source.note("unreadable_cell", detail, value=part.filename)


def _chunks(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    """Each starts at a tag."""
    with archive.open(part) as stream:
        rest = b""
        while chunk := stream.read(_CHUNK_BYTES):
            whole, mark, after = (rest + chunk).rpartition(b"<")
            rest = (mark + after)[:_CHUNK_BYTES]
            yield whole


def _extent(xml: bytes) -> tuple[int, int]:
    """The last row and column that hold a value."""
    cells = pl.Series([xml.decode("latin-1")]).str.extract_all(_FILLED_CELL).explode().drop_nulls()
    if cells.is_empty():
        return 0, 0
    rows = cells.str.extract(r"(\d+)").cast(pl.Int64).sort()[-1]
    return rows, max(column_number(c.encode()) for c in cells.str.extract("([A-Z]+)").unique())


def _check_span(source: Source, cells: int) -> None:
    fix = "Delete stray cells far from the table and unwanted sheets, or save it as CSV."
    limits.check_count(source, cells, limits.MAX_WORKBOOK_CELLS, "cells", fix)


def _try_apart(source: Source, data: bytes, trial: str) -> None:
    """A damaged workbook can make its library abort the process, so another one goes first."""
    outcome = subprocess.run(
        [sys.executable, "-P", "-c", f"import contextlib, sys\n{trial}"],
        input=data,
        capture_output=True,
        timeout=_TRIAL_SECONDS,
        check=False,
    )
    if outcome.returncode:
        problem = "the workbook is damaged, or too large for the memory."
        raise source.error(problem, "Save it again as .xlsx or CSV.")
    _check_span(source, sum(map(int, re.findall(rb"(?m)^\d+$", outcome.stdout))))
