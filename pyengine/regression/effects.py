"""Fixed effects, taken out exactly and without iteration."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from pyengine.analysis import Floats
from pyengine.regression.panel import Integers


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
    and the cost is linear in the number of funds.
    """

    def __init__(self, factors: dict[str, Integers]) -> None:
        self.factors = factors
        dummies = sorted(map(_dummies, factors.values()), key=lambda matrix: -matrix.shape[1])
        self.count = 0
        """The degrees of freedom that the effects use, less any that are redundant."""
        if not dummies:
            return
        self._largest, *others = dummies
        row_count, self.count = self._largest.shape
        self._sizes = self._largest.sum(axis=0)[:, None]
        self._others = sparse.hstack(others or [sparse.csr_array((row_count, 0))], format="csr")
        overlap = (self._largest.T @ self._others).toarray()
        gram = (self._others.T @ self._others).toarray() - overlap.T @ (overlap / self._sizes)
        values, vectors = np.linalg.eigh(gram)
        is_free = values > 1e-12 * row_count
        self._inverse = vectors[:, is_free] / values[is_free] @ vectors[:, is_free].T
        self.count += int(is_free.sum())

    def remove(self, columns: Floats) -> Floats:
        """The residuals of each column of a matrix on the effects."""
        if not self.factors:
            return columns
        within = self._demean(columns)
        return within - self._demean(self._others @ (self._inverse @ (self._others.T @ within)))

    def absorbing(self, column: Floats) -> list[str]:
        """Of a column that the effects absorb: the factor that does so alone, or else all."""
        for name, codes in self.factors.items():
            one_value = np.zeros(codes.max() + 1)
            one_value[codes] = column
            if np.abs(column - one_value[codes]).max() <= 1e-9 * np.abs(column).max():
                return [name]
        return list(self.factors)

    def _demean(self, columns: Floats) -> Floats:
        return columns - self._largest @ (self._largest.T @ columns / self._sizes)


def _dummies(codes: Integers) -> sparse.csr_array:
    levels = np.cumsum(np.bincount(codes) > 0)[codes] - 1
    return sparse.csr_array((np.ones(len(codes)), levels, np.arange(len(codes) + 1)))
