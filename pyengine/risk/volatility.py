"""The volatility of portfolios and liabilities, from the daily returns of the year to a date."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats
from pyengine.markets.compounding import LONGEST_CLOSURE
from pyengine.markets.yield_curves import MATURITIES, Days, yield_at
from pyengine.risk.category_indexes import class_returns, loading_matrix

TRADING_DAYS = 250
FEWEST_DAYS = 240  # a whole year has more, even the one that held September 2001


@dataclass(frozen=True)
class RiskModel:
    """The category indexes' daily returns, and the variance that they leave unexplained.

    Weights have shape (portfolios, PRICED_CLASSES), with a date in `ends` for each portfolio.
    Results are annual, and NaN where the year to that date is not wholly covered.
    """

    days: Days
    class_returns: Floats
    residual_variance: float

    @classmethod
    def from_tables(cls, market_returns: pl.DataFrame, category_loadings: pl.DataFrame) -> Self:
        series, loadings = loading_matrix(category_loadings, "risk_loading")
        daily = (
            market_returns.filter(pl.col("series").is_in(series), frequency="daily")
            .pivot("series", on_columns=series, index="period_end", values="total_return")
            .sort("period_end")
        )
        returns = class_returns(daily.select(series).to_numpy(), loadings)
        residual_variance = category_loadings["residual_volatility"][0] ** 2
        return cls(daily["period_end"].to_numpy(), returns, residual_variance)

    def variance_parts(self, weights: Floats, ends: pl.Series) -> Floats:
        """Each class's weight times its covariance with the portfolio; lastly, the residual."""
        parts = self._moments(weights, self.class_returns, weights, self.class_returns, ends)
        return np.column_stack([parts, np.full(len(parts), self.residual_variance)])

    def volatility(self, weights: Floats, ends: pl.Series) -> Floats:
        return np.sqrt(self.variance_parts(weights, ends).sum(axis=1))

    def liability_risk(
        self,
        weights: Floats,
        ends: pl.Series,
        *,
        durations: Floats,
        maturities: Floats,
        yield_curves: pl.DataFrame,
    ) -> tuple[Floats, Floats]:
        """Each liability's volatility, and its covariance with its portfolio.

        A liability's daily return is minus its duration times the change in the Treasury yield
        at the maturity that discounts it.
        """
        yields = yield_at(
            yield_curves, curve="nominal", dates=self.days[:, None], maturities=MATURITIES
        )
        changes = np.diff(yields, axis=0, prepend=np.nan)
        shares = [np.interp(maturities, MATURITIES, row) for row in np.eye(len(MATURITIES))]
        exposures = -durations[:, None] * np.column_stack(shares)
        variance = self._moments(exposures, changes, exposures, changes, ends).sum(axis=1)
        covariance = self._moments(weights, self.class_returns, exposures, changes, ends)
        return np.sqrt(variance), covariance.sum(axis=1)

    def _moments(
        self, left: Floats, left_daily: Floats, right: Floats, right_daily: Floats, ends: pl.Series
    ) -> Floats:
        """250 x the mean product of each `left` position with the whole `right` one.

        A gap in a daily series spoils only the positions that hold it.
        """
        moments = np.full(left.shape, np.nan)
        for rows, window in self._windows(ends):
            a, b = left_daily[window], right_daily[window]
            products = TRADING_DAYS * np.nan_to_num(b).T @ np.nan_to_num(a) / len(a)
            has_gap = _holds_gap(left[rows], a) | _holds_gap(right[rows], b)
            moments[rows] = np.where(has_gap, np.nan, left[rows] * (right[rows] @ products))
        return moments

    def _windows(self, ends: pl.Series) -> list[tuple[list[int], slice]]:
        """For each covered date in `ends`: the rows that share it, and the days of its year."""
        dates = ends.to_frame("end").with_row_index().drop_nulls().group_by("end").agg("index")
        end, start = dates["end"].to_numpy(), dates["end"].dt.offset_by("-1y").to_numpy()
        firsts, lasts = np.searchsorted(self.days, [start, end], side="right")
        return [
            (rows, slice(first, last))
            for rows, day, first, last in zip(
                dates["index"].to_list(), end, firsts, lasts, strict=True
            )
            if last - first >= FEWEST_DAYS and day - self.days[last - 1] <= LONGEST_CLOSURE
        ]


def _holds_gap(positions: Floats, daily: Floats) -> NDArray[np.bool_]:
    return (positions != 0) @ np.isnan(daily).any(axis=0, keepdims=True).T
