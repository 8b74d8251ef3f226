"""The market series that explain a plan's return, ready to be read between any two dates."""

from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.yield_curves import Days
from pyengine.outlook.wages import Wages

DAILY = (*PRICED_CLASSES, "small_minus_big", "high_minus_low")
LAG_DAYS = {"equity_quarter_before": 91, "equity_year_before": 365}
# "years" is the length of the period, so a loading on it is a yearly return.
SERIES = (*DAILY, "emerging_less_developed", *LAG_DAYS, "years")
YEAR = np.timedelta64(8766, "h")
TYPICAL_EQUITY_VARIANCE = 0.18**2


def mix(**loadings: float) -> Floats:
    """Loadings by name, as a vector over `SERIES`."""
    return np.eye(len(SERIES))[[SERIES.index(name) for name in loadings]].T @ [*loadings.values()]


def portfolio_return(loadings: Floats, returns: Floats) -> Floats:
    """Row by row. A series that is missing matters only to the rows that load on it."""
    return np.where(loadings == 0, 0, loadings * returns).sum(axis=-1)


def distinct(*dates: Days) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Each period's first row, and each row's period. Thousands of plans share a few dozen."""
    key = np.zeros(len(dates[0]), dtype=np.int64)
    for days in dates:
        values, number = np.unique(days, return_inverse=True)
        key = key * len(values) + number
    _, first, period = np.unique(key, return_index=True, return_inverse=True)
    return first, period


@dataclass(frozen=True)
class Indexes:
    """Running totals at each day's close. Row 0 is the eve of the first day."""

    days: Days
    log_levels: Floats
    missing_days: NDArray[np.int64]
    bridged_days: NDArray[np.int64]
    equity_variance: Floats
    wages: Wages

    @classmethod
    def from_table(cls, market_returns: pl.DataFrame) -> Self:
        rows = market_returns.filter(pl.col("series").is_in(DAILY))
        daily = rows.filter(frequency="daily")
        wide = daily.pivot("series", on_columns=DAILY, index="period_end", values="total_return")
        wide = wide.sort("period_end")
        bridged = daily.group_by("period_end").agg(pl.col("is_bridged").any()).sort("period_end")
        days = wide["period_end"].to_numpy()
        log_returns = np.log1p(wide.select(DAILY).to_numpy())
        log_returns = np.column_stack([log_returns, _emerging_tilt(market_returns, days)])

        def running(values: NDArray) -> NDArray:
            return np.insert(np.nancumsum(values, axis=0), 0, 0, axis=0)

        return cls(
            days=np.r_[days[0] - 1, days],
            log_levels=running(log_returns),
            missing_days=running(np.isnan(log_returns)),
            bridged_days=running(bridged["is_bridged"].to_numpy()),
            equity_variance=running(log_returns[:, DAILY.index("us_equity")] ** 2),
            wages=Wages.from_table(market_returns),
        )

    @property
    def last_day(self) -> date:
        return self.days[-1].item()

    def returns(self, starts: Days, ends: Days) -> Floats:
        """Simple returns of shape (periods, `SERIES`); NaN where a series lacks the period."""
        first, period = distinct(starts, ends)
        starts, ends = starts[first], ends[first]
        equity = DAILY.index("us_equity")
        lagged = [self._between(starts - lag, ends - lag)[:, equity] for lag in LAG_DAYS.values()]
        return np.column_stack([self._between(starts, ends), *lagged, (ends - starts) / YEAR])[
            period
        ]

    def is_bridged(self, starts: Days, ends: Days) -> NDArray[np.bool_]:
        return self.bridged_days[self._close(ends)] > self.bridged_days[self._close(starts)]

    def market_years(self, starts: Days, ends: Days) -> Floats:
        """How many typical years' worth of stock market variance each period held."""
        first, last = self._close(starts).clip(0), self._close(ends).clip(0)
        return (self.equity_variance[last] - self.equity_variance[first]) / TYPICAL_EQUITY_VARIANCE

    def _close(self, dates: Days) -> NDArray[np.int64]:
        return np.searchsorted(self.days, dates, side="right") - 1

    def _between(self, starts: Days, ends: Days) -> Floats:
        first, last = self._close(starts), self._close(ends)
        is_covered = self.missing_days[first] == self.missing_days[last]
        is_covered &= ((first >= 0) & (ends <= self.days[-1]))[:, None]
        return np.where(
            is_covered, np.expm1(self.log_levels[last] - self.log_levels[first]), np.nan
        )


def _emerging_tilt(market_returns: pl.DataFrame, days: Days) -> Floats:
    """Each month's log return of emerging over developed markets, spread over its days.

    The series is optional and monthly: where it has no month, the two are taken to move alike.
    """
    monthly = market_returns.filter(frequency="monthly")
    tilts = (
        monthly.filter(series="emerging_equity")
        .join(monthly.filter(series="non_us_equity"), on="period_end")
        .select("period_end", pl.col("total_return").log1p() - pl.col("total_return_right").log1p())
    )
    return (
        pl.DataFrame({"day": days})
        .with_columns(period_end=pl.col("day").dt.month_end())
        .join(tilts, on="period_end", how="left", maintain_order="left")
        .select(pl.col("total_return").fill_null(0) / pl.len().over("period_end"))
        .to_series()
        .to_numpy()
    )
