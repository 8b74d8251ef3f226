"""Fully invested portfolios that minimise w'Σw/2 - w'pull, for many pulls at once.

With `pull` the assets' covariances with a liability, this minimises tracking error. Adding
expected returns over risk aversion makes it the mean-variance problem.
"""

import numpy as np
from scipy.optimize import nnls

from pyengine.analysis import Floats

# Relative to the mean variance. It makes a singular matrix solvable and moves no other answer.
_RIDGE = 1e-10
_SLACK = 1e-12


def is_singular(covariance: Floats) -> bool:
    """Whether some mix of the assets is riskless, so that short positions are not determined."""
    eigenvalues = np.linalg.eigvalsh(covariance)
    return bool(eigenvalues[0] <= 100 * _RIDGE * eigenvalues[-1])


def optimal_weights(covariance: Floats, pulls: Floats, *, allows_short_sales: bool) -> Floats:
    """One row of weights, summing to one, for each row of `pulls`."""
    ridge = _RIDGE * (covariance.diagonal().mean() or 1.0)
    covariance = covariance + ridge * np.eye(len(covariance))
    return (_unrestricted if allows_short_sales else _long_only)(covariance, pulls)


def _unrestricted(covariance: Floats, pulls: Floats) -> Floats:
    """Solve the first-order conditions together with the budget."""
    ones = np.ones((len(covariance), 1))
    conditions = np.block([[covariance, ones], [ones.T, 0]])
    return np.linalg.solve(conditions, np.vstack([pulls.T, np.ones(len(pulls))]))[:-1].T


def _long_only(covariance: Floats, pulls: Floats) -> Floats:
    """Find the assets held in one problem, and settle every problem for which they are right."""
    weights = np.zeros(pulls.shape)
    unsolved = np.arange(len(pulls))
    while len(unsolved):
        held = _held_assets(covariance, pulls[unsolved[0]])
        trial = np.zeros((len(unsolved), len(covariance)))
        trial[:, held] = _unrestricted(covariance[np.ix_(held, held)], pulls[unsolved][:, held])
        cost = trial @ covariance - pulls[unsolved]
        is_optimal = (trial >= 0).all(axis=1) & (cost.min(axis=1) >= cost[:, held[0]] - _SLACK)
        is_optimal[0] = True
        weights[unsolved[is_optimal]] = trial[is_optimal].clip(min=0)
        unsolved = unsolved[~is_optimal]
    return weights


def _held_assets(covariance: Floats, pull: Floats) -> np.ndarray:
    """The assets with positive long-only weights.

    With Σ = LL' and weights that sum to one, the problem is to minimise |(L' - L⁻¹pull·1')w|.
    That is homogeneous in w, so non-negative least squares solves it exactly, up to scale.
    """
    factor = np.linalg.cholesky(covariance)
    misses = factor.T - np.linalg.solve(factor, pull)[:, None]
    system = np.vstack([misses / np.abs(misses).max(initial=_SLACK), np.ones(len(pull))])
    scaled_weights, _ = nnls(system, np.eye(len(system))[-1])
    return np.flatnonzero(scaled_weights > 0)
