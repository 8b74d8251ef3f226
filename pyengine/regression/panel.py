"""The analysis panel as arrays. Models share most variables, so each is computed only once."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import FUND_YEAR, Floats
from pyengine.regression.expressions import parse_expression
from pyengine.regression.portfolios import WEIGHTS, portfolio_ids
from pyengine.regression.study import ALL_YEARS, GROUP_COLUMNS, Study

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

LARGEST_VALUE = 1e60  # a variance of a product holds fourth powers, which must not overflow
_OPTIONAL = ("peer_group", "year_end_month", "market_assets_usd", *WEIGHTS)


class Panel:
    """Every array has one entry for each fund-year, in order of fund and then year."""

    def __init__(self, analysis_panel: pl.DataFrame) -> None:
        absent = [name for name in _OPTIONAL if name not in analysis_panel]
        self._table = analysis_panel.sort(FUND_YEAR).with_columns(
            pl.lit(None, pl.Float64).alias(name) for name in absent
        )
        self._numbers: dict[str, Floats] = {}
        self.years: Integers = self._table["fiscal_year"].cast(pl.Int64).to_numpy()
        self.is_synthetic = bool(self._table["is_synthetic"].any())
        self._codes: dict[str, Integers] = {}

    def column(self, name: str) -> pl.Series:
        """A column, by its own name or its short one."""
        if name == "portfolio" and name not in self._table:
            self._table = self._table.with_columns(portfolio=portfolio_ids(self._table))
        return self._table[GROUP_COLUMNS.get(name, name)]

    def codes(self, group: str) -> Integers:
        """A number for each value of a column, or of an interaction such as state:year.

        A fund with no state, say, has the code 0.
        """
        if group not in self._codes:
            first, _, others = group.partition(":")
            codes = self.column(first).rank("dense").fill_null(0).cast(pl.Int64).to_numpy()
            if others:
                rest = self.codes(others)
                codes = np.where((codes > 0) & (rest > 0), crossed(codes, rest) + 1, 0)
            self._codes[group] = codes
        return self._codes[group]

    def shared_years(self, rows: Flags, groups: Iterable[str]) -> Flags:
        """Those of `rows` in years that have each group. A group of years is not asked for."""
        present = rows
        for text in groups:
            if not {"fiscal_year", "fiscal_year_end"} & {*parse_expression(text).meta.root_names()}:
                present = present & np.isin(self.years, self.years[rows & self.holds(text)])
        return present

    def numbers(self, text: str) -> Floats:
        """The values of an expression, with NaN where it has none."""
        if text not in self._numbers:
            value = parse_expression(text).cast(pl.Float64)
            value = pl.when(value.abs() < LARGEST_VALUE).then(value)
            self._numbers[text] = self._table.with_columns(_value=value)["_value"].to_numpy()
        return self._numbers[text]

    def has(self, text: str) -> Flags:
        return np.isfinite(self.numbers(text))

    def holds(self, text: str) -> Flags:
        """As in SQL, a filter whose value is unknown does not hold."""
        return self.numbers(text) == 1


def renumbered(codes: Integers) -> Integers:
    """From 0, in the same order and without gaps."""
    return np.cumsum(np.bincount(codes) > 0)[codes] - 1


def crossed(first: Integers, second: Integers) -> Integers:
    """A code for each pair of codes that occurs, from 0 and without gaps."""
    return np.unique(first * (second.max(initial=0) + 1) + second, return_inverse=True)[1]


@dataclass(frozen=True)
class Period:
    """The years on which a model or summary runs: all, the paper's, or one."""

    years: tuple[int, ...] = ()

    @property
    def label(self) -> str:
        return "-".join(map(str, self.years)) or ALL_YEARS

    @property
    def year(self) -> int | None:
        return self.years[0] if len(self.years) == 1 else None

    def name(self, declared: str) -> str:
        return "_".join([declared, *map(str, self.years)])

    def covers(self, years: Integers) -> Flags:
        if not self.years:
            return np.ones(len(years), dtype=bool)
        return (years >= self.years[0]) & (years <= self.years[-1])


def pooled_periods(study: Study) -> list[Period]:
    return [Period(study.paper_years), Period()] if study.paper_years else [Period()]


def single_years(years: Integers) -> list[Period]:
    return [Period((year,)) for year in np.unique(years).tolist()]
