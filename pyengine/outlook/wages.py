"""How far public wages have outrun their earlier pace."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.markets.yield_curves import Days

PACE_DAYS = 5 * 365


@dataclass(frozen=True)
class Wages:
    """The log of the wage index, on days counted from 1970."""

    days: Floats
    log_levels: Floats

    @classmethod
    def from_table(cls, market_returns: pl.DataFrame) -> Self:
        rows = market_returns.filter(series="wage_growth").sort("period_end")
        days = rows["period_end"].to_numpy().astype(float)
        return cls(days, np.log1p(rows["total_return"].to_numpy()).cumsum())

    def surprise(self, starts: Days, ends: Days, *, reported_on: Days) -> Floats:
        """Log growth over each period, less that at the pace of the five years to `reported_on`.

        Days that the index does not cover bring no surprise.
        """
        if len(self.days) < 2:
            return np.zeros(len(starts))
        before, report, start, end = (
            np.array([reported_on - PACE_DAYS, reported_on, starts, ends])
            .astype(float)
            .clip(self.days[0], self.days[-1])
        )

        def growth(first: Floats, last: Floats) -> Floats:
            return np.diff(np.interp([first, last], self.days, self.log_levels), axis=0)[0]

        pace = growth(before, report) / np.maximum(report - before, 1)
        return np.where(report > before, growth(start, end) - pace * (end - start), 0)
