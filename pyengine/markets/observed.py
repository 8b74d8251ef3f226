"""A loaded series as log returns between its own dates, whether it came as levels or returns."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats
from pyengine.markets.compounding import LONGEST_CLOSURE, returns_between
from pyengine.markets.yield_curves import Days

MONTHS_IN = {"monthly": 1, "quarterly": 3, "annual": 12}
_MARKETS = ("us", "developed", "emerging")
MARKET_TOTALS = tuple(f"{region}_market" for region in _MARKETS)
# PivotalPath's index goes by this name here, so that a user's hedge_funds can be laid over it.
HEDGE_FUND_COMPOSITE = "pivotalpath:hedge_funds"


@dataclass(frozen=True)
class Observed:
    """`log_returns[i]` is earned from `days[i]` to `days[i + 1]`, and is NaN over a gap."""

    frequency: str
    days: Days
    log_returns: Floats

    def on(self, calendar: Days) -> Floats:
        """Log returns to each day of `calendar` from the one before it; NaN for the first."""
        between = returns_between(
            self.days, self.log_returns, starts=calendar[:-1], ends=calendar[1:]
        )
        return np.r_[np.nan, between]

    def covers(self, days: Days) -> NDArray[np.bool_]:
        """Whether each day lies in a period that has a return."""
        return np.r_[False, np.isfinite(self.log_returns), False][np.searchsorted(self.days, days)]


def month_end(days: Days, *, months_later: int = 0) -> Days:
    return (days.astype("datetime64[M]") + months_later + 1).astype("datetime64[D]") - 1


def observe(frequency: str, days: Days, *, values: Floats, kind: str) -> Observed:
    """Log returns from sorted levels or simple returns."""
    if kind == "level":
        log_returns = np.diff(np.log(values))
    elif frequency == "daily":
        days, log_returns = np.r_[days[:1] - 1, days], np.log1p(values)
    else:
        # Every period's start is made a date of its own, so a missing period is a gap.
        starts = month_end(days, months_later=-MONTHS_IN[frequency])
        ends, days = days, np.union1d(starts, days)
        log_returns = np.full(len(days) - 1, np.nan)
        log_returns[np.searchsorted(days, ends) - 1] = np.log1p(values)
    if frequency == "daily":
        # Markets were shut for twelve days in March 1933.
        is_gap = (np.diff(days) > LONGEST_CLOSURE) & (days[1:] > np.datetime64("1934"))
    else:
        is_gap = np.diff(days.astype("datetime64[M]")).astype(int) != MONTHS_IN[frequency]
    return Observed(frequency, days, np.where(is_gap, np.nan, log_returns))


def observe_all(market_series: pl.DataFrame) -> dict[str, Observed]:
    """Every series of levels or returns, each at the finest frequency that was loaded."""
    rows = market_series.filter(pl.col("kind") != "yield", ~pl.col("series").is_in(MARKET_TOTALS))
    composite = pl.when(pl.col("source") == "pivotalpath").then(pl.lit(HEDGE_FUND_COMPOSITE))
    rows = rows.with_columns(series=composite.otherwise("series"))
    rows = pl.concat([rows, *(_market(rows, region) for region in _MARKETS)])
    fineness = pl.col("frequency").replace_strict({"daily": 0, **MONTHS_IN})
    rows = rows.filter(fineness == fineness.min().over("series")).sort("series", "date")
    return {
        str(name): observe(
            group["frequency"][0],
            group["date"].to_numpy(),
            values=group["value"].to_numpy(),
            kind=group["kind"][0],
        )
        for (name,), group in rows.group_by("series", maintain_order=True)
    }


def _market(rows: pl.DataFrame, region: str) -> pl.DataFrame:
    """A region's total return, which French publishes as the excess and the risk-free rate."""
    risk_free = rows.filter(series=f"{region}_risk_free").select("frequency", "date", rate="value")
    return (
        rows.filter(series=f"{region}_market_excess")
        .join(risk_free, on=["frequency", "date"])
        .with_columns(series=pl.lit(f"{region}_market"), value=pl.col("value") + pl.col("rate"))
        .drop("rate")
    )
