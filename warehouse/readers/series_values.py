"""A series' values against its labels: levels or returns, of which period, and how large."""

import re

import polars as pl

from pyengine.asset_classes import PRICED_CLASSES
from warehouse.readers.amounts import read_amounts
from warehouse.readers.fields import ranged
from warehouse.readers.labels import currency_in, spans_in
from warehouse.readers.mapping import Frequency
from warehouse.readers.numbers import read_numbers
from warehouse.readers.quantities import read_rates, refuse_shrunken, said_unit, typical
from warehouse.readers.ranges import accepted
from warehouse.readers.repeats import refuse_clashes
from warehouse.readers.series_names import SLOW_INDEXES, feeds, identify
from warehouse.readers.source import quoted
from warehouse.readers.table import Table

_PER_YEAR = {"daily": 252, "monthly": 12, "quarterly": 4, "annual": 1}
_MISSING_CODE = r"^-?9{2,}(\.(9+|0+))?$"
_HIGHEST_CASH_RATE = 0.2  # bills paid 16% in 1981
_OF_RETURNS = re.compile(r"(?i)\b(returns?|performance|irrs?)\b")


def read_levels(table: Table, column: str, dates: pl.Series, frequency: Frequency) -> pl.Series:
    levels = read_amounts(table, column)
    if dates.filter(levels.is_not_null()).is_duplicated().any():
        # Two values for one day would pass for a leap, so they are looked for first.
        rows = pl.DataFrame({"line": table.lines, "date": dates, column: levels}).drop_nulls()
        refuse_clashes(table.source, rows, ["date"])
    is_usable = (levels != 0) & ~(table.cells[column].str.contains(_MISSING_CODE) & (levels < 0))
    moves = _moves(levels.set(~is_usable.fill_null(False), None), dates)
    is_slow = identify(column)[0] in (*SLOW_INDEXES, "cash")
    # Returns are small numbers, so an index in the hundreds is given more room.
    usual = _usual_return(frequency) * (0.4 if is_slow else 0.8 if typical(levels) < 20 else 2.5)
    is_wild = (moves.abs() > usual).fill_null(False)
    has_negatives = bool((is_usable & (levels < 0)).any())
    tolerated = max(moves.count() / 4, 2 * (moves.count() > 5))  # one stray value makes two moves
    if moves.count() == 1 and not has_negatives:  # one move is too little to judge by
        table.note(
            column, is_wild & feeds(column), "assumed_kind", "Read as a level, though it leaps"
        )
    elif is_wild.sum() > tolerated and (feeds(column) or has_negatives):
        rates = is_slow and identify(column)[0] != "cash"
        setting = table.source.setting(
            column, f'kind = "return", unit = "{_likely_unit(levels, frequency)}"'
        )
        table.doubt(
            column,
            is_wild,
            "and is taken for a level, but levels cannot be negative or move so.",
            "Give the index itself and not its rate of change, or remove the column."
            if rates
            else f"If it holds returns, set {setting}.",
        )
    elif feeds(column):
        lowest, highest = accepted(f"{frequency}_return")
        is_leap = ~moves.is_between(lowest, highest).fill_null(True) & (levels > 0)
        is_leap &= ~_follows_gap(dates.set(levels.is_null(), None), frequency)
        problem = "which is impossibly far from the level before."
        fix = f"Correct it, or list it under missing in {table.source.mapping_name}."
        table.doubt(column, is_leap & (_before(levels, dates) > 0), problem, fix)
        _warn_of_odd_size(table, column, levels.gather(dates.arg_sort()).drop_nulls())
    return levels


def _warn_of_odd_size(table: Table, column: str, levels: pl.Series) -> None:
    """Steady returns, and a balance in dollars, move as an index does, but are not of its size."""
    source, size = table.source, typical(levels)
    is_rebased = levels.len() < 3 or 1 in (levels[0], levels[-1])
    if not (is_rebased or source.mapping.of(column).kind or 5 < size < 500_000):
        rival = "returns" if size <= 5 else "amounts of money"
        setting = source.setting(column, 'kind = "level"')
        detail = f"Read as an index, though it may hold {rival}. If it is one, set {setting}."
        source.note("assumed_kind", detail, column=table.headings[column])


