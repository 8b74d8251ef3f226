"""A result laid out for reading. Numbers are rounded here, and in no other format."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")  # a terminal would obey them


def text_table(columns: Sequence[str], rows: Sequence[tuple], *, width: float = math.inf) -> str:
    """Aligned columns, or a block for each row when the columns do not fit the width."""
    values = [[row[index] for row in rows] for index in range(len(columns))]
    cells = [[_text(name), *_cells(column)] for name, column in zip(columns, values, strict=True)]
    widths = [max(map(len, column)) for column in cells]
    has_line_breaks = any("\n" in cell for column in cells for cell in column)
    if rows and (has_line_breaks or sum(widths) + 2 * (len(widths) - 1) > width):
        return _blocks(cells)

    aligned = []
    for (name, *body), column, size in zip(cells, values, widths, strict=True):
        align = str.rjust if any(map(_is_number, column)) else str.ljust
        aligned.append([align(cell, size) for cell in (name, "-" * size, *body)])
    return "\n".join("  ".join(line).rstrip() for line in zip(*aligned, strict=True))


def _blocks(cells: list[list[str]]) -> str:
    names, *rows = zip(*cells, strict=True)
    margin = max(map(len, names)) + 2
    return "\n\n".join(
        "\n".join(
            (name.ljust(margin) + cell.replace("\n", "\n" + " " * margin)).rstrip()
            for name, cell in zip(names, row, strict=True)
        )
        for row in rows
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
