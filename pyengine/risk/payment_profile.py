"""A liability at any rate, from yearly payments that have its duration and convexity.

The payments' present values follow a gamma curve, `t^a exp(bt)`, that ends after a hundred years.
An endless curve would be worth infinitely much at a low enough rate.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from pyengine.analysis import Floats

YEARS = np.arange(100) + 0.5  # payments fall at mid-year
_TERMS = np.array([np.log(YEARS), YEARS])  # what `a` and `b` multiply
_POWERS = np.array([YEARS, YEARS**2])
_LEAST_VARIANCE = 0.5  # years²: all but a single payment, which yearly dates cannot place exactly
_MOST_STEPS = 50
_ROWS_AT_ONCE = 2048  # bounds the memory


class Valuation(NamedTuple):
    factor: Floats  # the liability at the new rate, over that at the old
    duration: Floats  # modified, at the new rate
    convexity: Floats  # likewise


def revalue(
    *,
    duration: Floats | float,
    convexity: Floats | float,
    rate: Floats | float,
    new_rate: Floats | float,
) -> Valuation:
    """Value at `new_rate` the payments that have this modified duration and convexity at `rate`.

    Rates compound annually, and arguments broadcast. A convexity that no positive payments can have
    gives way to the nearest that the curve can. NaN for a missing input or an impossible duration.
    """
    given = np.broadcast_arrays(duration, convexity, rate, new_rate)
    rows = np.column_stack([column.ravel() for column in given])
    blocks = np.split(rows, range(_ROWS_AT_ONCE, len(rows), _ROWS_AT_ONCE))
    with np.errstate(all="ignore"):  # a row that cannot be valued comes out as NaN
        results = np.hstack([_revalue(*block.T) for block in blocks])
    return Valuation(*(result.reshape(given[0].shape) for result in results))


def _revalue(duration: Floats, convexity: Floats, rate: Floats, new_rate: Floats) -> Floats:
    # Weighted by present value, duration is E[t] / (1 + rate), convexity E[t(t + 1)] / (1 + rate)².
    mean = duration * (1 + rate)
    variance = convexity * (1 + rate) ** 2 - mean - mean**2
    widest = (mean - YEARS[0]) * (YEARS[-1] - mean)  # of payments in the first and last years alone
    shares = _fit(mean, variance.clip(_LEAST_VARIANCE, widest / 2))
    values = shares * ((1 + rate) / (1 + new_rate))[:, None] ** YEARS
    total = values.sum(axis=1)
    first, second = ((values * power).sum(axis=1) / total for power in _POWERS)
    return np.array([total, first / (1 + new_rate), (first + second) / (1 + new_rate) ** 2])


def _fit(mean: Floats, variance: Floats) -> Floats:
    """Each year's share of present value, by Newton's method from the endless curve's answer."""
    fitted = np.full((len(mean), len(YEARS)), np.nan)
    rows = np.flatnonzero(variance > 0)
    wanted = np.column_stack([mean, variance + mean**2])[rows]
    exponents = np.column_stack([mean**2 / variance - 1, -mean / variance])[rows]
    products = _POWERS[:, None] * _TERMS
    for _ in range(_MOST_STEPS):
        # einsum, unlike BLAS, gives a row the same last digit whatever rows stand beside it.
        shares = softmax(np.einsum("nj,jt->nt", exponents, _TERMS), axis=1)
        powers, terms = (np.einsum("nt,it->ni", shares, of) for of in (_POWERS, _TERMS))
        slopes = np.einsum("nt,ijt->nij", shares, products) - powers[:, :, None] * terms[:, None]
        is_fitted = (abs(powers / wanted - 1) < 1e-11).all(axis=1)
        fitted[rows[is_fitted]] = shares[is_fitted]
        is_open = ~is_fitted & (abs(np.linalg.det(slopes)) > 0)
        if not is_open.any():
            break
        steps = np.linalg.solve(slopes[is_open], (wanted - powers)[is_open, :, None])[..., 0]
        rows, wanted, exponents = rows[is_open], wanted[is_open], exponents[is_open] + steps
    return fitted
