"""What the invented markets mean for a fund, given the months in which fiscal years end."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.compounding import compound
from pyengine.markets.covariance import estimate_covariance
from pyengine.markets.market_returns import market_returns
from pyengine.markets.observed import month_end
from pyengine.markets.settings import CovarianceSettings
from pyengine.markets.yield_curves import Days, yield_at, yield_curves
from pyengine.tracking_error import CLASSES, tracking_error, volatility
from warehouse.demo.planted import LOADINGS, RESIDUAL_VOLATILITY, SHARED_MISS, SHARED_MISS_MONTHS

Months = NDArray[np.int64]
LAG_MONTHS = {"us_equity_lagged_quarter": 3, "us_equity_lagged_year": 12}
SERIES = (*PRICED_CLASSES, *LAG_MONTHS)
CASH, OTHER = PRICED_CLASSES.index("cash"), PRICED_CLASSES.index("other")


def year_ends(year: int, months: Months) -> Days:
    return (np.datetime64(f"{year}-01") + months).astype("datetime64[D]") - 1


class ReturnModel:
    """Weights and class returns have shape (funds, PRICED_CLASSES)."""

    def __init__(self, market_series: pl.DataFrame) -> None:
        returns = market_returns(market_series=market_series)["market_returns"]
        nominal = market_series.filter(series="treasury_nominal")
        self._curves = yield_curves(market_series=nominal)["yield_curves"]
        self._covariance = estimate_covariance(
            returns,
            names=[*CLASSES, "wage_growth", "nominal_bond_15y"],
            start=CovarianceSettings().start,
            end=None,
        )
        daily = (
            returns.filter(frequency="daily")
            .pivot("series", index="period_end", values="total_return")
            .sort("period_end")
        )
        self._days = daily["period_end"].to_numpy()
        # Inflation-linked bonds begin late, and no fund holds them before then.
        self._daily = daily.select(PRICED_CLASSES).fill_null(0).to_numpy()
        self._month_ends = year_ends(1990, np.arange(12 * 37 + 1))
        self._over = {
            months: np.nan_to_num(
                compound(
                    returns,
                    series=PRICED_CLASSES,
                    starts=month_end(self._month_ends, months_later=-months),
                    ends=self._month_ends,
                )
            )
            for months in (3, 6, 9, 12)
        }

    def class_returns(self, ends: Days, *, months: int = 12) -> Floats:
        """Over the whole quarters up to each end."""
        at, returns = np.searchsorted(self._month_ends, ends), self._over[months]
        lagged = [returns[at - lag, SERIES.index("us_equity")] for lag in LAG_MONTHS.values()]
        implied = _mixed(np.column_stack([returns[at], *lagged]))
        return implied + (1 + implied) * np.expm1(_shared_miss(ends, months))

    def zero_yield(self, ends: Days, maturities: Floats) -> Floats:
        return yield_at(self._curves, curve="nominal", dates=ends, maturities=maturities)

    def mean_ten_year_yield(self, year: int) -> float:
        quotes = self._curves.filter(pl.col("date").dt.year() == year, maturity_years=10)
        return float(quotes["par_yield"].to_numpy().mean())

    def tracking_error(self, weights: Floats) -> Floats:
        held = np.delete(weights, OTHER, axis=1) / (1 - weights[:, [OTHER]])
        return tracking_error(held, self._covariance, classes=CLASSES, bond="nominal_bond_15y")

    def value_at_risk(self, weights: Floats, *, year: int, months: Months) -> Floats:
        """From the daily returns of the fiscal year before `year`, with lags taken as current."""
        risk = np.empty(len(weights))
        for month in np.unique(months):
            window = year_ends(year - 2, np.array([month, month + 12]))
            daily = self._daily[slice(*np.searchsorted(self._days, window, side="right"))]
            stocks = daily[:, [SERIES.index("us_equity")] * len(LAG_MONTHS)]
            daily = _mixed(np.column_stack([daily, stocks]))
            has_month = months == month
            risk[has_month] = volatility(weights[has_month], 250 * daily.T @ daily / len(daily))
        return 1.65 * np.hypot(risk, RESIDUAL_VOLATILITY)


def _mixed(returns: Floats) -> Floats:
    """Each class's return, from a column for each of SERIES."""
    loadings = [
        [LOADINGS.get(name, {name: 1.0}).get(series, 0.0) for name in PRICED_CLASSES]
        for series in SERIES
    ]
    cash = returns[:, [CASH]]
    return cash + (returns - cash) @ np.array(loadings)


def _shared_miss(ends: Days, months: int) -> Floats:
    """Each class's part of the planted miss, over the months up to each end."""
    first, last = np.array(SHARED_MISS_MONTHS, dtype="datetime64[M]")
    span = ends.astype("datetime64[M]")[:, None] - np.arange(months)
    share = ((span >= first) & (span <= last)).sum(axis=1) / ((last - first).astype(int) + 1)
    return np.outer(share, [SHARED_MISS.get(name, 0) for name in PRICED_CLASSES])
