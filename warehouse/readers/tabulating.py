"""Gather a file's records into a table of text, whatever the file's format."""

from collections.abc import Iterator
from itertools import islice, tee
from operator import itemgetter

import polars as pl

from warehouse.errors import InputError
from warehouse.readers.contents import Contents
from warehouse.readers.delimited import Row, delimited_rows
from warehouse.readers.header import Layout, column_positions, find_header
from warehouse.readers.parquet import parquet_rows
from warehouse.readers.records import records
from warehouse.readers.source import Source, quoted
from warehouse.readers.table import Table, as_text
from warehouse.readers.workbooks import workbook_sheets

_BATCH_ROWS = 2_000
_PADDING = " \t\r\n\xa0\u2007\u202f\u200b\ufeff\x1a"


def read_table(contents: Contents, layout: Layout) -> Table:
    return table_from_rows(contents.source, read_rows(contents, layout), layout)


def read_rows(contents: Contents, layout: Layout) -> Iterator[Row]:
    """Every row, titles included. The layout tells which sheet of a workbook is meant."""
    if contents.format == "delimited":
        return delimited_rows(contents)
    if contents.format == "parquet":
        return parquet_rows(contents)
    if contents.format == "workbook":
        return _data_sheet(contents, layout)
    problem = f"it is {contents.format.upper()}, which this folder does not take."
    raise contents.source.error(problem, "Save it as CSV, Excel or Parquet.")


def table_from_rows(source: Source, rows: Iterator[Row], layout: Layout) -> Table:
    if layout.is_published:
        _check_publishers_mapping(source, layout)
    line, header = find_header(source, rows, layout)
    positions = column_positions(source, line, header, layout)
    pick = itemgetter(*positions.values(), 0)  # the extra item keeps a lone column in a tuple
    body = records(source, rows, header, used=max(positions.values()) + 1)
    lines: list[int] = []
    batches = [pl.DataFrame(schema=dict.fromkeys(positions, pl.String))]
    while batch := [(number, pick(cells)) for number, cells in islice(body, _BATCH_ROWS)]:
        lines += [number for number, _ in batch]
        columns = zip(*(cells for _, cells in batch), strict=True)
        frame = pl.DataFrame(dict(zip(positions, columns, strict=False)), batches[0].schema)
        batches.append(frame.select(pl.all().str.strip_chars(_PADDING).replace("", None)))
    cells = pl.concat(batches).to_dict()
    headings = {name: header[position].strip() for name, position in positions.items()}
    for name, constant in source.mapping.constants.items():
        if name in cells:
            problem = f"{name} is both a column and a constant of {source.mapping_name}."
            raise source.error(problem, "Keep one of the two.", line)
        cells[name] = pl.Series(name, [as_text(constant)] * len(lines), pl.String)
        headings[name] = f"{name} in {source.mapping_name}"
    return Table(source, pl.Series("line", lines, pl.Int32), cells, headings)


def _check_publishers_mapping(source: Source, layout: Layout) -> None:
    mapping = source.mapping
    renames_only = all(
        name in layout.names.values() and not (entry.unit or entry.kind)
        for name, entry in mapping.columns.items()
    )
    if mapping.constants or mapping.id_prefix or not renames_only:
        raise source.error(
            f"{source.mapping_name} may only rename the columns of a publisher's file.",
            "Remove its other columns, units and constants, or move both to panels/ or series/.",
        )


def _data_sheet(contents: Contents, layout: Layout) -> Iterator[Row]:
    source = contents.source
    sheets = workbook_sheets(contents)
    tables, errors = {}, []
    for name, rows in sheets.items():
        trial, rows = tee(rows)
        try:
            find_header(Source(source.path, source.name, source.mapping), trial, layout)
            tables[name] = rows
        except InputError as error:
            errors.append(error)
    if not tables:
        raise errors[0] if errors else source.error("it has no sheets.", "Save it again.")
    chosen, *rivals = tables
    if rivals:
        raise source.error(
            f"several sheets hold such a table: {', '.join(map(quoted, tables))}.",
            f"Set sheet = {quoted(chosen)} in {source.mapping_name}, or save each as a file.",
        )
    for name in sorted(sheets.keys() - tables):
        source.note("unused_sheet", "The sheet has no header that we know.", value=name)
    return tables[chosen]
