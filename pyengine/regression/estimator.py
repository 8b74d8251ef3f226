"""Least squares with fixed effects and clustered errors, through linearmodels.

Its estimator and covariances are called on arrays. `PanelOLS` gives the same numbers, but spends
most of its time on data frames and takes no more than two kinds of effect.
"""

from dataclasses import dataclass

import numpy as np
from linearmodels.iv import IV2SLS
from linearmodels.panel.covariance import ClusteredCovariance, HeteroskedasticCovariance

from pyengine.analysis import Floats
from pyengine.regression.effects import Effects
from pyengine.regression.formula import CONSTANT
from pyengine.regression.identification import ABSORBED, COLLINEAR, NotIdentifiedError, screen
from pyengine.regression.panel import LARGEST_VALUE, Flags, Integers


@dataclass(frozen=True)
class Estimates:
    """Arrays have one entry for each of `terms`, which are those that could be estimated."""

    terms: list[str]
    values: Floats
    std_errors: Floats
    is_repaired: Flags
    remarks: dict[str, str]
    degrees_of_freedom: int
    cluster_counts: list[int]
    r_squared: float
    r_squared_kind: str
    within_r_squared: float | None
    weights: Floats
    """Of shape (terms, rows): `weights @ outcome` gives the estimates for any other outcome."""


def estimate(
    outcome: Floats, terms: dict[str, Floats], *, effects: Effects, clusters: dict[str, Integers]
) -> Estimates:
    """Raises NotIdentifiedError when no term, or no error, can be estimated."""
    raw = np.column_stack([outcome, *terms.values()])
    if not np.abs(raw).max() < LARGEST_VALUE:
        raise NotIdentifiedError("a term is too large to compute with")
    within = effects.remove(raw)
    labels, y = list(terms), within[:, :1]
    kept, remarks = screen(labels, raw[:, 1:], within[:, 1:], effects)
    if not kept or (remarks and [labels[index] for index in kept] == [CONSTANT]):
        reasons = "; ".join(f"{label}: {remark}" for label, remark in remarks.items())
        raise NotIdentifiedError(f"no term can be estimated ({reasons})")
    parameter_count = len(kept) + effects.count
    if len(y) <= parameter_count:
        raise NotIdentifiedError(f"too few observations ({len(y)}) for its terms and effects")
    cluster_counts = [len(np.unique(codes)) for codes in clusters.values()]
    if 1 in cluster_counts:
        raise NotIdentifiedError(
            f"only one {list(clusters)[cluster_counts.index(1)]} to cluster by"
        )

    # Orthonormal columns keep their precision when dollars stand beside fractions.
    x, triangle = np.linalg.qr(within[:, 1:][:, kept])
    to_terms = np.linalg.inv(triangle)
    parameters = IV2SLS.estimate_parameters(x, y, x, kappa=1)
    unexplained = float(np.sum((y - x @ parameters) ** 2))
    if np.ptp(outcome) == 0:
        raise NotIdentifiedError("the outcome does not vary in the sample")
    if unexplained <= ABSORBED**2 * (outcome @ outcome):
        raise NotIdentifiedError("its terms and effects explain the outcome exactly")

    sandwich = _Sandwich(y, x, parameters, to_terms, effects.count)
    variances, is_repaired = sandwich.variances(list(clusters.values()))
    r_squared_kind = _r_squared_kind(x, effects)
    center = 0 if r_squared_kind == "uncentered" else outcome.mean()
    return Estimates(
        terms=[labels[index] for index in kept],
        values=to_terms @ parameters[:, 0],
        std_errors=np.sqrt(variances),
        is_repaired=is_repaired,
        remarks=remarks,
        degrees_of_freedom=min(cluster_counts) - 1 if clusters else len(y) - parameter_count,
        cluster_counts=cluster_counts,
        r_squared=1 - unexplained / float(np.sum((outcome - center) ** 2)),
        r_squared_kind=r_squared_kind,
        within_r_squared=1 - unexplained / float(np.sum(y**2)) if effects.count else None,
        weights=to_terms @ x.T,
    )


def _r_squared_kind(x: Floats, effects: Effects) -> str:
    """Shares that sum to one are a constant in all but name."""
    if effects.count:
        return "with effects"
    return "centered" if np.abs(1 - x @ x.sum(axis=0)).max() < COLLINEAR else "uncentered"


@dataclass(frozen=True)
class _Sandwich:
    y: Floats
    x: Floats
    parameters: Floats
    to_terms: Floats
    effect_count: int

    def variances(self, clusters: list[Integers]) -> tuple[Floats, Flags]:
        """Each term's variance, NaN if the clusters say nothing of it, and if it was repaired."""
        robust = self._one_way(np.arange(len(self.y)))
        one_way = [self._one_way(codes) for codes in clusters] or [robust]
        rounding = 1e-12 * robust
        variances, is_repaired = one_way[0], np.zeros(len(robust), dtype=bool)
        if len(clusters) == 2:
            first, second = clusters
            cells = first * (second.max() + 1) + second
            two_way = one_way[0] + one_way[1] - self._one_way(cells)
            # Clipping eigenvalues, the other usual repair, can leave an error of zero.
            is_repaired = two_way <= rounding
            variances = np.where(is_repaired, np.maximum(*one_way), two_way)
        return np.where(variances > rounding, variances, np.nan), is_repaired

    def _one_way(self, codes: Integers) -> Floats:
        fit = (self.y, self.x, self.parameters, codes, codes)
        if (np.diff(np.sort(codes)) > 0).all():
            # Clusters of one row give the same matrix, but in a loop over the rows.
            covariance = HeteroskedasticCovariance(
                *fit, debiased=True, extra_df=self.effect_count
            ).cov
        else:
            covariance = ClusteredCovariance(
                *fit, debiased=True, extra_df=self.effect_count, clusters=codes, group_debias=True
            ).cov
        return (self.to_terms @ covariance * self.to_terms).sum(axis=1)
