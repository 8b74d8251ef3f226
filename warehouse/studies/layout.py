"""The parts of a printed study, before any choice of format."""

import math
import re
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

STARS = "*** p<0.01, ** p<0.05, * p<0.1."
HEADING_WIDTH = 12

Row = list[str]
Result = dict[str, Any]
"""A row of a regression mart."""


@dataclass(frozen=True)
class Table:
    caption: str
    sections: list[list[Row]]
    """Parts between rules. The first is the heading, and a row's first cell is its label."""
    notes: list[str]

    def blocks(self, width: int, *, widest_label: int = 10**6) -> list[list[list[Row]]]:
        """The sections, with folded headings, in even blocks of columns that fit a page.

        A format that wraps longer labels gives `widest_label`.
        """
        if not self.sections:
            return []
        heading, *others = self.sections
        sections = [[line for row in heading for line in _folded(row)], *others]
        rows = [row for section in sections for row in section]
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        most = max(
            1, (width - min(first, widest_label)) * len(widths) // (sum(widths) + 2 * len(widths))
        )
        size = math.ceil(len(widths) / math.ceil(len(widths) / most))
        return [
            [_columns(section, start, start + size) for section in sections]
            for start in range(1, len(widths) + 1, size)
        ]


@dataclass(frozen=True)
class Article:
    title: str
    remarks: list[str]
    tables: list[Table]


def number(value: float | None) -> str:
    """Three significant figures, or all the whole digits of a larger number."""
    if value is None:
        return ""
    if value == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(value)))
    return f"{value:,.{max(0, 2 - magnitude)}f}" if -6 < magnitude < 15 else f"{value:.2e}"


def stars(p_value: float | None) -> str:
    return "" if p_value is None else "*" * sum(p_value < level for level in (0.1, 0.05, 0.01))


def _columns(rows: list[Row], start: int, stop: int) -> list[Row]:
    parts = ([row[0], *row[start:stop]] for row in rows)
    return [part for part in parts if any(part[1:])]


def _folded(row: Row) -> list[Row]:
    """Long names go on several lines, broken after an underscore, a colon or a space."""
    cells = []
    for cell in row:
        lines = [""]
        for piece in re.split(r"(?<=[_: ])", cell):
            if lines[-1] and len(lines[-1] + piece.rstrip()) > HEADING_WIDTH:
                lines.append("")
            lines[-1] += piece
        cells.append([line.rstrip() for line in lines])
    return [list(line) for line in zip_longest(*cells, fillvalue="")]
