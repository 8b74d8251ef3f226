"""Find a table's header under any titles, and match its headings to our column names."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice

from warehouse.readers.delimited import Row
from warehouse.readers.source import Source, counted, quoted

MAX_TITLE_ROWS = 100
MAX_COLUMNS = 5_000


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
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", heading).casefold())


def spellings(names: Iterable[str], **aliases: str) -> dict[str, str]:
    return {squash(name): name for name in names} | aliases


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


def find_header(source: Source, rows: Iterator[Row], layout: Layout) -> Row:
    titles: list[Row] = []
    for line, cells in islice((row for row in rows if "".join(row[1]).strip()), MAX_TITLE_ROWS):
        if len(cells) - cells.count("") > MAX_COLUMNS:
            problem = f"it has more than the limit of {MAX_COLUMNS:,} columns."
            raise source.error(problem, "Keep only the columns that you need.", line)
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
    mapped = [entry.column for entry in source.mapping.columns.values() if entry.column]
    for heading in mapped:
        if squash(heading) not in map(squash, cells):
            fix = f"{suggestion(heading, cells)}Correct {source.mapping_name}."
            raise source.error(f"there is no column {quoted(heading)}.", fix, line)
    raise source.error(
        f"no header names {wanted}. This line has {', '.join(map(quoted, cells[:8]))}.",
        f"Rename the columns, or give their names under [columns] in {source.mapping_name}.",
        line,
    )


def column_positions(
    source: Source, line: int, header: list[str], layout: Layout
) -> dict[str, int]:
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