def read_returns(table: Table, column: str, dates: pl.Series, frequency: Frequency) -> pl.Series:
    name = identify(column)[0]
    highest = _usual_return(frequency)
    least = highest / 2
    if name == "cash":
        highest = _HIGHEST_CASH_RATE / _PER_YEAR[frequency] * (2 if frequency == "daily" else 1)
        least = highest / 4
    written = read_numbers(table, column)
    # An index moves a little from one date to the next, and returns do not.
    is_smooth = (written > 0).all() and typical(_moves(written, dates)) < _usual_return(
        frequency
    ) / 2
    as_levels = table.source.setting(column, 'kind = "level"').replace(', unit = "percent"', "")
    problem = "and is taken for a return, but no asset earns so much, period after period."
    fix = f"If it holds the levels of an index, set {as_levels}."
    unit = table.source.mapping.of(column).unit or said_unit(table, column)
    yearly_percent = (
        typical(written) * _PER_YEAR[frequency] / (100 if unit == "basis_points" else 1)
    )
    if is_smooth and written.count() > 1 and yearly_percent > (30 if written.count() > 3 else 80):
        table.doubt(column, written.is_not_null(), problem, fix)
    if is_smooth and not unit and written.count() > 2 and name != "cash" and typical(written) > 0.9:
        as_percent = table.source.setting(column, 'unit = "percent"')
        is_bare = ~table.cells[column].str.contains("%")
        doubt = "which may be a level or a percentage."
        table.refuse(column, is_bare, doubt, f"{fix} If it holds percentages, set {as_percent}.")
    returns = read_rates(table, column, lowest=-1, highest=highest, least=least)
    if typical(returns) > max(highest, _usual_return(frequency)) * 2 and returns.count() > 2:
        table.doubt(column, returns.abs() > highest, problem, f"Check its unit. {fix}")
    if name in PRICED_CLASSES and name != "cash" and (returns != 0).sum() > 1:
        refuse_shrunken(table, column, (returns != 0) & (typical(returns) * 100 < least))
    if feeds(column):
        _refuse_other_span(table, column, frequency)
    lowest, highest = accepted(f"{frequency if feeds(column) else 'annual'}_return")
    is_impossible = ~returns.is_between(lowest, highest).fill_null(True)
    if table.source.mapping.accept:
        is_impossible &= returns <= -1
    table.note(
        column, is_impossible, "out_of_range", f"Not a possible {frequency} return, so set aside"
    )
    return returns.set(is_impossible, None)


def read_yields(table: Table, column: str) -> pl.Series:
    name, maturity, usual_unit = identify(column)
    highest = ranged("rate", "yield").highest
    yields = read_rates(table, column, lowest=-1, highest=highest, usual_unit=usual_unit)
    if name == "corporate_yield" or (name == "treasury_nominal" and (maturity or 0) >= 10):
        refuse_shrunken(table, column, (yields != 0) & (typical(yields) * 100 < highest))
    return yields


def refuse_foreign(table: Table, column: str) -> None:
    """What an asset earns in euros is not what a US fund earns on it."""
    texts = [table.label(column), *(text for _, text in table.source.captions)]
    said = {currency_in(text): text for text in reversed(texts)}
    if "USD" not in said and table.source.mapping.currency != "USD":
        for text in (text for currency, text in said.items() if currency):
            problem = f"and the file says {quoted(text)}, but series are in US dollars."
            table.doubt(
                column, table.cells[column].is_not_null(), problem, "Export it in US dollars."
            )


def _refuse_other_span(table: Table, column: str, frequency: Frequency) -> None:
    label = table.label(column)
    titles = [
        text
        for line, text in table.source.captions
        if line < table.lines[0] and _OF_RETURNS.search(text) and len(text) < 80
    ]
    # A title such as "Quarterly performance report" dates the report, and not its rows.
    titles = [
        re.sub(
            r"(?i)\w+ (\w+ )?(report|review|update|summary)|(since |from )?inception|\d+[- ]years?",
            "",
            t,
        )
        for t in titles
    ]
    for text in [label] if spans_in(label) else titles:
        if (spans := spans_in(text)) and frequency not in spans:
            table.doubt(
                column,
                table.cells[column].is_not_null(),
                f"and {quoted(text)} says {spans[0]}, but its dates are {frequency}.",
                "Give the return of each period itself.",
            )


def _usual_return(frequency: Frequency) -> float:
    """Most returns beyond this are taken for percentages."""
    return ranged("rate", f"{frequency}_return").highest


def _likely_unit(written: pl.Series, frequency: Frequency) -> str:
    return "percent" if typical(written) > _usual_return(frequency) / 2 else "fraction"


def _before(values: pl.Series, dates: pl.Series) -> pl.Series:
    """For each row, the last value at an earlier date."""
    rows = pl.DataFrame({"value": values, "date": dates})
    return rows.select(pl.col("value").shift().forward_fill().over(order_by="date")).to_series()


def _moves(levels: pl.Series, dates: pl.Series) -> pl.Series:
    return levels / _before(levels, dates) - 1


def _follows_gap(dates: pl.Series, frequency: Frequency) -> pl.Series:
    days = (dates - _before(dates, dates)).dt.total_days()
    return (days > 366 / _PER_YEAR[frequency] + 7).fill_null(False)
