"""Rates as fractions. Their unit comes from the mapping, their labels and their values."""

import polars as pl

from warehouse.readers.labels import rate_unit_in
from warehouse.readers.mapping import Unit
from warehouse.readers.numbers import read_numbers
from warehouse.readers.source import quoted
from warehouse.readers.table import Table

RATE_POWERS = {"fraction": 0, "percent": -2, "basis_points": -4}


def read_rates(
    table: Table,
    column: str,
    *,
    lowest: float,
    highest: float,
    least: float | None = None,
    usual_unit: Unit | None = None,
) -> pl.Series:
    """`lowest` and `highest` are plausible fractions. They only serve to recognise percentages.

    Under a label that says percent, values that are usually below `least` are fractions still.
    """
    source = table.source
    written = read_numbers(table, column)
    has_sign = table.cells[column].str.contains("%")
    is_fraction = _shown_as_percent(table, column, written, highest)
    is_bare = ~has_sign & ~is_fraction & (written != 0)
    least = min(highest, 1) if least is None else least
    unit = _stated_unit(table, column) or usual_unit
    unit = unit or _labelled_unit(table, column, written, is_bare, least)
    source.units[column] = unit or ("percent" if has_sign.any() else "fraction")
    if unit is None:
        _refuse_percentages(table, column, written, is_bare, highest)
        table.refuse(
            column,
            is_bare & bool(has_sign.any()),
            "but other rows have a percent sign, so it may be a percentage or a fraction.",
            f"Write them all one way, or give the unit of those with no sign: "
            f"{_setting(table, column, 'fraction')}.",
        )
    if unit is None or unit == "fraction":
        return written
    rates = written.zip_with(is_fraction, read_numbers(table, column, power=RATE_POWERS[unit]))
    if lowest > 0:
        # A rate that is never near zero, such as a discount rate, shows a stray fraction.
        refuse_shrunken(table, column, is_bare & (written.abs() <= min(highest, 0.15)))
    return rates


def refuse_shrunken(table: Table, column: str, is_shrunken: pl.Series) -> None:
    """Stop where a column of percentages came out a hundred times too small."""
    if column in table and table.source.units.get(column) == "percent":
        is_bare = ~table.cells[column].str.contains("%")
        table.doubt(
            column,
            is_shrunken & is_bare & ~table.shown_as_percent.get(column, is_bare & False),
            "which looks like a fraction, but the column's unit is percent.",
            "Write them all one way. "
            f"If all are fractions, set {_setting(table, column, 'fraction')}.",
        )


def typical(values: pl.Series) -> float:
    """The median size, leaving out blanks and zeros; 0 if there are no others."""
    middle = values.abs().filter(values != 0).median()
    return middle if isinstance(middle, float) else 0


def said_unit(table: Table, column: str) -> Unit | None:
    """By the column's own labels, or else by a title or footnote."""
    texts = (table.label(column), *(text for _, text in table.source.captions))
    return next(filter(None, map(rate_unit_in, texts)), None)


def _shown_as_percent(table: Table, column: str, written: pl.Series, highest: float) -> pl.Series:
    """A workbook keeps 7.5% as 0.075. If it shows 750%, the format is the mistake."""
    nowhere = written.is_null() & False
    is_shown = table.shown_as_percent.get(column, nowhere)
    return is_shown if typical(written.filter(is_shown)) <= highest else nowhere


def _stated_unit(table: Table, column: str) -> Unit | None:
    source = table.source
    unit, label = source.mapping.of(column).unit, table.label(column)
    if unit and unit not in RATE_POWERS:
        problem = f'{source.mapping_name} gives {column} the unit "{unit}", which it cannot have.'
        raise source.error(problem, f"Use one of: {', '.join(RATE_POWERS)}.")
    if unit and unit != "fraction" and (said := rate_unit_in(label)) and said != unit:
        problem = f"and is labelled {quoted(label)}, but {source.mapping_name} says {unit}."
        fix = f"Set {_setting(table, column, said)}."
        table.doubt(column, table.cells[column].is_not_null(), problem, fix)
    return unit


def _labelled_unit(
    table: Table, column: str, written: pl.Series, is_bare: pl.Series, least: float
) -> Unit | None:
    """People head fractions with % too, so the values have to bear a label out."""
    said = None if table.is_lenient else said_unit(table, column)
    if said is None or not is_bare.any():
        return None
    if typical(written.filter(is_bare)) > least:
        return said
    detail = f"Labelled {said.replace('_', ' ')}, but too small for that, so read as fractions"
    table.note(
        column, is_bare, "assumed_unit", f"{detail}. If wrong, set {_setting(table, column, said)}"
    )
    return None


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
    return table.source.setting(column, f'unit = "{unit}"')
