"""Returns between any two dates."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from pyengine.analysis import Floats
from pyengine.markets.yield_curves import Days

# The longest that US markets have been shut since 1933 is seven days, in September 2001.
LONGEST_CLOSURE = np.timedelta64(10, "D")


def returns_between(days: Days, log_returns: Floats, *, starts: Days, ends: Days) -> Floats:
    """Log returns from the close of each start to the close of each end.

    `log_returns[i]` is earned from `days[i]` to `days[i + 1]`. The result is NaN where the series
    does not cover the whole span, or has a NaN inside it.
    """
    if len(days) < 2:
        return np.full(len(starts), np.nan)
    level = np.r_[0.0, np.cumsum(np.nan_to_num(log_returns))]
    gaps = np.r_[0, np.cumsum(np.isnan(log_returns))]
    first = np.searchsorted(days, starts, side="right") - 1
    last = np.searchsorted(days, ends, side="right") - 1
    # A date inside a gap is not covered, though the last close before it is known.
    gaps_through_end = gaps[np.minimum(np.searchsorted(days, ends), len(days) - 1)]
    is_covered = (first >= 0) & (gaps[first] == gaps_through_end) & (ends <= _closed_until(days))
    return np.where(is_covered, level[last] - level[first], np.nan)


def _closed_until(days: Days) -> np.datetime64:
    """The last date that the final close speaks for: a Friday's covers its weekend."""
    return np.busday_offset(days[-1] + 1, 0, roll="forward") - 1


def compound(
    market_returns: pl.DataFrame, *, series: Sequence[str], starts: ArrayLike, ends: ArrayLike
) -> Floats:
    """Simple returns of shape (starts, series), from the daily series. NaN where not covered."""
    daily = market_returns.filter(frequency="daily").sort("period_end")
    first = np.asarray(starts, dtype="datetime64[D]")
    last = np.asarray(ends, dtype="datetime64[D]")
    calendar = daily["period_end"].unique(maintain_order=True).to_numpy()
    # Each return is earned since the trading day before it.
    days = np.r_[calendar[:1] - 1, calendar]
    result = np.empty((len(first), len(series)))
    for column, name in enumerate(series):
        rows = daily.filter(series=name)
        log_returns = np.full(len(calendar), np.nan)
        log_returns[np.searchsorted(calendar, rows["period_end"].to_numpy())] = np.log1p(
            rows["total_return"].to_numpy()
        )
        result[:, column] = returns_between(days, log_returns, starts=first, ends=last)
    return np.expm1(result)
