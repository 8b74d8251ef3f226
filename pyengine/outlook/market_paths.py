"""Simulated yearly returns of the asset classes, and of portfolios of them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.covariance import Covariance
from pyengine.outlook.projection import Paths
from pyengine.outlook.settings import SimulationSettings

# Appraisals hide much of these classes' risk. Each has at least this multiple of US shares'
# volatility: our judgement, near what investment advisers commonly assume.
LEAST_RISK = {
    "private_equity": 1.35,
    "real_estate": 1.0,
    "other_alternatives": 0.75,
    "hedge_funds": 0.5,
}
BUILT_IN_SOURCES = ("market", "paper")


@dataclass(frozen=True, kw_only=True)
class Market:
    """Jointly lognormal returns, independent from year to year.

    The paths are drawn on first use, so threads share them and only the recipe is sent to a worker.
    """

    compound_returns: Floats
    log_covariance: Floats
    years: int
    paths: int
    seed: int
    source: str = "market"

    @cached_property
    def class_returns(self) -> Paths:
        """Simple returns in single precision, shaped (years, classes, paths)."""
        variances, axes = np.linalg.eigh(self.log_covariance)  # Cholesky fails on a singular one
        root = (axes * np.sqrt(variances.clip(0)) @ axes.T).astype(np.float32)
        drift = np.log1p(self.compound_returns).astype(np.float32)[:, None]
        random = np.random.default_rng(self.seed)
        returns = random.standard_normal((self.years, len(drift), self.paths), dtype=np.float32)
        for year in returns:
            np.expm1(drift + np.einsum("cs,sn->cn", root, year), out=year)
        return returns

    def portfolio_moments(self, weights: Floats) -> tuple[Floats, Floats]:
        """The compound yearly return and the volatility of each row of `weights`."""
        growth = (1 + self.compound_returns) * np.exp(np.diag(self.log_covariance) / 2)
        covariance = np.outer(growth, growth) * np.expm1(self.log_covariance)
        mean = 1 + weights @ (growth - 1)
        variance = np.einsum("pc,cs,ps->p", weights, covariance, weights).clip(0)
        # A portfolio of lognormal returns is itself close to lognormal.
        return mean / np.sqrt(1 + variance / mean**2) - 1, np.sqrt(variance)

    def earning(self, compound_return: float, weights: Floats) -> "Market":
        """The market with every class's growth scaled alike, so that the portfolio earns this."""
        (earned,), _ = self.portfolio_moments(weights[None])
        growth = (1 + self.compound_returns) * (1 + compound_return) / (1 + earned)
        return replace(self, compound_returns=growth - 1)


def assumed_market(
    covariances: pl.DataFrame, return_moments: pl.DataFrame, options: SimulationSettings
) -> Market:
    """The settings' expected returns and history's risks, but for classes that a file assumes."""
    assumed = return_moments.filter(~pl.col("source").is_in(BUILT_IN_SOURCES))
    means = {name: np.expm1(mean) for name, mean in assumed.select("series", "mean").rows()}
    compound = np.array([(options.expected_returns | means)[name] for name in PRICED_CLASSES])
    is_assumed = np.isin(PRICED_CLASSES, list(means))
    matrix = Covariance.from_table(covariances).select(PRICED_CLASSES).matrix
    matrix = true_risk(matrix, is_known=is_assumed)
    # A file's volatilities are those of simple returns.
    variance, squared = np.diag(matrix).clip(1e-12), (1 + compound) ** 2
    of_logs = np.log((1 + np.sqrt(1 + 4 * variance / squared)) / 2)
    scale = np.where(is_assumed, np.sqrt(of_logs / variance), 1) * options.volatility_scale
    return Market(
        compound_returns=compound,
        log_covariance=matrix * np.outer(scale, scale),
        years=options.years,
        paths=options.paths,
        seed=options.seed,
        source=covariances["source"][0],
    )


def true_risk(covariance: Floats, *, is_known: NDArray[np.bool_] | bool = False) -> Floats:
    """The covariance of `PRICED_CLASSES`, with appraised classes raised to `LEAST_RISK`.

    Correlations stay as they are.
    """
    volatility = np.sqrt(np.diag(covariance))
    multiples = np.array([LEAST_RISK.get(name, 0) for name in PRICED_CLASSES])
    least = multiples * volatility[PRICED_CLASSES.index("us_equity")]
    scale = np.where(is_known, 1, np.maximum(least / np.where(volatility > 0, volatility, 1), 1))
    return covariance * np.outer(scale, scale)


def portfolio_returns(weights: Floats, class_returns: Paths) -> Paths:
    """Returns (years, plans, paths) of portfolios that are rebalanced every year."""
    # Unlike a BLAS product, einsum rounds alike however many plans or threads there are.
    return np.einsum("pc,ycn->ypn", weights.astype(class_returns.dtype), class_returns)
