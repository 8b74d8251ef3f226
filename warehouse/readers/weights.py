"""The columns of an allocation, which show each other's units because they add up to one."""

from dataclasses import replace

import polars as pl

from warehouse.readers.fields import Field
from warehouse.readers.quantities import refuse_shrunken, typical
from warehouse.readers.table import Table

_ABOVE_ONE = r"^([2-9]|[1-9]\d|100)([.,]\d*)?$"
_LARGE_CLASSES = ("_equity", "_fixed_income")


def weights_in_percent(table: Table, fields: dict[str, Field]) -> dict[str, Field]:
    """Beside "Equity %" of 60, "Cash %" of 0.5 is a percentage too, small though it is."""
    changed: dict[str, Field] = {}
    for basis in ("actual_", "target_"):
        names = [name for name in table.cells if name.startswith(basis)]
        # A mapping that gives some a unit may mean the others to have none.
        unstated = (name for name in names if not table.source.mapping.of(name).unit)
        if any(table.cells[name].str.contains(_ABOVE_ONE).any() for name in unstated):
            changed |= {name: replace(fields[name], least=0) for name in names}
    return changed


def check_weights(table: Table, weights: pl.DataFrame) -> None:
    if not weights.width:
        return
    totals = weights.sum_horizontal()
    counts = weights.select(pl.sum_horizontal(pl.all().fill_null(0) != 0)).to_series()
    # Weights that add up to one percent were fractions all along.
    is_shrunken = totals.is_between(0.009, 0.011) & (counts > 1)
    has_large = any(name[6:] in _LARGE_CLASSES for name in weights.columns)
    if has_large and (totals <= 0.011).all() and counts.sum() > 1:
        is_shrunken = totals > 0
    for column in weights:
        refuse_shrunken(table, column.name, is_shrunken & column.is_not_null())
        _refuse_lone_fraction(table, column, totals)


def _refuse_lone_fraction(table: Table, column: pl.Series, totals: pl.Series) -> None:
    """A small class that lacks the unit of the others: 60 + 39.5 + 0.5 must not become 1.495."""
    source, is_held = table.source, (column > 0.02).fill_null(False)
    excess = (totals - 1).filter(is_held)
    is_mended = typical(excess - 0.99 * column.filter(is_held)) < 0.001 and typical(excess) > 0.02
    is_lone = source.units[column.name] == "fraction" and "percent" in source.units.values()
    if is_mended and is_lone and not source.mapping.of(column.name).unit:
        table.refuse(
            column.name,
            is_held,
            "with no unit, and the weights add up only if it is a percentage, as others are.",
            f"""Set {source.setting(column.name, 'unit = "percent"')}.""",
        )
