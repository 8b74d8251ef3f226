"""Capital-market assumptions: a row for each class, with its return, risk and correlations."""

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.asset_classes import ASSET_CLASSES, TOTALS
from pyengine.markets.assumptions import pair_at_fault
from warehouse.readers.contents import Contents
from warehouse.readers.header import Layout, spellings
from warehouse.readers.numbers import read_numbers
from warehouse.readers.quantities import read_rates
from warehouse.readers.table import Table
from warehouse.readers.tabulating import read_table
from warehouse.readers.words import read_choices

# The liability's series may be given too.
_SERIES = (*ASSET_CLASSES, "wage_growth", "nominal_bond_15y", "real_bond_15y")
_RETURNS = ("compound_return", "mean")
_HIGHEST_RETURN, _HIGHEST_VOLATILITY = 0.25, 0.6
_LAYOUT = Layout(
    spellings(
        ("asset_class", "volatility", *_RETURNS, *_SERIES),
        **dict.fromkeys(("class", "asset", "series"), "asset_class"),
        **dict.fromkeys(("expectedreturn", "geometricreturn"), "compound_return"),
        **dict.fromkeys(("arithmeticreturn", "meanreturn"), "mean"),
        **dict.fromkeys(("standarddeviation", "risk", "vol"), "volatility"),
    ),
    keys=tuple(("asset_class", name, "volatility") for name in _RETURNS),
)


def read_assumptions(contents: Contents) -> list[pl.DataFrame]:
    """One row for each ordered pair of classes."""
    table = read_table(contents, _LAYOUT)
    if table.lines.is_empty():
        raise table.source.error("it holds no class.", "Give a row for each class, or remove it.")
    classes = read_choices(table, "asset_class", spellings(_SERIES))
    table.refuse("asset_class", classes.is_null(), "but each row needs one.", "Name the class.")
    table.refuse("asset_class", ~classes.is_first_distinct(), "as is an earlier row.", "Keep one.")
    for total, parts in TOTALS.items():
        is_twice = classes.is_in(parts) & (total in classes)
        table.refuse("asset_class", is_twice, f"which is part of {total}.", "Keep one of the two.")

    volatility = _rates(table, "volatility", 0, _HIGHEST_VOLATILITY)
    kind = next(name for name in _RETURNS if name in table)
    returns = _rates(table, kind, -0.15, _HIGHEST_RETURN)
    if kind == "mean":  # of a lognormal return
        returns = (1 + returns) / (1 + (volatility / (1 + returns)) ** 2).sqrt() - 1
    rows = pl.DataFrame(
        {
            "line": table.lines,
            "asset_class": classes,
            "compound_return": returns,
            "volatility": volatility,
        }
    )
    pairs = rows.join(
        rows.select(other_class="asset_class"), how="cross", maintain_order="left_right"
    )
    return [pairs.with_columns(correlation=_correlations(table, classes.to_list()).ravel())]


def _rates(table: Table, column: str, lowest: float, highest: float) -> pl.Series:
    rates = read_rates(table, column, lowest=lowest, highest=highest)
    is_possible = rates.is_between(lowest, highest).fill_null(False)
    fix = "Give a yearly rate as a fraction, or with a percent sign."
    table.refuse(column, ~is_possible, f"but it must be from {lowest} to {highest}.", fix)
    return rates


def _correlations(table: Table, classes: list[str]) -> Floats:
    """The whole matrix, of which the file may give either triangle or both."""
    source, given = table.source, np.full((len(classes), len(classes)), np.nan)
    for column in sorted(set(_SERIES).intersection(table.cells).difference(classes)):
        raise source.error(f"{column} has a column, but no row.", "Add one, or remove the other.")
    for index, name in enumerate(classes):
        if name in table:
            values = read_numbers(table, name)
            table.refuse(name, values.abs() > 1, "which is no correlation.", "Give -1 to 1.")
            is_own = pl.Series(np.arange(len(classes)) == index)
            problem = "but a class's correlation with itself is 1."
            table.refuse(name, is_own & (values != 1), problem, "Check the order of the cells.")
            given[:, index] = values.to_numpy()
    np.fill_diagonal(given, 1)
    matrix = np.where(np.isnan(given), given.T, given)
    for a, b in np.argwhere(~(np.abs(matrix - matrix.T) < 1e-6)):
        found = "missing" if np.isnan(matrix[a, b]) else f"both {given[a, b]:g} and {given[b, a]:g}"
        problem = f"the correlation of {classes[a]} with {classes[b]} is {found}."
        fix = "Give it once, in the row of one and the column of the other."
        raise source.error(problem, fix, table.lines[int(b)])
    if fault := pair_at_fault(matrix):
        a, b, nearer = fault
        raise source.error(
            f"no returns can have all of these correlations. The pair most at fault is "
            f"{classes[a]} and {classes[b]}, at {matrix[a, b]:g}.",
            f"Check it: the others call for something nearer to {nearer:.2f}.",
            table.lines[b],
        )
    return matrix
