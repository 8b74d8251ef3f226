"""Correlations of wage growth with returns, by holding period (Pennacchi and Rastad, Table 2)."""

from itertools import product

import numpy as np
import polars as pl
from scipy.special import stdtr

from pyengine.analysis import Floats, Tables, writes
from pyengine.hedging.annual_returns import annual_returns
from pyengine.hedging.settings import HedgingSettings

_SAMPLES = {"paper_years": (1952, 2008), "all_years": (1, 9999)}
_WAGES = ("national_wage_growth", "wage_growth")
_ASSETS = ("us_equity", "treasury_20y", "treasury_10y")
_FEWEST_PERIODS = 4  # with three, a correlation is almost free to be ±1
_SCHEMA = {
    **dict.fromkeys(["sample", "wage_series", "asset_series"], pl.String),
    **dict.fromkeys(["holding_years", "first_year", "last_year", "period_count"], pl.Int32),
    **dict.fromkeys(["correlation", "t_statistic", "p_value"], pl.Float64),
}


def significance(correlation: float, *, count: int) -> tuple[float, float]:
    """The t statistic and two-sided p-value of a correlation between `count` pairs."""
    statistic = correlation * np.sqrt((count - 2) / (1 - correlation**2))
    return float(statistic), float(2 * stdtr(count - 2, -abs(statistic)))


@writes("wage_correlations")
def wage_correlations(*, market_returns: pl.DataFrame, settings: HedgingSettings) -> Tables:
    """Each wage index against each asset, over the paper's years and over all that are loaded."""
    rows = []
    for wage, asset in product(_WAGES, _ASSETS):
        years = annual_returns(market_returns, series=[wage, asset])
        for sample, length in product(_SAMPLES, settings.wage_correlations.holding_years):
            in_sample = years.filter(pl.col("year").is_between(*_SAMPLES[sample]))
            starts, returns = _holding_periods(in_sample.to_numpy(), length=length)
            if len(starts) < _FEWEST_PERIODS or np.linalg.matrix_rank(returns - returns[0]) < 2:
                continue
            correlation = float(np.asarray(np.corrcoef(returns.T))[0, 1])
            span = int(starts[0]), int(starts[-1]) + length - 1, len(starts)
            tests = significance(correlation, count=len(starts))
            rows.append((sample, wage, asset, length, *span, correlation, *tests))
    return {"wage_correlations": pl.DataFrame(rows, schema=_SCHEMA, orient="row")}


def _holding_periods(years: Floats, *, length: int) -> tuple[Floats, Floats]:
    """First years and compounded returns of back-to-back periods, less any that lack a year.

    Each row of `years` is a year and its two returns.
    """
    period = (years[:, 0] - years[:1, 0]) // length
    is_whole = np.bincount(period.astype(int))[period.astype(int)] == length
    blocks = years[is_whole].reshape(-1, length, 3)
    return blocks[:, 0, 0], (1 + blocks[:, :, 1:]).prod(axis=1) - 1
