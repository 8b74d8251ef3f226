"""A result laid out for reading. Numbers are rounded here, and in no other format."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")  # a terminal would obey them


def text_table(columns: Sequence[str], rows: Sequence[tuple], *, width: float = math.inf) -> str:
    """Aligned columns. To fit the width, names are folded; failing that, each row is a block."""
    names = [_text(name) for name in columns]
    values = [[row[index] for row in rows] for index in range(len(columns))]
    cells = [_cells(column) for column in values]
    is_numeric = [any(map(_is_number, column)) for column in values]
    if not any("\n" in cell for column in cells for cell in column):
        for headings in ([[name] for name in names], list(map(_fold, names, cells))):
            lines = _align(headings, cells, is_numeric)
            if not rows or max(map(len, lines)) <= width:
                return "\n".join(lines)
    return _blocks(names, cells)


def _fold(name: str, cells: list[str]) -> list[str]:
    """A name broken after its underscores, into lines no wider than they need to be."""
    words = re.split(r"(?<=_)(?=.)", name)
    size = max(map(len, [*words, *cells]))
    lines = [""]
    for word in words:
        if len(lines[-1] + word) > size:
            lines.append("")
        lines[-1] += word
    return lines


def _align(headings: list[list[str]], cells: list[list[str]], is_numeric: list[bool]) -> list[str]:
    height = max(map(len, headings))
    aligned = []
    for heading, body, is_right in zip(headings, cells, is_numeric, strict=True):
        size = max(map(len, [*heading, *body]))
        column = [*[""] * (height - len(heading)), *heading, "-" * size, *body]
        aligned.append([cell.rjust(size) if is_right else cell.ljust(size) for cell in column])
    return ["  ".join(line).rstrip() for line in zip(*aligned, strict=True)]


def _blocks(names: list[str], cells: list[list[str]]) -> str:
    margin = max(map(len, names)) + 2
    return "\n\n".join(
        "\n".join(
            (name.ljust(margin) + cell.replace("\n", "\n" + " " * margin)).rstrip()
            for name, cell in zip(names, row, strict=True)
        )
        for row in zip(*cells, strict=True)
    )


def _cells(column: list[Any]) -> list[str]:
    """Floats get the decimals that show a column's typical value to about four figures."""
    sizes = sorted(abs(v) for v in column if isinstance(v, float) and math.isfinite(v) and v)
    typical = sizes[len(sizes) // 2] if sizes else 1
    decimals = min(4, max(0, 3 - math.floor(math.log10(typical))))
    return [_float(v, decimals) if isinstance(v, float) else _text(v) for v in column]


def _float(value: float, decimals: int) -> str:
    """A value that the column's decimals would leave with under two figures keeps its own."""
    if value and abs(value) < 10 ** (1 - decimals):
        return f"{value:.3g}"
    return f"{value:,.{decimals}f}"


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    return _CONTROL_CHARACTERS.sub(lambda found: repr(found[0])[1:-1], str(value))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)
