"""The covariance of annual log returns, from series of mixed frequency (Pennacchi and Rastad)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import combinations_with_replacement

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats
from pyengine.markets.stand_ins import STAND_INS

FEWEST_OBSERVATIONS = 10


@dataclass(frozen=True)
class Covariance:
    names: tuple[str, ...]
    matrix: Floats

    def select(self, names: Sequence[str]) -> "Covariance":
        index = [self.names.index(name) for name in names]
        return Covariance(tuple(names), self.matrix[np.ix_(index, index)])

    @property
    def volatilities(self) -> Floats:
        return np.sqrt(np.diag(self.matrix))

    @property
    def correlations(self) -> Floats:
        """NaN for a series that does not vary."""
        scale = np.outer(self.volatilities, self.volatilities)
        return self.matrix / np.where(scale > 0, scale, np.nan)

    @staticmethod
    def from_table(covariances: pl.DataFrame) -> "Covariance":
        rows = covariances.sort("series_a", "series_b")
        names = tuple(rows["series_a"].unique(maintain_order=True))
        return Covariance(names, rows["covariance"].to_numpy().reshape(len(names), len(names)))


@dataclass(frozen=True)
class Estimate(Covariance):
    """A covariance with the annual mean log returns, and how it was arrived at."""

    means: Floats
    observation_counts: Floats
    is_quarterly: tuple[bool, ...]
    stand_in_shares: Floats
    is_repaired: bool


def nearest_correlation(matrix: Floats) -> Floats:
    """The nearest positive semi-definite matrix with a unit diagonal (Higham 2002).

    Repairing the correlations, and not the covariances, leaves every volatility as estimated.
    """
    nearest, correction = matrix.copy(), np.zeros_like(matrix)
    for _ in range(1000):
        values, vectors = np.linalg.eigh(nearest - correction)
        definite = (vectors * np.maximum(values, 0)) @ vectors.T
        correction += definite - nearest
        nearest = definite.copy()
        np.fill_diagonal(nearest, 1)
        if np.abs(nearest - definite).max() < 1e-12:
            break
    scale = np.sqrt(np.diag(definite))
    return (definite + definite.T) / 2 / np.outer(scale, scale)


def _by_month(rows: pl.DataFrame, months: NDArray[np.int64]) -> Floats:
    values = np.full(len(months), np.nan)
    at = rows["period_end"].to_numpy().astype("datetime64[M]").astype(int)
    values[np.searchsorted(months, at)] = rows["log_return"].to_numpy()
    return values


def estimate_covariance(
    market_returns: pl.DataFrame, *, names: Sequence[str], start: date, end: date | None
) -> Estimate:
    """Annualised moments of log returns over the whole months and quarters from start to end.

    Each pair uses the periods that both have; a pair with a quarterly series uses quarters. A
    stand-in gains its class's specific variance, in proportion to the periods that it covers.
    """
    length = pl.when(frequency="quarterly").then(pl.lit("-3mo")).otherwise(pl.lit("-1mo"))
    rows = market_returns.filter(
        pl.col("frequency").is_in(["monthly", "quarterly"]),
        # A series by fiscal quarter counts through the calendar quarters that its days make up.
        (pl.col("frequency") == "monthly") | (pl.col("period_end").dt.month() % 3 == 0),
        pl.col("series").is_in(names),
        ~pl.col("is_bridged"),
        pl.col("period_end").dt.offset_by("1d").dt.offset_by(length) >= start,
        pl.col("period_end") <= (end or date.max),
    ).with_columns(log_return=pl.col("total_return").log1p())
    ends = rows["period_end"].to_numpy().astype("datetime64[M]").astype(int)
    months = np.arange(ends.min(initial=0) // 3 * 3, ends.max(initial=0) // 3 * 3 + 3)

    own, by_quarter, is_quarterly, stand_in_shares = [], [], [], []
    for name in names:
        series = rows.filter(series=name)
        quarters = series.filter(frequency="quarterly")
        is_quarterly.append(not quarters.is_empty())
        series = quarters if is_quarterly[-1] else series
        values = _by_month(series, months).reshape(-1, 3)
        by_quarter.append(values[:, 2] if is_quarterly[-1] else values.sum(axis=1))
        own.append(by_quarter[-1] if is_quarterly[-1] else values.ravel())
        stand_in_shares.append(series["is_stand_in"].sum() / max(len(series), 1))

    correlation, counts = np.eye(len(names)), np.zeros((len(names), len(names)))
    for a, b in combinations_with_replacement(range(len(names)), 2):
        returns = by_quarter if is_quarterly[a] or is_quarterly[b] else own
        pair = np.array([returns[a], returns[b]])
        pair = pair[:, np.isfinite(pair).all(axis=0)]
        counts[a, b] = counts[b, a] = pair.shape[1]
        if pair.shape[1] < FEWEST_OBSERVATIONS:
            raise ValueError(
                f"{names[a]} and {names[b]} share only {pair.shape[1]} periods from {start} to "
                f"{end or 'the latest month'}, and a covariance needs {FEWEST_OBSERVATIONS}. "
                'Load longer series, or in [covariance] widen the window or set source = "paper".'
            )
        if a != b and np.ptp(pair, axis=1).all():
            correlation[a, b] = correlation[b, a] = np.corrcoef(pair)[0, 1]

    per_year = np.where(is_quarterly, 4, 12)
    volatility = np.array([np.nanstd(returns, ddof=1) for returns in own]) * np.sqrt(per_year)
    is_repaired = bool(np.linalg.eigvalsh(correlation)[0] < -1e-10)
    if is_repaired:
        correlation = nearest_correlation(correlation)
    specific = np.array([STAND_INS[n].specific_volatility if n in STAND_INS else 0 for n in names])
    return Estimate(
        names=tuple(names),
        matrix=correlation * np.outer(volatility, volatility)
        + np.diag(specific**2 * stand_in_shares),
        means=np.array([np.nanmean(returns) for returns in own]) * per_year,
        observation_counts=counts,
        is_quarterly=tuple(is_quarterly),
        stand_in_shares=np.array(stand_in_shares),
        is_repaired=is_repaired,
    )
