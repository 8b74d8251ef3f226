"""Tell the records under a header from blank rows, notes, totals and broken lines."""

import re
from collections.abc import Iterator

from warehouse.readers.delimited import Row
from warehouse.readers.source import Source

_NOTE = re.compile(r"[#*†©]+\s|\*|(sources?|notes?|footnotes?)\s*\d*:|copyright\b", re.IGNORECASE)
_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|average|mean|median):?", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d]{2}")


def records(source: Source, rows: Iterator[Row], header: list[str]) -> Iterator[Row]:
    """The rows that hold data, each as wide as the header."""
    width = max(position for position, cell in enumerate(header, start=1) if cell.strip())
    unnamed = [position for position in range(width) if not header[position].strip()]
    headings = [cell.strip() for cell in header[:width]]
    for line, cells in _rejoined(source, rows, len(header)):
        filled = len(cells) - cells.count("")
        text = "".join(cells[:3]).strip() or "".join(cells).strip()
        if not text.strip("\x1a"):
            continue
        if filled == 1 or _NOTE.match(text):
            source.note("footnote", "Not a record.", line=line, value=" ".join(cells).strip())
        elif _TOTAL.fullmatch(cells[0].strip()):
            source.note("total_row", "Not a record.", line=line, value=cells[0])
        elif headings[-1] in cells[width - 1 : width] and headings == [
            cell.strip() for cell in cells[:width]
        ]:
            source.note("repeated_header", "Not a record.", line=line)
        else:
            for position in unnamed[:]:
                if "".join(cells[position : position + 1]).strip():
                    detail = f"Column {position + 1} has no heading, so it is not loaded."
                    source.note("unknown_column", detail, line=line, value=cells[position])
                    unnamed.remove(position)
            yield line, cells if len(cells) == width else _fit(source, line, cells, width)


def _fit(source: Source, line: int, cells: list[str], width: int) -> list[str]:
    if "".join(cells[width:]).strip():
        raise source.error(
            f"the row has {len(cells)} cells, but the header names {width}.",
            "Put quotes round a cell that holds the separator, or give every column a heading.",
            line,
        )
    if len(cells) < width:
        detail = f"The row has {len(cells)} of {width} cells; the last ones are read as blank."
        source.note("short_row", detail, line=line)
    return cells + [""] * (width - len(cells))


def _rejoined(source: Source, rows: Iterator[Row], width: int) -> Iterator[Row]:
    """Mend a record whose text has a line break and no quotes: two rows that add up to one."""
    held: Row | None = None
    for line, cells in rows:
        if held and len(held[1]) + len(cells) == width + 1 and _WORD.search(cells[0]):
            source.note("broken_row", f"Joined with line {line}.", line=held[0])
            yield held[0], [*held[1][:-1], f"{held[1][-1]} {cells[0]}", *cells[1:]]
            held = None
            continue
        if held:
            yield held
        is_open = 1 < len(cells) < width and _WORD.search(cells[-1])
        held = (line, cells) if is_open else None
        if not held:
            yield line, cells
    if held:
        yield held
