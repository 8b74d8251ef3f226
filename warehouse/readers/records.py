"""Tell the records under a header from blank rows, notes, totals and broken lines."""

import re
from collections.abc import Iterator

from warehouse.errors import InputError
from warehouse.readers.delimited import Row
from warehouse.readers.source import Source

_NOTE = r"\W*(?:(?:data )?sources?|notes?|footnotes?)\s*\d*:|copyright\b|©"
_TOTAL = r"(?:(?:grand |sub-?)?totals?|sum|average|mean|median):?\s*$"
_LABEL = re.compile(rf"\s*(?:(?P<footnote>{_NOTE})|(?P<total_row>{_TOTAL}))", re.IGNORECASE)
_FIGURE = re.compile(r"\s*[-+($]*\d[\d.,/%):T -]*")
_YEAR = re.compile(r"(19|20)\d\d")


def records(source: Source, rows: Iterator[Row], header: list[str], used: int) -> Iterator[Row]:
    """The rows that hold data, each with at least `used` cells."""
    width = max(position for position, cell in enumerate(header, start=1) if cell.strip())
    headings = [cell.strip() for cell in header[:width]]
    unnamed = [position for position, heading in enumerate(headings) if not heading]
    # Editors trim a last column that is always blank, such as BLS's footnote codes.
    fewest = max(used, width - 1)
    prose: Row | None = None
    for row in _rejoined(source, rows, len(header)) if source.separator else rows:
        line, cells = row
        first = cells[0].strip() if cells else ""
        is_ordinary = len(cells) == width and first and cells[1].strip() and first != headings[0]
        if not is_ordinary or _LABEL.match(first):
            if _is_passed_over(source, row, headings):
                continue
            if len(cells) < fewest and (first.count(" ") > 1 or first.startswith(("*", "#"))):
                prose = prose or row
                source.caption("footnote", "Not a record.", line, cells)
                continue
            if len(cells) < fewest or "".join(cells[width:]).strip():
                raise _misfit(source, row, width)
        if prose:  # a record follows, so it was no footnote
            raise _misfit(source, prose, width)
        for position in unnamed and [place for place in unnamed if cells[place].strip()]:
            detail = f"Column {position + 1} has no heading, so it is not loaded."
            source.note("unknown_column", detail, line=line, value=cells[position])
            unnamed.remove(position)
        yield row


def _is_passed_over(source: Source, row: Row, headings: list[str]) -> bool:
    line, cells = row
    trimmed = [cell.strip().strip("\x1a") for cell in cells]
    filled = [cell for cell in trimmed if cell]
    if not filled:
        return True
    if len(cells) == 1 and _FIGURE.fullmatch(filled[0]):
        return False  # the stump of a record
    if label := _LABEL.match(filled[0]):
        rule = str(label.lastgroup)
    elif len(filled) == 1:
        rule = "blank_row" if _FIGURE.fullmatch(filled[0]) else "footnote"
    elif trimmed[: len(headings)] == headings:
        rule = "repeated_header"
    else:
        return False
    if rule == "footnote":
        source.caption(rule, "Not a record.", line, filled)
    else:
        source.note(rule, "Not a record.", line=line, value=" ".join(filled))
    return True


def _misfit(source: Source, row: Row, width: int) -> InputError:
    """Nothing shows which cell is missing or extra, so any value could be in the wrong column."""
    line, cells = row
    if len(cells) < width:
        fix = (
            "If the file was cut off, copy it again. Otherwise give each blank cell its separator."
        )
    else:
        fix = "Put quotes round a cell that holds the separator, or give every column a heading."
    return source.error(
        f"the header names {width} cells, but this row has {len(cells)}.", fix, line
    )


def _rejoined(source: Source, rows: Iterator[Row], width: int) -> Iterator[Row]:
    """Mend a record that has line breaks and no quotes: short rows that add up to a whole one."""
    held: list[Row] = []
    joined: list[str] = []
    for row in rows:
        line, cells = row
        if held and len(joined) + len(cells) - 1 <= width and _continues(joined, cells):
            held.append(row)
            joined = [*joined[:-1], " ".join([joined[-1], *cells[:1]]), *cells[1:]]
            if len(joined) == width:
                source.note("broken_row", f"Joined up to line {line}.", line=held[0][0])
                yield held[0][0], joined
                held = []
            continue
        if held:
            yield from held
            held = []
        if 1 < len(cells) < width:
            held, joined = [row], cells
        else:
            yield row
    yield from held


def _continues(start: list[str], rest: list[str]) -> bool:
    """Not if the break would split a number, or if each part has its own year."""
    halves = [half for half in (start[-1], *rest[:1]) if half.strip()]
    splits_number = len(halves) == 2 and any(map(_FIGURE.fullmatch, halves))
    pairs = zip(start[:3], rest, strict=False)
    return not splits_number and not any(all(map(_YEAR.fullmatch, pair)) for pair in pairs)
