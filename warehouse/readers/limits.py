"""How large a file may be. Each limit is tested before the work that it bounds."""

from typing import IO

from warehouse.readers.source import Source

MAX_BYTES = 500_000_000
"""Of a file, and of what it unpacks to."""
MAX_MARKUP_BYTES = 50_000_000
"""Of JSON and XML, which take many times their size to parse."""
MAX_ROWS = 2_000_000
MAX_COLUMNS = 5_000
MAX_CELLS = 20_000_000
"""Those that are held: the used columns of delimited text, and all of a Parquet or Stata file."""
MAX_TEXT_CELLS = 100_000_000
MAX_WORKBOOK_CELLS = 10_000_000
MAX_LINE_BYTES = 1_000_000
MAX_TITLE_ROWS = 100

_SEPARATORS = b",;\t|"
_SPLIT = "Remove the rows and columns that you do not need, or split it into smaller files."


def check_size(source: Source, size: int, limit: int, verb: str = "it unpacks to") -> None:
    if size > limit:
        raise source.error(
            f"{verb} more than the limit of {limit / 1e6:,.0f} MB.",
            "Check that it is the right file, or split it into smaller ones.",
        )


def check_count(source: Source, count: int, limit: int, noun: str, fix: str = _SPLIT) -> None:
    if count > limit:
        raise source.error(f"it has more than the limit of {limit:,} {noun}.", fix)


def check_shape(source: Source, *, rows: int, columns: int) -> None:
    check_count(source, rows, MAX_ROWS, "rows")
    check_count(source, columns, MAX_COLUMNS, "columns")
    check_count(source, rows * columns, MAX_CELLS, "cells to read")


def count_filled_lines(source: Source, stream: IO[bytes]) -> int:
    """Size up delimited text by its bytes, far faster than it can be parsed."""
    lines = cells = filled = 0
    while chunk := stream.read(MAX_LINE_BYTES):
        ends = max(chunk.count(b"\n"), chunk.count(b"\r"))
        if not ends and len(chunk) == MAX_LINE_BYTES:
            check_size(source, len(chunk) + 1, MAX_LINE_BYTES, "one of its lines holds")
        lines += ends
        check_count(source, lines, MAX_ROWS, "rows")
        cells += ends + max(map(chunk.count, _SEPARATORS))
        check_count(source, cells, MAX_TEXT_CELLS, "cells")
        filled += len(chunk.translate(None, _SEPARATORS + b' "\0').split())
    return min(filled - 1, lines)  # less the header; a line across two chunks was counted twice
