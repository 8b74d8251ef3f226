"""Rates as fractions and amounts in dollars, refusing a column whose unit is in doubt."""

import re

import polars as pl

from warehouse.readers.mapping import Unit
from warehouse.readers.numbers import read_numbers
from warehouse.readers.source import quoted
from warehouse.readers.table import Table

_RATE_POWERS = {"fraction": 0, "percent": -2, "basis_points": -4}
_AMOUNT_POWERS = {"dollars": 0, "thousands": 3, "millions": 6, "billions": 9}
_SCALE = re.compile(
    r"(\bin|\$|\busd)\s*(thousands?|millions?|billions?|['’]?000s?|mm?|bn)\b"
    r"|\b(thousands|millions|billions)( of (us )?dollars|\))",
    re.IGNORECASE,
)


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
            is_bare & bool(has_sign.any()),
            "but other rows have a percent sign, so it may be a percentage or a fraction.",
            f"Write them all one way, or give the unit of those with no sign: "
            f"{_setting(table, column, 'fraction')}.",
        )
    elif lowest > 0:
        # A rate that is never near zero, such as a discount rate, shows a stray fraction.
        refuse_shrunken(table, column, is_bare & (rates.abs() * 100 <= min(highest, 0.15)))
    return rates


def refuse_shrunken(table: Table, column: str, is_shrunken: pl.Series) -> None:
    """Stop where a column declared as percentages came out a hundred times too small."""
    if column in table and table.source.mapping.of(column).unit == "percent":
        table.refuse(
            column,
            is_shrunken & ~table.cells[column].str.contains("%"),
            "which looks like a fraction, but the column's unit is percent.",
            f"Write them all one way, or change the unit in {table.source.mapping_name}. "
            "Excel keeps a cell that shows 7.5% as the fraction 0.075.",
        )


def refuse_unstated_scale(table: Table, columns: list[str]) -> None:
    """Stop when a title or footnote says "in millions", and the mapping says nothing."""
    source = table.source
    if not columns or any(source.mapping.of(column).unit for column in columns):
        return
    for note in source.noted("title") + source.noted("footnote"):
        if scale := _SCALE.search(note["value"]):
            raise source.error(
                f"it says {quoted(scale[0])}, but money is read as dollars.",
                f"Give each column of money its unit in {source.mapping_name}: "
                f"{', '.join(_AMOUNT_POWERS)}.",
                note["line"],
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
        fix = (
            "If the column holds percentages, give them a percent sign, or set "
            f"{_setting(table, column, 'percent')}."
        )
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
