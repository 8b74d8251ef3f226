"""The analysis panel as arrays. Models share most variables, so each is computed only once."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import FUND_YEAR, Floats
from pyengine.regression.expressions import parse_expression
from pyengine.regression.study import ALL_YEARS, Study

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

LARGEST_VALUE = 1e60  # a variance of a product holds fourth powers, which must not overflow
_GROUP_COLUMNS = {"fund": "fund_id", "system": "system_id", "state": "state", "year": "fiscal_year"}


class Panel:
    """Every array has one entry for each fund-year, in order of fund and then year."""

    def __init__(self, analysis_panel: pl.DataFrame) -> None:
        self._table = analysis_panel.sort(FUND_YEAR)
        self._numbers: dict[str, Floats] = {}
        self.years: Integers = self._table["fiscal_year"].cast(pl.Int64).to_numpy()
        self.is_synthetic = bool(self._table["is_synthetic"].any())
        # A fund with no state, say, has the code 0.
        self.codes: dict[str, Integers] = {
            group: self._table[column].rank("dense").fill_null(0).cast(pl.Int64).to_numpy()
            for group, column in _GROUP_COLUMNS.items()
        }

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
