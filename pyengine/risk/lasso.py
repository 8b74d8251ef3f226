"""Post-LASSO with non-negative coefficients, shrunk towards a prior, cross-validated by group.

Everything works on cross-products, so the cost does not grow with the number of observations.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import nnls

from pyengine.analysis import Floats

# Penalties to try, as shares of the smallest at which nothing is selected.
PENALTY_SHARES = np.geomspace(1, 1e-3, 19)
NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Fit:
    coefficients: Floats
    is_selected: NDArray[np.bool_]
    penalty: float


def minimise_nonnegative(gram: Floats, gains: Floats) -> Floats:
    """For each row g of `gains`, the x >= 0 that minimises x'Gx / 2 - g'x. G may be singular.

    The dual is a least-distance problem, which one non-negative least squares solves exactly.
    Coordinate descent would crawl here, because the terms are nearly collinear.
    """
    scale = np.trace(gram)
    if scale == 0:
        return np.zeros_like(gains)
    eigenvalues, eigenvectors = np.linalg.eigh(gram / scale)
    root = (eigenvectors * np.sqrt(eigenvalues.clip(0))).T
    target = np.append(np.zeros(len(root)), 1.0)
    duals = np.array([nnls(np.vstack([root, gain]), target)[0] for gain in gains / scale])
    return duals / (1 - (duals * gains / scale).sum(axis=1, keepdims=True))


def lasso_path(
    gram: Floats, moments: Floats, *, penalties: Floats, may_fall: NDArray[np.bool_]
) -> Floats:
    """For each penalty, the b that minimises b'Gb / 2 - m'b + penalty * sum(|b|).

    G is X'X / n and m is X'y / n. Only the terms in `may_fall` can be negative.
    """
    rises = np.eye(len(moments))
    varies = gram.diagonal() > 0
    moves = np.vstack([rises[varies], -rises[varies & may_fall]])
    gains = moves @ moments - penalties[:, None]
    return minimise_nonnegative(moves @ gram @ moves.T, gains) @ moves


def post_lasso_path(
    gram: Floats, moments: Floats, *, prior: Floats, penalties: Floats
) -> list[Fit]:
    """The LASSO picks the terms that leave their prior, and least squares refits those."""
    changes = lasso_path(gram, moments - gram @ prior, penalties=penalties, may_fall=prior > 0)
    fits: list[Fit] = []
    for penalty, is_selected in zip(penalties, np.abs(changes) > NEGLIGIBLE, strict=True):
        if not fits or (is_selected != fits[-1].is_selected).any():
            coefficients = np.where(is_selected, 0.0, prior)
            unexplained = (moments - gram @ coefficients)[None, is_selected]
            coefficients[is_selected] = minimise_nonnegative(
                gram[is_selected][:, is_selected], unexplained
            )[0]
        fits.append(Fit(coefficients, is_selected, penalty))
    return fits


def cross_validated_post_lasso(
    terms: Floats, outcome: Floats, *, prior: Floats, groups: Floats, folds: int, seed: int
) -> Fit:
    """Fit at the largest penalty that predicts unseen groups within a standard error of the best.

    A group is never split between folds, and each counts equally however many rows it has.
    """
    data = np.column_stack([terms, outcome])
    labels, sizes = np.unique(groups, return_counts=True)
    products = np.array([rows.T @ rows for rows in (data[groups == label] for label in labels)])
    fold_of = np.random.default_rng(seed).permutation(len(sizes)) % folds
    first_move = np.abs(terms.T @ (outcome - terms @ prior)).max() / len(outcome)

    def path(is_used: NDArray[np.bool_]) -> list[Fit]:
        mean = products[is_used].sum(axis=0) / sizes[is_used].sum()
        return post_lasso_path(
            mean[:-1, :-1], mean[:-1, -1], prior=prior, penalties=first_move * PENALTY_SHARES
        )

    errors = np.empty((len(sizes), len(PENALTY_SHARES)))
    for fold in np.unique(fold_of):
        is_held_out = fold_of == fold
        misses = np.array([np.append(fit.coefficients, -1) for fit in path(~is_held_out)])
        squares = (misses @ products[is_held_out] * misses).sum(axis=-1)
        errors[is_held_out] = squares / sizes[is_held_out, None]
    excess = errors - errors[:, [errors.mean(axis=0).argmin()]]
    is_as_good = excess.mean(axis=0) <= excess.std(axis=0, ddof=1) / np.sqrt(len(sizes))
    return path(sizes > 0)[is_as_good.argmax()]
