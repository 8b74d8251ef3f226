"""The cluster jackknife: how far estimates move when each cluster is left out, effects and all.

No model is fitted again. With H the hat matrix, e the residuals and W the weights that give the
estimates, leaving out the rows g moves them by W_g' (I - H_gg)^-1 e_g.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pyengine.analysis import Floats
from pyengine.regression.estimator import Estimates
from pyengine.regression.panel import Flags, Integers, Panel, renumbered

# An effect that lies within a cluster goes with it, which leaves I - H_gg singular.
_RIDGE = 1e-10
# A term is lost with a cluster if its variance would grow this many times.
_LOST = 1e6
_CELLS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Spread:
    """What one clustering says about some linear combinations of the estimates."""

    shifts: Floats
    """Of shape (clusters, combinations): the estimate less that without the cluster."""
    gains: Floats
    """Of the same shape: each shift's variance over the estimate's, were errors independent."""

    @property
    def covariance(self) -> Floats:
        """Unbiased if errors are independent and alike. NaN for what rests on one cluster."""
        total = self.gains.sum(axis=0)
        scaled = self.shifts / np.sqrt(np.where(total < _LOST, total, np.nan))
        return scaled.T @ scaled

    @property
    def degrees_of_freedom(self) -> Floats:
        """Satterthwaite's: the number of equal clusters that would say as much."""
        effective = self.gains.sum(axis=0) ** 2 / (self.gains**2).sum(axis=0)
        return np.clip(effective, 1, len(self.gains) - 1)


class Jackknife:
    """It depends on the terms and clusters alone, so one serves any number of outcomes."""

    def __init__(self, estimates: Estimates, panel: Panel, rows: Integers) -> None:
        self._estimates, self._panel, self._rows = estimates, panel, rows
        self._basis = np.hstack([estimates.x, estimates.effects.basis])
        self._deletions: dict[str, tuple[Integers, Floats]] = {}

    def spreads(
        self, clusters: Sequence[str], combinations: Floats, residuals: Floats
    ) -> list[Spread]:
        """One for each clustering, and with two, a third for their intersections.

        `combinations` has the shape (combinations, terms). With no clusters, each row is one.
        """
        groups = [*clusters, ":".join(clusters)] if len(clusters) != 1 else clusters
        to_combinations = combinations @ self._estimates.to_terms
        weights = to_combinations @ self._estimates.x.T
        shares = weights / (weights**2).sum(axis=1, keepdims=True)
        spreads = []
        for codes, deleting in map(self._deletion, groups):
            moved = to_combinations @ deleting.T
            spreads.append(Spread(_sums(codes, moved * residuals), _sums(codes, moved * shares)))
        return spreads

    def _deletion(self, group: str) -> tuple[Integers, Floats]:
        if group not in self._deletions:
            basis, count = self._basis, len(self._estimates.terms)
            codes = (
                renumbered(self._panel.codes(group)[self._rows]) if group else np.arange(len(basis))
            )
            outside = self._estimates.effects.remove_as_outsiders(basis, codes)
            self._deletions[group] = codes, _deletion_weights(basis, outside, codes, count)
        return self._deletions[group]


def _sums(clusters: Integers, rows: Floats) -> Floats:
    return np.column_stack([np.bincount(clusters, row) for row in rows])


def _deletion_weights(basis: Floats, outside: Floats, clusters: Integers, count: int) -> Floats:
    """(I - H_gg)^-1 times the first `count` columns of `basis`, for every cluster g.

    By Woodbury's identity that takes a system as large as the cluster or as wide as the basis,
    whichever is the smaller.
    """
    width = basis.shape[1]
    solved = np.empty((len(basis), count))
    for rows, is_real in _blocks(clusters, width):
        inner = basis.take(rows, axis=0)
        inner[~is_real] = 0
        outer = inner if outside is basis else outside.take(rows, axis=0)
        if (size := rows.shape[1]) == 1:
            kept = 1 + _RIDGE - np.einsum("gsw,gsw->gs", outer, inner)
            block = outer[..., :count] / kept[..., None]
        elif size < width:
            kept = (1 + _RIDGE) * np.eye(size) - outer @ inner.mT
            block = np.linalg.solve(kept, outer[..., :count])
        else:
            kept = (1 + _RIDGE) * np.eye(width) - inner.mT @ outer
            block = outer @ np.linalg.solve(kept, np.eye(width, count)[None])
        solved[rows[is_real]] = block[is_real]
    return solved


def _blocks(clusters: Integers, width: int) -> Iterator[tuple[Integers, Flags]]:
    """Rows in grids of (clusters, size), for clusters of like size, and which are not padding."""
    order, sizes = np.argsort(clusters, kind="stable"), np.bincount(clusters)
    starts, classes = np.cumsum(sizes) - sizes, np.frexp(sizes - 1)[1]
    for size_class in np.flatnonzero(np.bincount(classes)):
        alike = np.flatnonzero(classes == size_class)
        places = np.arange(sizes[alike].max())
        step = max(1, _CELLS_AT_ONCE // (len(places) * width))
        for first in range(0, len(alike), step):
            chosen = alike[first : first + step, None]
            yield order[starts[chosen] + places % sizes[chosen]], places < sizes[chosen]
