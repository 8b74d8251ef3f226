"""Find the table in a file: its sheet, its header under any titles, and its columns."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from operator import itemgetter

import polars as pl

from warehouse.errors import InputError
from warehouse.readers.contents import Contents
from warehouse.readers.delimited import Row, delimited_rows
from warehouse.readers.records import records
from warehouse.readers.source import Source, counted, quoted
from warehouse.readers.table import Table
from warehouse.readers.typed_files import as_text, parquet_rows, workbook_sheets

MAX_TITLE_ROWS = 100
_BATCH_ROWS = 5_000
_PADDING = " \t\r\n\xa0\u2007\u202f\u200b\ufeff\x1a"


@dataclass(frozen=True)
class Layout:
    names: dict[str, str]
    """Our name for each heading that we know, by its `squash`."""
    keys: tuple[tuple[str, ...], ...]
    """The header has every column of at least one of these."""
    name_other: Callable[[str], str | None] = lambda heading: None
    """Our name for any other heading; None passes the column over."""
    is_published: bool = False
    """A publisher's file has many columns that we never use; they share one note."""


def squash(heading: str) -> str:
    """A name without its case, spaces or punctuation. A percent sign tells a unit, so it stays."""
    return re.sub(r"[^\w%]|_", "", heading.casefold())


def spellings(names: Iterable[str], **aliases: str) -> dict[str, str]:
    return {squash(name): name for name in names} | aliases


def read_table(contents: Contents, layout: Layout) -> Table:
    source = contents.source
    if contents.format == "delimited":
        return table_from_rows(source, delimited_rows(contents), layout)
    if contents.format == "parquet":
        return table_from_rows(source, parquet_rows(contents), layout)
    if contents.format != "workbook":
        problem = f"it is {contents.format.upper()}, which this folder does not take."
        raise source.error(problem, "Save it as CSV, Excel or Parquet.")
    return table_from_rows(source, _data_sheet(contents, layout), layout)


def table_from_rows(source: Source, rows: Iterator[Row], layout: Layout) -> Table:
    line, header = _find_header(source, rows, layout)
    positions = _positions(source, line, header, layout)
    pick = itemgetter(*positions.values(), 0)  # the extra item keeps a lone column in a tuple
    body = records(source, rows, header)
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


def _data_sheet(contents: Contents, layout: Layout) -> Iterator[Row]:
    source = contents.source
    sheets, tables, errors = workbook_sheets(contents), [], []
    for name, rows in sheets.items():
        try:
            _find_header(Source(source.path, source.name, source.mapping), rows, layout)
            tables.append(name)
        except InputError as error:
            errors.append(error)
    if not tables:
        raise errors[0] if errors else source.error("it has no sheets.", "Save it again.")
    if len(tables) > 1:
        raise source.error(
            f"several sheets hold such a table: {', '.join(map(quoted, tables))}.",
            f"Set sheet = {quoted(tables[0])} in {source.mapping_name}, or save each as a file.",
        )
    for name in sorted(sheets.keys() - tables):
        source.note("unused_sheet", "The sheet has no header that we know.", value=name)
    return workbook_sheets(contents)[tables[0]]


def _names(source: Source, header: list[str], layout: Layout) -> list[list[str]]:
    """Our names for each heading. A mapping may use one column twice, as both id and name."""
    mapped = {name: entry.column for name, entry in source.mapping.columns.items() if entry.column}
    exact = {cell.strip() for cell in header}

    def names(heading: str) -> list[str]:
        chosen = [
            name
            for name, column in mapped.items()
            if column == heading or (column not in exact and squash(column) == squash(heading))
        ]
        own = layout.names.get(squash(heading)) or layout.name_other(heading)
        return chosen or ([own] if own and own not in mapped else [])

    return [names(cell.strip()) for cell in header]


def _find_header(source: Source, rows: Iterator[Row], layout: Layout) -> Row:
    titles: list[Row] = []
    for line, cells in islice((row for row in rows if "".join(row[1]).strip()), MAX_TITLE_ROWS):
        found = {name for names in _names(source, cells, layout) for name in names}
        is_wide = sum(bool(cell.strip()) for cell in cells) > 1
        if is_wide and any(found.union(source.mapping.constants) >= set(k) for k in layout.keys):
            for title_line, title in titles:
                text = " ".join(" ".join(title).split())
                source.note("title", "Text above the header.", line=title_line, value=text)
            return line, cells
        titles.append((line, cells))
    if not titles:
        raise source.error("the file is empty.", "Save or download it again, or remove it.")
    line, cells = max(titles, key=lambda row: sum(bool(cell.strip()) for cell in row[1]))
    wanted = ", or ".join(" and ".join(key) for key in layout.keys)
    raise source.error(
        f"no header names {wanted}. This line has {', '.join(map(quoted, cells[:8]))}.",
        f"Rename the columns, or give their names under [columns] in {source.mapping_name}.",
        line,
    )


def _positions(source: Source, line: int, header: list[str], layout: Layout) -> dict[str, int]:
    positions: dict[str, int] = {}
    unused = []
    for position, names in enumerate(_names(source, header, layout)):
        if not names and header[position].strip():
            unused.append(header[position].strip())
        for name in names:
            if (first := positions.setdefault(name, position)) != position:
                problem = f"columns {first + 1} and {position + 1} both give {name}."
                raise source.error(problem, "Remove or rename one of them.", line)
    for name, entry in source.mapping.columns.items():
        if name not in positions:
            raise source.error(
                f"there is no column {quoted(entry.column or name)} for {name}.",
                f"{suggestion(entry.column or name, header)}Correct {source.mapping_name}.",
                line,
            )
    if not positions:
        raise source.error("none of its columns is one that we know.", "Rename them.", line)
    if layout.is_published and unused:
        detail = f"{counted(len(unused), 'column')} that the warehouse does not use."
        source.note("unused_column", detail, line=line, value=", ".join(unused))
    for heading in () if layout.is_published else unused:
        detail = f"Not loaded. {suggestion(heading, layout.names.values())}".strip()
        source.note("unknown_column", detail, line=line, column=heading)
    return positions


def suggestion(word: str, choices: Iterable[str]) -> str:
    close = get_close_matches(word[:100], list(choices), n=1, cutoff=0.7)
    return f"Did you mean {quoted(close[0])}? " if close else ""
