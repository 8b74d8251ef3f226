"""Find a table's header under any titles. It may have several rows, or periods across the top."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from warehouse.readers.dates import is_month_or_quarter, is_period
from warehouse.readers.delimited import Row
from warehouse.readers.header import Heading, Layout, matching, name_columns, suggestion
from warehouse.readers.labels import Formatted, is_unit
from warehouse.readers.limits import MAX_COLUMNS, MAX_TITLE_ROWS, check_count
from warehouse.readers.source import Source, quoted
from warehouse.readers.wide import Header, key_across
from warehouse.readers.words import is_state

_MOST_EXTRA_ROWS = 3  # above the row that names the keys, and again below it
_FIGURE = re.compile(r"[-+($]*\.?\d[\d.,/%):T -]*")
_YEAR = re.compile(r"(19|20)\d\d")
_TYPE = re.compile(r"(?i)year|date|id|name|code|ratio|rate|share|index|y/n|yes/no|[(\[]\D*[)\]]")
_TIME_KEYS = {"date", "month", "quarter", "period", "year", "fiscal_year", "fy"}
# How to tell a first column whose heading is blank, or is one that we do not know.
_KNOWN_BY_CELLS = {"date": is_period, "state": is_state}


def find_header(
    source: Source, rows: Iterator[Row], layout: Layout
) -> tuple[Header, Iterator[Row]]:
    """The header, and the rows under it."""
    opening, filled = _opening(source, rows)
    if not filled:
        raise source.error("the file is empty.", "Save or download it again, or remove it.")
    header = _choose(source, filled, layout)
    if header is None:
        raise _no_header(source, filled, layout)
    for line, cells in filled:
        if line < header.line:
            source.caption("title", "Text above the header.", line, cells)
        elif header.line < line <= header.last_line:
            source.note("title", "Read as part of the header.", line=line, value=" ".join(cells))
    start = next(n for n, row in enumerate(opening) if row[0] == header.last_line) + 1
    return header, chain(opening[start:], rows)


def _opening(source: Source, rows: Iterator[Row]) -> tuple[list[Row], list[Row]]:
    """The first rows as they are, and those of them that are not blank."""
    opening: list[Row] = []
    filled: list[Row] = []
    for line, cells in rows:
        if "".join(cells).strip():
            check_count(source, len(cells) - cells.count(""), MAX_COLUMNS, "columns")
            filled.append((line, cells[: 2 * MAX_COLUMNS]))
            opening.append((line, cells))
        elif len(opening) < 10 * MAX_TITLE_ROWS:  # more blank rows than these change nothing
            opening.append((line, cells))
        if len(filled) == MAX_TITLE_ROWS:
            break
    return opening, filled


def _choose(source: Source, rows: list[Row], layout: Layout) -> Header | None:
    """The first that has a record under it. A title such as "Date:, 15 July" names a key too."""
    empty = None
    for is_guess in (False,) if layout.is_published else (False, True):
        header: Header | None = None
        keys: dict[int, str] = {}
        for index, (line, cells) in enumerate(rows):
            if header and line <= header.last_line:
                continue
            if header and _is_record(cells, keys, header):
                return _or_unnamed_dates(source, rows, index, header, layout)
            if found := _header_at(source, rows, index, layout, is_guess=is_guess):
                header, keys = found
        empty = empty or header
        if empty and not _is_title([heading.own for heading in empty.headings]):
            break
    return empty


def _or_unnamed_dates(
    source: Source, rows: list[Row], record: int, header: Header, layout: Layout
) -> Header:
    """A line between it and the first record may head its dates otherwise, and be the header."""

    def names_a_series(candidate: Header) -> bool:
        names = {name for own in name_columns(source, candidate.headings, layout) for name in own}
        return bool((names - _TIME_KEYS) & {*layout.names.values(), *source.mapping.columns})

    if layout.is_published or rows[record - 1][0] == header.last_line or names_a_series(header):
        return header
    found = _header_at(source, rows, record - 1, layout, is_guess=True)
    return found[0] if found and names_a_series(found[0]) else header


def _is_title(cells: list[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) == 2 and (is_period(filled[1]) or filled[0].endswith(":"))


def _is_record(cells: list[str], keys: dict[int, str], header: Header) -> bool:
    given = {name: cells[n].strip() if n < len(cells) else "" for n, name in keys.items()}
    times = [cell for name, cell in given.items() if name in _TIME_KEYS]
    filled = [cell.strip() for cell in cells if cell.strip()]
    if _is_title([heading.own for heading in header.headings]):
        return any(map(is_period, times)) or (not times and not _is_title(cells))
    if times:
        return any(re.search(r"\d", cell) or is_month_or_quarter(cell) for cell in times)
    return any(map(_FIGURE.fullmatch, filled)) if header.across else any(given.values())


def _header_at(
    source: Source, rows: list[Row], index: int, layout: Layout, *, is_guess: bool
) -> tuple[Header, dict[int, str]] | None:
    """The header whose keys this row names, and their positions."""
    line, cells = rows[index]
    if sum(bool(cell.strip()) for cell in cells) < (1 if is_guess else 2):
        return None
    above = [] if layout.is_published else _rows_above(rows, index)
    below = [] if layout.is_published else _rows_below(rows, index, layout)
    headings = _stacked(above, cells, below)
    last_line, following = rows[index + len(below)][0], rows[index + len(below) + 1 :][:1]
    first_record = following[0][1] if following else []
    if is_guess and not (headings := _with_first_named(headings, first_record, layout)):
        return None
    names = name_columns(source, headings, layout)
    found = {name for own in names for name in own}.union(source.mapping.constants)
    header = Header(line, last_line, headings, is_guess=is_guess)
    if not layout.is_published:
        header = replace(header, across=key_across(headings, found, first_record, layout))
    if not header.across and not any(found >= set(key) for key in layout.keys):
        return None
    keys = {name for key in layout.keys for name in key} - {header.across}
    return header, {n: name for n, own in enumerate(names) for name in own if name in keys}


def _with_first_named(headings: list[Heading], record: list[str], layout: Layout) -> list[Heading]:
    first = next((n for n, cell in enumerate(record) if cell.strip()), len(headings))
    if first >= len(headings) or not any(heading.full for heading in headings[first + 1 :]):
        return []
    own = headings[first]
    for name, fits in _KNOWN_BY_CELLS.items():
        if any(name in key for key in layout.keys) and fits(record[first]) and not fits(own.own):
            return [*headings[:first], Heading(name, (), own.label), *headings[first + 1 :]]
    return []


def _rows_above(rows: list[Row], index: int) -> list[list[str]]:
    """Rows of headings over groups of columns. Unlike titles, they leave the first one blank."""
    first = next(n for n, cell in enumerate(rows[index][1]) if cell.strip())
    above: list[list[str]] = []
    for line, cells in reversed(rows[max(index - _MOST_EXTRA_ROWS, 0) : index]):
        if line != rows[index][0] - len(above) - 1 or "".join(cells[: first + 1]).strip():
            break
        above.insert(0, cells)
    return above


def _rows_below(rows: list[Row], index: int, layout: Layout) -> list[list[str]]:
    """A row of units, or of headings that divide those above them."""
    header = [cell.strip() for cell in rows[index][1]]
    first = next(n for n, cell in enumerate(header) if cell)
    # Where a record needs no date or year, it may be all words, as headings are.
    may_divide = all(_TIME_KEYS.intersection(key) or "open" in key for key in layout.keys)
    below: list[list[str]] = []
    for _, cells in rows[index + 1 : index + 1 + _MOST_EXTRA_ROWS]:
        filled = {n: cell.strip() for n, cell in enumerate(cells) if cell.strip()}
        figures = filter(_FIGURE.fullmatch, filled.values())
        divides = (
            may_divide
            and min(filled) > first
            and any(
                n >= len(header) or not header[n] or header.count(header[n]) > 1 for n in filled
            )
            and all(_YEAR.fullmatch(cell) or is_unit(cell) for cell in figures)
        )
        if not divides and not (_holds_units(cells) and (min(filled) > first or len(filled) > 1)):
            break
        below.append(cells)
    return below


def _stacked(above: list[list[str]], cells: list[str], below: list[list[str]]) -> list[Heading]:
    """A heading spans the blanks to its right, up to the next one in its row or a higher row."""
    stack = [*above, cells, *below]
    width = max(map(len, stack))
    columns = zip(*(row + [""] * (width - len(row)) for row in stack), strict=True)
    lowest = max(n for n, row in enumerate(stack) if n <= len(above) or not _holds_units(row))
    spans, headings = [""] * len(stack), []
    for column in columns:
        written = [" ".join(cell.split()) for cell in column]
        top = next((n for n, cell in enumerate(written) if cell), 0)
        spans = spans[: min(top, lowest)] + written[min(top, lowest) :]
        own = column[len(above)]
        label = " ".join(filter(None, [*written, own.label if isinstance(own, Formatted) else ""]))
        parts = tuple(filter(None, spans)) if len(stack) > 1 else ()
        headings.append(Heading(own.strip(), parts, label))
    return headings


def _holds_units(cells: list[str]) -> bool:
    """MN may be millions, but it is also a state."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    if any(map(is_state, filled)) or not any(map(is_unit, filled)):
        return False
    return all(is_unit(cell) or _TYPE.fullmatch(cell) for cell in filled)


def _no_header(source: Source, rows: list[Row], layout: Layout) -> Exception:
    line, cells = max(rows, key=lambda row: sum(bool(cell.strip()) for cell in row[1]))
    headings = _stacked([], cells, [])
    for heading in map(str, source.mapping.renamed.values()):
        if not heading.isdigit() and not matching(headings, heading):
            fix = f"{suggestion(heading, cells)}Correct {source.mapping_name}."
            return source.error(f"there is no column {quoted(heading)}.", fix, line)
    wanted = ", or ".join(" and ".join(key) for key in layout.keys)
    return source.error(
        f"no header names {wanted}. This line has {', '.join(map(quoted, cells[:8]))}.",
        f"Rename the columns, or give their names under [columns] in {source.mapping_name}.",
        line,
    )
