"""Each plan's loadings on the market series, learnt from the returns that plans have reported.

Three layers add up: the plan's allocation, a correction that all plans share, and one of its own.
Both corrections are ridge regressions, so with few reports the allocation alone remains.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy.sparse import csr_array

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.outlook.indexes import Indexes, mix, portfolio_return
from pyengine.outlook.reports import WEIGHT_COLUMNS

# Appraised values follow the world's stock markets, in three equal steps over a year.
APPRAISAL = mix(us_equity=1, equity_quarter_before=1, equity_year_before=1) / 3 + mix(
    non_us_equity=0.3, us_equity=-0.3, cash=-1
)
# What plans report for the classes whose stand-ins are priced daily, but whose holdings are not.
AS_REPORTED = {
    "real_estate": mix(cash=1) + 0.5 * APPRAISAL,
    "private_equity": mix(cash=1) + 0.9 * APPRAISAL,
    "other_alternatives": mix(cash=1) + 0.5 * APPRAISAL,
    # Plans file timber, energy partnerships and other real assets here too.
    "commodities": mix(commodities=0.3, cash=0.7) + 0.3 * APPRAISAL,
}

# Long-short positions, by which a plan may differ from its allocation. The first four it may hold
# on its own account.
TILTS = np.array(
    [
        mix(us_equity=0.65, non_us_equity=0.35, cash=-1),
        mix(us_equity=1, non_us_equity=-1),
        mix(equity_quarter_before=1, us_equity=-1),
        mix(years=0.1),  # scaled to be as large as the others
        mix(equity_year_before=1, us_equity=-1),
        mix(us_bonds=1, cash=-1),
        mix(small_minus_big=1),
        mix(high_minus_low=1),
        mix(emerging_less_developed=1),
    ]
)
OWN_TILTS = 4
# The shared correction may differ by these parts of a portfolio.
SLEEVES = (
    PRICED_CLASSES,
    ("us_equity", "non_us_equity"),
    ("us_bonds", "non_us_bonds", "risky_bonds", "tips"),
    ("real_estate",),
    ("private_equity",),
    ("hedge_funds",),
    ("commodities",),
    ("other_alternatives", "other"),
)
IN_SLEEVE = np.array([[name in sleeve for sleeve in SLEEVES] for name in PRICED_CLASSES])

SHARED_PENALTY, OWN_PENALTY = 0.3, 0.07
# Plans that report for the same twelve months miss together. Allowing for that counts them as
# about this many independent reports of that period's markets, however many they are.
REPORTS_A_PERIOD = 10
HALF_LIFE_YEARS = 4
OUTLIER = 0.01  # a larger miss counts by its size and not its square (Huber)
REWEIGHTINGS = 3


def allocation_loadings(weights: Floats, indexes: Indexes) -> Floats:
    """Loadings (plans, `SERIES`) with nothing fitted. A user's own series is trusted as it is."""
    assumed = {
        name: mixed for name, mixed in AS_REPORTED.items() if name not in indexes.users_classes
    }
    return weights @ np.array([assumed.get(name, mix(**{name: 1})) for name in PRICED_CLASSES])


@dataclass(frozen=True)
class ReturnHistory:
    """Reported returns, each with the weights that opened its year and that year's markets."""

    fund_ids: pl.Series
    fiscal_years: NDArray[np.int64]
    months: NDArray[np.datetime64]
    weights: Floats
    markets: Floats
    returns: Floats

    @classmethod
    def from_reports(cls, reports: pl.DataFrame, indexes: Indexes) -> Self:
        weights = pl.col(WEIGHT_COLUMNS)
        rows = reports.with_columns(weights.shift().over("fund_id").fill_null(weights))
        ends, held = rows["fiscal_year_end"], rows[WEIGHT_COLUMNS].to_numpy()
        markets = indexes.returns(ends.dt.offset_by("-1y").to_numpy(), ends.to_numpy())
        needed = np.abs(allocation_loadings(held, indexes)) + np.abs(TILTS).sum(axis=0)
        returns = rows["reported_return"].to_numpy()
        history = cls(
            fund_ids=rows["fund_id"],
            fiscal_years=rows["fiscal_year"].to_numpy(),
            # A year that ends on 1 July belongs with those that end on 30 June.
            months=(ends.to_numpy() - 7).astype("datetime64[M]"),
            weights=held,
            markets=np.nan_to_num(markets),
            returns=returns,
        )
        return history.where(np.isfinite(returns + portfolio_return(needed, markets)))

    def where(self, is_kept: NDArray[np.bool_]) -> Self:
        arrays = {name: value[is_kept] for name, value in vars(self).items() if name != "fund_ids"}
        return type(self)(fund_ids=self.fund_ids.filter(is_kept), **arrays)

    def plan_numbers(self, fund_ids: pl.Series) -> NDArray[np.int64]:
        """Each return's position in `fund_ids`, or one past the last where it has none."""
        count = len(fund_ids)
        numbers = self.fund_ids.replace_strict(fund_ids, np.arange(count), default=count)
        return numbers.cast(pl.Int64).to_numpy()


