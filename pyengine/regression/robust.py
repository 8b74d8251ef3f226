"""Tests and intervals from the cluster jackknife, which hold with few or unequal clusters.

Each variance is scaled, and given degrees of freedom, after Hansen (2025). With two clusterings a
term must pass by each alone and by both together, much as in MacKinnon, Nielsen and Webb (2024):
a two-way variance can fall far below both one-way variances. Easing the larger one is our own step.
"""

import numpy as np
from scipy.special import fdtrc, stdtr, stdtrit

from pyengine.analysis import Floats
from pyengine.regression.jackknife import Spread


def robust_tests(spreads: list[Spread], values: Floats) -> list[dict[str, float]]:
    """For each combination: its error, p-value and 95% interval. Empty if one cluster holds it."""
    matrices, degrees = _candidates(spreads)
    variances = np.diagonal(matrices, axis1=1, axis2=2).copy()
    if len(spreads) == 3:
        # In full, the larger clustering's variance would halve the test's size where errors are
        # independent. So it counts less half of what it has in common with the other.
        each, larger = np.arange(len(values)), degrees[:2].argmax(axis=0)
        common = variances[0] + variances[1] - variances[2]
        variances[larger, each] -= np.minimum(variances[larger, each], common) / 2
        variances[2] = variances.max(axis=0)
    errors = np.sqrt(np.where(variances > 0, variances, np.nan))
    p_values = (2 * stdtr(degrees, -np.abs(values) / errors)).max(axis=0)
    margins = (errors * stdtrit(degrees, 0.975)).max(axis=0)
    return [
        {
            "robust_std_error": error,
            "robust_p_value": p_value,
            "robust_low": value - margin,
            "robust_high": value + margin,
        }
        if np.isfinite(p_value)
        else {}
        for value, error, p_value, margin in zip(values, errors[-1], p_values, margins, strict=True)
    ]


def robust_joint_test(spreads: list[Spread], values: Floats) -> dict[str, float]:
    """Hotelling's test that all the combinations are zero. Empty if too few clusters bear on it."""
    matrices, each = _candidates(spreads)
    count, degrees = len(values), each.min(axis=1)
    statistics = np.array([wald(matrix, values) for matrix in matrices])
    remaining = np.where(degrees > count - 1, degrees - count + 1, np.nan)
    p_values = fdtrc(count, remaining, statistics * remaining / degrees / count)
    return {} if np.isnan(p_values[:2]).any() else {"robust_p_value": np.nanmax(p_values)}


def wald(covariance: Floats, values: Floats) -> float:
    """NaN unless the covariance is positive definite."""
    if not (np.diag(covariance) > 0).all():
        return np.nan
    scale = np.sqrt(np.diag(covariance))
    roots, vectors = np.linalg.eigh(covariance / np.outer(scale, scale))
    return float(np.sum((values / scale @ vectors) ** 2 / roots)) if roots.min() > 1e-10 else np.nan


def _candidates(spreads: list[Spread]) -> tuple[Floats, Floats]:
    """Each one-way covariance and then the two-way one, with their degrees of freedom."""
    matrices = np.array([spread.covariance for spread in spreads])
    degrees = np.array([spread.degrees_of_freedom for spread in spreads])
    if len(spreads) == 3:
        matrices[2] = matrices[0] + matrices[1] - matrices[2]
        variances = np.diagonal(matrices, axis1=1, axis2=2)
        # Welch's rule: the part that the fewer clusters measure, and the rest.
        total = variances.max(axis=0)
        fewer = np.where(degrees[0] < degrees[1], variances[0], variances[1])
        share = fewer / np.where(total > 0, total, np.nan)
        low, high = np.sort(degrees[:2], axis=0)
        degrees[2] = 1 / (share**2 / low + (1 - share) ** 2 / high)
    return matrices, degrees
