"""Gather a file's records into a table of text, whatever the file's format."""

from collections.abc import Iterator
from itertools import islice, tee
from operator import itemgetter

import polars as pl

from warehouse.errors import InputError
from warehouse.readers.contents import Contents
from warehouse.readers.delimited import Row, delimited_rows
from warehouse.readers.header import Heading, Layout, column_positions, name_columns
from warehouse.readers.header_search import find_header
from warehouse.readers.labels import Formatted
from warehouse.readers.limits import check_shape
from warehouse.readers.parquet import parquet_rows
from warehouse.readers.records import records
from warehouse.readers.row_filter import kept_rows, with_captions
from warehouse.readers.source import Source, quoted
from warehouse.readers.stata import stata_rows
from warehouse.readers.table import Table, as_text
from warehouse.readers.wide import lengthened
from warehouse.readers.workbooks import workbook_sheets

_BATCH_CELLS = 100_000
_PADDING = " \t\r\n\xa0\u2007\u202f\u200b\ufeff\x1a"


def read_table(contents: Contents, layout: Layout) -> Table:
    contents.source.unused_cells = lambda lines: _unused_cells(contents, layout, lines)
    return table_from_rows(contents.source, read_rows(contents, layout), layout)


def read_rows(contents: Contents, layout: Layout) -> Iterator[Row]:
    """Every row, titles included. The layout tells which sheet of a workbook is meant."""
    if contents.format == "delimited":
        return delimited_rows(contents)
    if contents.format == "parquet":
        return parquet_rows(contents)
    if contents.format == "stata":
        return stata_rows(contents)
    if contents.format == "workbook":
        return _data_sheet(contents, layout)
    problem = f"it is {contents.format.upper()}, which this folder does not take."
    raise contents.source.error(problem, "Save it as CSV, Excel or Parquet.")


def table_from_rows(source: Source, rows: Iterator[Row], layout: Layout) -> Table:
    if layout.is_published:
        _check_publishers_mapping(source, layout)
    source.is_published = layout.is_published
    header, rows = find_header(source, rows, layout)
    headings = header.headings
    written = [heading.own or heading.full for heading in headings]
    if header.across:
        width = max(n for n, heading in enumerate(written, start=1) if heading)
        body = kept_rows(source, headings, records(source, rows, written, used=width))
        headings, body = lengthened(source, header, with_captions(source, headings, body), layout)
        positions = column_positions(source, header.line, headings, layout)
    else:
        positions = column_positions(source, header.line, headings, layout)
        check_shape(source, rows=source.row_count, columns=len(positions))
        body = kept_rows(
            source, headings, records(source, rows, written, max(positions.values()) + 1)
        )
        body = with_captions(source, headings, body)
    table = _gathered(source, body, positions, headings)
    for name, constant in source.mapping.constants.items():
        if name in table:
            problem = f"{name} is both a column and a constant of {source.mapping_name}."
            raise source.error(problem, "Keep one of the two.", header.line)
        table.cells[name] = pl.Series(name, [as_text(constant)] * len(table.lines), pl.String)
        table.headings[name] = f"{name} in {source.mapping_name}"
    source.headings, source.record_count = dict(table.headings), len(table.lines)
    return table


def _gathered(
    source: Source, body: Iterator[Row], positions: dict[str, int], headings: list[Heading]
) -> Table:
    pick = itemgetter(*positions.values(), 0)  # the extra item keeps a lone column in a tuple
    schema = dict.fromkeys(positions, pl.String)
    lines: list[int] = []
    batches, formats = [pl.DataFrame(schema=schema)], [pl.DataFrame(schema=schema)]
    size = max(_BATCH_CELLS // len(positions), 500)
    while batch := [(number, pick(cells)) for number, cells in islice(body, size)]:
        lines += [number for number, _ in batch]
        check_shape(source, rows=len(lines), columns=len(positions))
        columns = dict(zip(positions, zip(*(c for _, c in batch), strict=True), strict=False))
        frame = pl.DataFrame(columns, schema)
        batches.append(frame.select(pl.all().str.strip_chars(_PADDING).replace("", None)))
        if source.has_formats:
            said = {n: [getattr(c, "label", None) for c in cells] for n, cells in columns.items()}
            formats.append(pl.DataFrame(said, schema))
    labels = {name: headings[position].label for name, position in positions.items()}
    shown_as_percent = {}
    for column in pl.concat(formats) if source.has_formats else ():
        shown_as_percent[column.name] = (column == Formatted.PERCENT).fill_null(False)
        others = set(column.drop_nulls().unique()) - {Formatted.PERCENT}
        labels[column.name] = " ".join([labels[column.name], *sorted(others)])
    return Table(
        source,
        pl.Series("line", lines, pl.Int32),
        pl.concat(batches).to_dict(),
        {name: headings[position].full for name, position in positions.items()},
        labels=labels,
        shown_as_percent=shown_as_percent,
    )


def _unused_cells(contents: Contents, layout: Layout, lines: set[int]) -> list[dict[str, str]]:
    """Read again, for a message: what these lines hold in the columns that were not loaded."""
    source = contents.source.afresh()
    header, rows = find_header(source, read_rows(contents, layout), layout)
    names = name_columns(source, header.headings, layout)
    return [
        {
            heading.full: cell.strip()
            for heading, used, cell in zip(header.headings, names, cells, strict=False)
            if heading.full and not set(used) & set(layout.names.values())
            if not set(used) & source.mapping.columns.keys()
        }
        for line, cells in rows
        if line in lines
    ]


def _check_publishers_mapping(source: Source, layout: Layout) -> None:
    mapping = source.mapping
    renames_only = all(
        name in layout.names.values() and not (entry.unit or entry.kind)
        for name, entry in mapping.columns.items()
    )
    if mapping.constants or mapping.id_prefix or mapping.currency or not renames_only:
        raise source.error(
            f"{source.mapping_name} may only rename the columns of a publisher's file.",
            "Remove its other columns, units and constants, or move both to panels/ or series/.",
        )


def _data_sheet(contents: Contents, layout: Layout) -> Iterator[Row]:
    source = contents.source
    sheets = workbook_sheets(contents, with_formats=not layout.is_published)
    tables, errors, guessed = {}, [], set()
    for name, rows in sheets.items():
        trial, rows = tee(rows)
        try:
            header, _ = find_header(source.afresh(), trial, layout)
            tables[name] = rows
            if header.across or header.is_guess:
                guessed.add(name)
        except InputError as error:
            errors.append(error)
    if not tables:
        said = [error for error in errors if "is empty" not in error.problem] or errors
        raise said[0] if said else source.error("it has no sheets.", "Save it again.")
    # A sheet that names its keys comes before a summary with years across it.
    chosen, *rivals = [name for name in tables if name not in guessed] or tables
    if rivals:
        raise source.error(
            f"several sheets hold such a table: {', '.join(map(quoted, [chosen, *rivals]))}.",
            f"Set sheet = {quoted(chosen)} in {source.mapping_name}, or save each as a file.",
        )
    for name in sorted(sheets.keys() - {chosen}):
        source.note("unused_sheet", "The sheet has no header that we know.", value=name)
    source.captions.append((1, chosen))
    return tables[chosen]
