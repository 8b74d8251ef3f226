"""Rates as fractions and amounts in dollars, refusing a column whose unit is in doubt."""

import polars as pl

from warehouse.readers.mapping import Unit
from warehouse.readers.numbers import read_numbers
from warehouse.readers.table import Table

_RATE_POWERS = {"fraction": 0, "percent": -2, "basis_points": -4}
_AMOUNT_POWERS = {"dollars": 0, "thousands": 3, "millions": 6, "billions": 9}


def read_amounts(table: Table, column: str) -> pl.Series:
    has_percent_sign = table.cells[column].str.contains("%")
    table.refuse(column, has_percent_sign, "but it is not a rate.", "Correct the cell.")
    return read_numbers(table, column, power=_power(table, column, _AMOUNT_POWERS))


def read_rates(
    table: Table, column: str, *, lowest: float, highest: float, usual_unit: Unit | None = None
) -> pl.Series:
    """`lowest` and `highest` are plausible fractions. They only serve to recognise percentages."""
    unit = table.source.mapping.of(column).unit or usual_unit
    power = _power(table, column, _RATE_POWERS, usual_unit)
    rates = read_numbers(table, column, power=power)
    has_sign = table.cells[column].str.contains("%")
    is_bare = ~has_sign & (rates != 0)
    if unit is None:
        _refuse_percentages(table, column, rates, is_bare, highest)
        table.refuse(
            column,
            is_bare & bool(has_sign.any()) & (rates.abs() != 1),
            "but other rows have a percent sign, so it may be a percentage or a fraction.",
            f"Write them all one way, or give the unit of those with no sign: "
            f"{_setting(table, column, 'fraction')}.",
        )
    elif power and lowest > 0:
        # A rate that is never near zero, such as a discount rate, shows a stray fraction.
        table.refuse(
            column,
            is_bare & (rates.abs() * 10**-power <= min(highest, 0.15)),
            f"which looks like a fraction, but the column's unit is {unit}.",
            "Write them all one way. Excel keeps a cell that shows 7.5% as the fraction 0.075.",
        )
    return rates


def refuse_shrunken(table: Table, columns: list[str], sizes: pl.Series, *, below: float) -> None:
    """Stop when columns declared as percentages came out a hundred times too small."""
    declared = [name for name in columns if table.source.mapping.of(name).unit == "percent"]
    sizes = sizes.abs().filter(sizes != 0)
    if declared and len(sizes) and (sizes < below).all():
        cells = table.cells[declared[0]]
        table.refuse(
            declared[0],
            ~cells.str.contains("%"),
            "and the values look like fractions already, but the unit is percent.",
            f"Remove the unit from {table.source.mapping_name}. "
            "Excel keeps a cell that shows 7.5% as the fraction 0.075.",
        )


def _refuse_percentages(
    table: Table, column: str, rates: pl.Series, is_bare: pl.Series, highest: float
) -> None:
    sizes = rates.abs()
    # A value that is impossible even as a percentage is no evidence: dbt sets it aside.
    is_percent = is_bare & (sizes > highest) & (sizes <= 100 * highest)
    is_mostly_percent = is_percent.sum() > is_bare.sum() / 2
    if is_mostly_percent:
        problem = "but rates and weights are fractions."
        fix = f"If the column holds percentages, set {_setting(table, column, 'percent')}."
    else:
        is_percent &= sizes > max(1, highest)
        problem = "which looks like a percentage, but other rows look like fractions."
        fix = (
            f"Write them all one way. If all are percentages, set "
            f'{_setting(table, column, "percent")}; if all are fractions, unit = "fraction".'
        )
    table.refuse(column, is_percent, problem, fix)


def _setting(table: Table, column: str, unit: Unit) -> str:
    return f'unit = "{unit}" for {column} in {table.source.mapping_name}'


def _power(table: Table, column: str, powers: dict[str, int], usual: Unit | None = None) -> int:
    unit = table.source.mapping.of(column).unit or usual
    if unit and unit not in powers:
        problem = (
            f'{table.source.mapping_name} gives {column} the unit "{unit}", which it cannot have.'
        )
        raise table.source.error(problem, f"Use one of: {', '.join(powers)}.")
    return powers[unit] if unit else 0
