"""Fixed effects, taken out exactly and without iteration."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from pyengine.analysis import Floats
from pyengine.regression.panel import Integers, crossed, renumbered


def without_singletons(rows: Integers, factors: Sequence[Integers]) -> Integers:
    """Drop rows that are alone in a fund, year or state: their own effect fits them exactly.

    Dropping one can leave another alone, so this repeats.
    """
    while True:
        is_alone = np.zeros(len(rows), dtype=bool)
        for codes in factors:
            is_alone |= np.bincount(codes[rows])[codes[rows]] == 1
        if not is_alone.any():
            return rows
        rows = rows[~is_alone]


class Effects:
    """The projection off the dummies of some factors (Frisch, Waugh and Lovell).

    Means remove the factor with most levels. The others have few, so they are regressed out,
    and the cost is linear in the number of funds. In a weighted fit, every column that comes in
    or goes out has been multiplied by `roots`, the square roots of the weights.
    """

    def __init__(self, factors: dict[str, Integers], roots: Floats) -> None:
        self.factors, self.roots = factors, roots
        self.count = 0
        """The degrees of freedom that the effects use, less any that are redundant."""
        self.basis: Floats = np.empty((len(roots), 0))
        """Orthonormal columns that span what the smaller factors add to the largest."""
        if not factors:
            return
        self._levels, *smaller = sorted(map(renumbered, factors.values()), key=np.max, reverse=True)
        self._largest = _dummies(self._levels, roots)
        self._sizes = np.bincount(self._levels, roots**2)
        if smaller:
            others = self._demean(
                np.hstack([_dummies(codes, roots).toarray() for codes in smaller])
            )
            values, vectors = np.linalg.eigh(others.T @ others)
            is_free = values > 1e-12 * len(roots)
            self.basis = others @ (vectors[:, is_free] / np.sqrt(values[is_free]))
        self.count = len(self._sizes) + self.basis.shape[1]

    def remove(self, columns: Floats) -> Floats:
        """The residuals of each column of a matrix on the effects."""
        if not self.factors:
            return columns
        within = self._demean(columns)
        return within - self.basis @ (self.basis.T @ within)

    def remove_as_outsiders(self, within: Floats, clusters: Integers) -> Floats:
        """Columns that are free of the effects, centred anew on the rows of other clusters.

        This concerns the largest factor. A level that lies wholly in one cluster stays as it is.
        """
        if not self.factors:
            return within
        cells = crossed(self._levels, clusters)
        if cells.max() == self._levels.max():
            return within
        level = np.zeros(cells.max() + 1, dtype=np.int64)
        level[cells] = self._levels
        outside = self._sizes[level] - np.bincount(cells, self.roots**2)
        outside[np.bincount(level)[level] == 1] = np.inf
        members = _dummies(cells, self.roots)
        return within + members @ (members.T @ within / outside[:, None])

    def absorbing(self, column: Floats) -> list[str]:
        """Of an unweighted column that they absorb: the factor that does so alone, or else all."""
        for name, codes in self.factors.items():
            one_value = np.zeros(codes.max() + 1)
            one_value[codes] = column
            if np.abs(column - one_value[codes]).max() <= 1e-9 * np.abs(column).max():
                return [name]
        return list(self.factors)

    def _demean(self, columns: Floats) -> Floats:
        return columns - self._largest @ (self._largest.T @ columns / self._sizes[:, None])


def _dummies(levels: Integers, values: Floats) -> sparse.csr_array:
    """Of shape (rows, levels), with each row's value in the column of its level."""
    shape = len(levels), levels.max() + 1
    return sparse.csr_array((values, levels, np.arange(len(levels) + 1)), shape=shape)
