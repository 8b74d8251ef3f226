"""Simulated yearly returns of the asset classes, and of portfolios of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyengine.analysis import Floats
from pyengine.outlook.projection import Paths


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


def portfolio_returns(weights: Floats, class_returns: Paths) -> Paths:
    """Returns (years, plans, paths) of portfolios that are rebalanced every year."""
    # Unlike a BLAS product, einsum rounds alike however many plans or threads there are.
    return np.einsum("pc,ycn->ypn", weights.astype(class_returns.dtype), class_returns)
