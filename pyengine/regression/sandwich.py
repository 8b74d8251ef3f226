"""The papers' own errors: robust or clustered, through linearmodels.

Its covariances are called on arrays. `PanelOLS` gives the same numbers, but spends most of its
time on data frames and takes no more than two kinds of effect.
"""

from typing import Any

import numpy as np
from linearmodels.panel.covariance import ClusteredCovariance
from scipy.special import fdtrc, stdtr, stdtrit

from pyengine.analysis import Floats
from pyengine.regression.estimator import Estimates
from pyengine.regression.identification import NotIdentifiedError
from pyengine.regression.panel import Integers, crossed, renumbered
from pyengine.regression.robust import wald

_MOST_LOOPED = 100  # linearmodels loops over clusters, so we sum any more ourselves
TOO_FEW_CLUSTERS = "has no standard error, since too few clusters bear on it"


class Sandwich:
    def __init__(self, estimates: Estimates, clusters: dict[str, Integers]) -> None:
        """Raises NotIdentifiedError if there is only one cluster."""
        self._estimates = estimates
        self.cluster_counts = [len(np.unique(codes)) for codes in clusters.values()]
        if 1 in self.cluster_counts:
            name = list(clusters)[self.cluster_counts.index(1)]
            raise NotIdentifiedError(f"only one {name} to cluster by")
        free = len(estimates.y) - len(estimates.terms) - estimates.effects.count
        self.degrees_of_freedom = min(self.cluster_counts) - 1 if clusters else free
        self._robust = self._covariance(np.arange(len(estimates.y)))
        self._one_way = [self._covariance(codes) for codes in clusters.values()] or [self._robust]
        self._whole = self._one_way[0]
        if len(clusters) == 2:
            both = self._covariance(crossed(*clusters.values()))
            self._whole = self._one_way[0] + self._one_way[1] - both

    def test(self, combination: Floats, value: float) -> dict[str, Any]:
        """The error, t test and interval of one linear combination, whose estimate is `value`."""
        weights = combination @ self._estimates.to_terms
        rounding = 1e-12 * (weights @ self._robust @ weights)
        variance = weights @ self._whole @ weights
        # Clipping eigenvalues, the other usual repair, can leave an error of zero.
        if is_repaired := bool(variance <= rounding):
            variance = max(weights @ covariance @ weights for covariance in self._one_way)
        if variance <= rounding:
            return {"reason": TOO_FEW_CLUSTERS}
        error = np.sqrt(variance)
        margin = error * stdtrit(self.degrees_of_freedom, 0.975)
        return {
            "std_error": error,
            "t_statistic": value / error,
            "p_value": 2 * stdtr(self.degrees_of_freedom, -abs(value / error)),
            "confidence_low": value - margin,
            "confidence_high": value + margin,
            "is_variance_repaired": is_repaired,
        }

    def joint_test(self, combinations: Floats, values: Floats) -> dict[str, Any]:
        """Wald's F. If the two-way matrix is not positive definite, the smaller one-way F."""
        weights = combinations @ self._estimates.to_terms
        whole, *one_way = (
            wald(weights @ matrix @ weights.T, values) / len(values)
            for matrix in (self._whole, *self._one_way)
        )
        statistic = np.min(one_way) if np.isnan(whole) else whole
        if np.isnan(statistic):
            return {"reason": TOO_FEW_CLUSTERS}
        p_value = fdtrc(len(values), self.degrees_of_freedom, statistic)
        return {"f_statistic": statistic, "p_value": p_value}

    def _covariance(self, codes: Integers) -> Floats:
        x, y = self._estimates.x, self._estimates.y[:, None]
        effect_count, clusters = self._estimates.effects.count, renumbered(codes)
        if (count := clusters.max() + 1) <= _MOST_LOOPED:
            fit = (y, x, x.T @ y, codes, codes)
            return ClusteredCovariance(
                *fit, debiased=True, extra_df=effect_count, clusters=codes, group_debias=True
            ).cov
        scores = np.array([np.bincount(clusters, row) for row in x.T * self._estimates.residuals])
        small_sample = (len(y) - 1) / (len(y) - x.shape[1] - effect_count) * count / (count - 1)
        return small_sample * scores @ scores.T
