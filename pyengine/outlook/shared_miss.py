"""What the market model misses for all plans at once, by quarter and by part of the portfolio.

It is a Gaussian state-space model, solved as one linear system.
Every kind of evidence is a noisy reading of a weighted sum of these misses, in log returns.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy.linalg import block_diag, cholesky, solve_triangular

from pyengine.analysis import Floats
from pyengine.markets.observed import month_end
from pyengine.markets.yield_curves import Days
from pyengine.outlook.indexes import distinct
from pyengine.outlook.miss_parts import Parts

OUTLIER = 0.015  # a return that is further off counts by its size and not its square (Huber)


@dataclass(frozen=True)
class Spans:
    """Portfolios, each held from a start to an end."""

    exposures: Floats  # (spans, parts)
    starts: Days
    ends: Days


@dataclass(frozen=True)
class Readings:
    """One source's view of the miss over some spans."""

    source: str  # as an estimate names it
    bears_on: pl.Expr  # which plans
    spans: Spans
    misses: Floats
    noise: Floats  # a covariance matrix
    published: Days


@dataclass(frozen=True)
class SharedMiss:
    """The estimate from plans' returns, and what each later reading adds to it.

    Readings are taken in the order of publication, so the estimate on any day is a running sum.
    """

    quarter_ends: Days
    mean: Floats  # (parts, quarters)
    root: Floats  # (parts, quarters, any): its covariance is root root'
    gains: Floats  # (parts, quarters, readings)
    surprises: Floats
    published: Days

    @classmethod
    def fit(
        cls,
        returns: Spans,
        misses: Floats,
        deviations: Floats,
        readings: Sequence[Readings],
        *,
        parts: Parts,
        first: np.datetime64,
        last: np.datetime64,
    ) -> Self:
        """`misses` are those of plans' reported returns, each with its own standard deviation."""
        first_month, last_month = (day.astype("datetime64[M]").astype(int) for day in (first, last))
        months = np.arange(first_month // 3 * 3 - 1, last_month + 3, 3)
        grid = month_end(months.astype("datetime64[M]"))
        prior = parts.prior_root(len(grid) - 1)
        mean, root = _given_returns(grid, prior, returns, misses, deviations)

        published = np.concatenate(
            [np.array([], "datetime64[D]"), *(r.published for r in readings)]
        )
        order = np.argsort(published, kind="stable")
        gains, surprises = np.zeros((len(mean), 0)), np.zeros(0)
        if len(order):
            design = np.vstack([_design(grid, reading.spans) for reading in readings])[order]
            seen = np.concatenate([reading.misses for reading in readings])[order]
            noise = block_diag(*(reading.noise for reading in readings))[np.ix_(order, order)]
            loaded = design @ root
            lower = cholesky(loaded @ loaded.T + noise, lower=True)
            gains = root @ solve_triangular(lower, loaded, lower=True).T
            surprises = solve_triangular(lower, seen - design @ mean, lower=True)
        shape = (returns.exposures.shape[1], len(grid) - 1)
        return cls(
            grid,
            mean.reshape(shape),
            root.reshape(*shape, len(mean)),
            gains.reshape(*shape, len(order)),
            surprises,
            published[order],
        )

    def expected(self, spans: Spans, *, known_on: Days) -> Floats:
        overlaps, is_known, period = self._periods(spans, known_on)
        later = np.einsum("spr,pr->ps", overlaps @ self.gains, is_known * self.surprises)
        return (spans.exposures * (overlaps @ self.mean.T + later)[period]).sum(axis=1)

    def variance(self, spans: Spans, *, known_on: Days) -> Floats:
        overlaps, is_known, period = self._periods(spans, known_on)
        before, learnt = (
            factor.transpose(1, 0, 2) @ factor.transpose(1, 2, 0)
            for factor in (overlaps @ self.root, overlaps @ self.gains * is_known)
        )
        exposures = spans.exposures
        return np.einsum("ns,nst,nt->n", exposures, (before - learnt)[period], exposures).clip(0)

    def _periods(
        self, spans: Spans, known_on: Days
    ) -> tuple[Floats, NDArray[np.bool_], NDArray[np.int64]]:
        first, period = distinct(spans.starts, spans.ends, known_on)
        overlaps = _overlaps(self.quarter_ends, spans.starts[first], spans.ends[first])
        return overlaps, self.published <= known_on[first, None], period


def _overlaps(quarter_ends: Days, starts: Days, ends: Days) -> Floats:
    """The share of each quarter that lies in each period."""
    first, last = quarter_ends[:-1], quarter_ends[1:]
    return (ends[:, None].clip(first, last) - starts[:, None].clip(first, last)) / (last - first)


def _design(grid: Days, spans: Spans) -> Floats:
    by_part = spans.exposures[:, :, None] * _overlaps(grid, spans.starts, spans.ends)[:, None]
    return by_part.reshape(len(by_part), by_part.shape[1] * by_part.shape[2])


def _given_returns(
    grid: Days, prior: Floats, returns: Spans, misses: Floats, deviations: Floats
) -> tuple[Floats, Floats]:
    """The mean and root of the misses. Plans share few periods, so sums are taken by period."""
    first, period = distinct(returns.starts, returns.ends)
    overlaps = _overlaps(grid, returns.starts[first], returns.ends[first])
    exposures = returns.exposures
    parts, size = exposures.shape[1], len(prior)
    unexplained = np.zeros(len(misses))
    for _ in range(3):
        weighted = exposures * (deviations**-2 / np.maximum(unexplained / OUTLIER, 1))[:, None]
        squares = np.zeros((len(first), parts, parts))
        np.add.at(squares, period, weighted[:, :, None] * exposures[:, None])
        information = np.einsum("pst,pq,pr->sqtr", squares, overlaps, overlaps, optimize=True)
        lower = cholesky(
            np.eye(size) + prior.T @ information.reshape(size, size) @ prior, lower=True
        )
        root = solve_triangular(lower, prior.T, lower=True).T
        mean = root @ (root.T @ ((weighted * misses[:, None]).T @ overlaps[period]).ravel())
        fitted = (exposures * (overlaps @ mean.reshape(parts, -1).T)[period]).sum(axis=1)
        unexplained = np.abs(misses - fitted)
    return mean, root