def fitted_loadings(plans: pl.DataFrame, history: ReturnHistory, indexes: Indexes) -> Floats:
    """Loadings (plans, `SERIES`) that predict the returns that `plans` will report."""
    weights = plans[WEIGHT_COLUMNS].to_numpy()
    loadings = allocation_loadings(weights, indexes)
    if not len(history.returns):
        return loadings
    allocated = portfolio_return(allocation_loadings(history.weights, indexes), history.markets)
    recency = 0.5 ** ((history.fiscal_years.max() - history.fiscal_years) / HALF_LIFE_YEARS)
    tilts = history.markets @ TILTS.T
    shared, misses = _shared_tilts(history, tilts, history.returns - allocated, recency)
    numbers = history.plan_numbers(plans["fund_id"])
    own = _own_tilts(numbers, tilts[:, :OWN_TILTS], misses, recency, plan_count=len(plans))
    return loadings + weights @ IN_SLEEVE @ shared @ TILTS + own @ TILTS[:OWN_TILTS]


def _huber(misses: Floats, threshold: float = OUTLIER) -> Floats:
    return threshold / np.maximum(np.abs(misses), threshold)


def _shared_tilts(
    history: ReturnHistory, tilts: Floats, outcome: Floats, recency: Floats
) -> tuple[Floats, Floats]:
    """Coefficients (sleeves, tilts) beside a random effect for each period, and the misses."""
    terms = ((history.weights @ IN_SLEEVE)[:, :, None] * tilts[:, None]).reshape(len(tilts), -1)
    _, period = np.unique(history.months, return_inverse=True)
    in_period = csr_array((np.ones(len(period)), (period, np.arange(len(period)))))
    period_penalty = REPORTS_A_PERIOD * (in_period @ recency) / in_period.sum(axis=1)
    weight = recency
    for _ in range(1 + REWEIGHTINGS):
        weighted = terms * weight[:, None]
        # The period effects are solved out, which leaves a system as small as the terms.
        totals, mass = in_period @ weighted, in_period @ weight + period_penalty
        coefficients = np.linalg.solve(
            weighted.T @ terms - totals.T / mass @ totals + SHARED_PENALTY * np.eye(terms.shape[1]),
            weighted.T @ outcome - totals.T / mass @ (in_period @ (weight * outcome)),
        )
        misses = outcome - terms @ coefficients
        misses -= (in_period @ (weight * misses) / mass)[period]
        weight = recency * _huber(misses)
    return coefficients.reshape(len(SLEEVES), len(TILTS)), misses


def _own_tilts(
    plan: NDArray[np.int64], tilts: Floats, outcome: Floats, recency: Floats, *, plan_count: int
) -> Floats:
    """Coefficients (plans, tilts): one small regression a plan, all solved at once."""
    size, rows = tilts.shape[1], np.arange(len(plan))
    squares = (tilts[:, :, None] * tilts[:, None]).reshape(len(plan), -1)
    # The first misses still hold the plan's own tilts, so more of them are ordinary.
    weight = recency * _huber(outcome, 2 * OUTLIER)
    for _ in range(2):
        by_plan = csr_array((weight, (plan, rows)), shape=(plan_count + 1, len(plan)))
        coefficients = np.linalg.solve(
            (by_plan @ squares).reshape(-1, size, size) + OWN_PENALTY * np.eye(size),
            (by_plan @ (tilts * outcome[:, None]))[..., None],
        )[..., 0]
        weight = recency * _huber(outcome - (tilts * coefficients[plan]).sum(axis=1))
    return coefficients[:plan_count]
