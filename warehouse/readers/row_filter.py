"""The rows that a mapping's [filter] keeps, and what the columns that we do not load say."""

import re
from collections.abc import Iterator

from warehouse.readers.delimited import Row
from warehouse.readers.header import Heading, matching, squash, suggestion
from warehouse.readers.labels import currency_in
from warehouse.readers.mapping import Excluded
from warehouse.readers.source import Source, counted, quoted

_MOST_VALUES_SHOWN = 8
_LABEL_HEADING = r"(reporting|base|fund|plan)?(currency(code|name)?|curr?|ccy)|units?|scale"


def kept_rows(source: Source, headings: list[Heading], rows: Iterator[Row]) -> Iterator[Row]:
    for heading, wanted in source.mapping.filter.items():
        if len(positions := matching(headings, heading)) != 1:
            nearest = suggestion(heading, (other.full for other in headings))
            problem = f"[filter] names {quoted(heading)}, which heads no column, or several."
            raise source.error(problem, f"{nearest}Correct {source.mapping_name}.")
        rows = _filtered(source, rows, heading, positions[0], wanted)
    return rows


def _filtered(
    source: Source, rows: Iterator[Row], heading: str, position: int, wanted: list[str] | Excluded
) -> Iterator[Row]:
    is_excluding = isinstance(wanted, Excluded)
    listed = {_plain(v): v for v in (wanted.values if isinstance(wanted, Excluded) else wanted)}
    met: set[str] = set()
    others: dict[str, None] = {}
    dropped = 0
    for line, cells in rows:
        cell = cells[position] if position < len(cells) else ""
        if is_listed := _plain(cell) in listed:
            met.add(_plain(cell))
        elif len(others) < _MOST_VALUES_SHOWN:
            others[quoted(cell.strip())] = None
        if is_listed != is_excluding:
            yield line, cells
        else:
            dropped += 1
    for unmet in (value for plain, value in listed.items() if plain not in met):
        problem = f"no row has {quoted(unmet)} under {quoted(heading)}."
        fix = f"Correct [filter] in {source.mapping_name}. The file has {', '.join(others)}."
        if not met and not is_excluding:
            raise source.error(problem, fix)
        source.note("feeds_nothing", f"{problem.capitalize()[:1]}{problem[1:]} {fix}")
    if dropped:
        source.note(
            "filtered_row", f"Left out by [filter] ({counted(dropped, 'row')}).", column=heading
        )


def with_captions(source: Source, headings: list[Heading], rows: Iterator[Row]) -> Iterator[Row]:
    """A column of units or currencies speaks for the whole file, as a title does."""
    for position, heading in enumerate(headings):
        if re.fullmatch(_LABEL_HEADING, squash(heading.full)):
            rows = _captioned(source, rows, heading.full, position)
    return rows


def _captioned(source: Source, rows: Iterator[Row], heading: str, position: int) -> Iterator[Row]:
    seen: set[str] = set()
    currencies: dict[str, str] = {}
    for line, cells in rows:
        cell = cells[position].strip() if position < len(cells) else ""
        if cell not in seen and len(seen) < 100:
            seen.add(cell)
            source.captions.append((line, cell))
            if currency := currency_in(cell):
                currencies.setdefault(currency, cell)
            if len(currencies) > 1:
                raise source.error(
                    f"{quoted(heading)} gives both {' and '.join(currencies)}.",
                    f"Keep one currency in a file: set {quoted(heading)} = "
                    f"{quoted(next(iter(currencies.values())))} under [filter] in "
                    f"{source.mapping_name}, and give the other rows a copy with its own mapping.",
                    line,
                )
        yield line, cells


def _plain(cell: str) -> str:
    return " ".join(cell.casefold().split())
