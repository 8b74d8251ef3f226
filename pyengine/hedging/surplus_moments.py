"""The annual moments from which surplus-optimal allocations are found (Yang, Tables 2 and 3)."""

from typing import NamedTuple

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.hedging.annual_returns import annual_returns
from pyengine.hedging.mean_variance import is_singular
from pyengine.markets.yield_curves import yield_at

_SERIES = ("non_us_equity", "us_equity", "treasury_10y", "wage_growth")
_DISCOUNT_MATURITY = 20.0
_FEWEST_YEARS = 10


class Moments(NamedTuple):
    """Moments of foreign equity, domestic equity, domestic bonds, wage growth, the discount rate
    and the product of the last two. Only the three assets have means."""

    source: str  # printed or estimated
    basis: str  # nominal or real
    first_year: int
    last_year: int
    means: Floats
    volatilities: Floats
    correlations: Floats  # the lower triangle, row by row

    @property
    def covariance(self) -> Floats:
        lower = np.zeros((6, 6))
        lower[np.tril_indices(6, -1)] = self.correlations
        return (lower + lower.T + np.eye(6)) * np.outer(self.volatilities, self.volatilities)


# fmt: off
PRINTED_MOMENTS = (
    Moments(
        "printed", "nominal", 1970, 1996,
        means=np.array([0.1500, 0.1356, 0.0991]),
        volatilities=np.array([0.2252, 0.1620, 0.1023, 0.0222, 0.0212, 0.0028]),
        correlations=np.array([
            0.51,
            0.08, 0.41,
            -0.12, -0.25, -0.35,
            -0.02, 0.02, -0.0007, 0.30,
            -0.13, -0.18, -0.28, 0.88, 0.68,
        ]),
    ),
    Moments(
        "printed", "real", 1970, 1996,
        means=np.array([0.0929, 0.0786, 0.0436]),
        volatilities=np.array([0.2286, 0.1654, 0.1134, 0.0242, 0.0311, 0.0008]),
        correlations=np.array([
            0.56,
            0.24, 0.53,
            0.42, 0.35, 0.34,
            0.43, 0.48, 0.54, 0.59,
            -0.05, -0.19, -0.05, 0.27, -0.20,
        ]),
    ),
)
# fmt: on


def estimated_moments(
    market_returns: pl.DataFrame, yield_curves: pl.DataFrame, *, curve: str
) -> list[Moments]:
    """Nominal and real moments over every whole calendar year that all the series cover.

    A basis is left out if it has too few years, or if its assets' covariance is singular.
    """
    found = []
    for basis, deflators in (("nominal", []), ("real", ["inflation"])):
        years = annual_returns(market_returns, series=[*_SERIES, *deflators])
        year_ends = years.select(pl.date("year", 12, 31)).to_series()
        rates = yield_at(yield_curves, curve=curve, dates=year_ends, maturities=_DISCOUNT_MATURITY)
        years = years.with_columns(rate=rates).drop_nans()
        if len(years) < _FEWEST_YEARS:
            continue
        inflation = pl.col("inflation") if deflators else 0
        returns = years.select((pl.col(*_SERIES, "rate") - inflation) / (1 + inflation)).to_numpy()
        returns = np.column_stack([returns, returns[:, -2] * returns[:, -1]])
        covariance = np.cov(returns.T)
        if is_singular(covariance[:3, :3]):
            continue
        volatilities = np.sqrt(covariance.diagonal())
        scale = np.outer(volatilities, volatilities).clip(min=1e-300)  # a constant has no risk
        correlations = (covariance / scale)[np.tril_indices(6, -1)]
        span = years["year"][0], years["year"][-1]
        means = returns[:, :3].mean(axis=0)
        found.append(Moments("estimated", basis, *span, means, volatilities, correlations))
    return found
