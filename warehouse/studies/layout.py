"""The parts of a printed study, before any choice of format."""

import math
from dataclasses import dataclass
from typing import Any

STARS = "*** p<0.01, ** p<0.05, * p<0.1."

Row = list[str]
Result = dict[str, Any]
"""A row of a regression mart."""


@dataclass(frozen=True)
class Table:
    caption: str
    sections: list[list[Row]]
    """Parts between rules. The first is the heading, and a row's first cell is its label."""
    notes: list[str]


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
