"""The rows of Excel and Parquet files, as text, so that every format is read by the same rules."""

import io
import re
import zipfile
from collections.abc import Iterator

import fastexcel
import polars as pl

from warehouse.readers.contents import (
    MAX_UNPACKED_BYTES,
    Contents,
    check_cell_count,
    check_size,
)
from warehouse.readers.delimited import Row
from warehouse.readers.source import Source, quoted


def workbook_sheets(contents: Contents) -> dict[str, Iterator[Row]]:
    """Each visible sheet by name, or only the one that the mapping names."""
    source = contents.source
    with contents.binary() as stream:
        data = stream.read()
    if data.startswith(b"PK"):
        _check_workbook(source, data)
    workbook = fastexcel.read_excel(data)
    if (wanted := source.mapping.sheet) is None:
        return {name: _sheet_rows(workbook, name) for name in workbook.sheet_names}
    if wanted not in workbook.sheet_names:
        raise source.error(
            f"it has no sheet {quoted(wanted)}.",
            f"In {source.mapping_name}, name one of: {', '.join(workbook.sheet_names)}.",
        )
    return {wanted: _sheet_rows(workbook, wanted)}


def parquet_rows(contents: Contents) -> Iterator[Row]:
    """Numbered as in a spreadsheet: the names are line 1."""
    import pyarrow.parquet  # slow to import, and seldom needed

    source = contents.source
    with contents.binary() as stream:
        file = pyarrow.parquet.ParquetFile(stream)
        layout = file.metadata
        check_cell_count(source, layout.num_rows * layout.num_columns)
        groups = map(layout.row_group, range(layout.num_row_groups))
        check_size(source, sum(group.total_byte_size for group in groups), MAX_UNPACKED_BYTES)
        yield 1, file.schema_arrow.names
        rows = (
            row
            for batch in file.iter_batches()
            for row in zip(*(column.to_pylist() for column in batch.columns), strict=True)
        )
        for line, row in enumerate(rows, start=2):
            yield line, [as_text(cell) for cell in row]


def as_text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, bytes):
        return cell.decode()
    return "" if cell is None else str(cell)


def _sheet_rows(workbook: fastexcel.ExcelReader, name: str) -> Iterator[Row]:
    sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    if not sheet.width:
        return
    texts = sheet.to_polars()
    numbers = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="float").to_polars()
    exact = pl.DataFrame([_unrounded(text, numbers[text.name]) for text in texts])
    for line, row in enumerate(exact.fill_null("").iter_rows(), start=1):
        yield line, list(row)


def _unrounded(text: pl.Series, number: pl.Series) -> pl.Series:
    """fastexcel writes a number as text with nine decimals at most: put the rest back."""
    is_rounded = (text.cast(pl.Float64, strict=False) != number).fill_null(False)
    return number.cast(pl.String).zip_with(is_rounded, text)


def _check_workbook(source: Source, data: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(source, sum(part.file_size for part in archive.infolist()), MAX_UNPACKED_BYTES)
        for part in archive.infolist():
            with archive.open(part) as stream:
                xml = stream.read(part.file_size)
            if part.filename.endswith(".xml") and b"<!ENTITY" in xml:
                raise source.error("it declares XML entities.", "Save it again from Excel.")
            rows = set(re.findall(rb'c r="[A-Z]{1,3}(\d{1,10})"[^>/]*>', xml))
            columns = set(re.findall(rb'c r="([A-Z]{1,3})\d+"[^>/]*>', xml))
            if rows:
                check_cell_count(source, max(map(int, rows)) * max(map(_position, columns)))


def _position(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
