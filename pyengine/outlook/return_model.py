"""Each plan's loadings on the market series, learnt from the returns that plans have reported.

Three layers add up: the plan's allocation, a correction that all plans share, and one of its own.
Both corrections are ridge regressions, so with few reports the allocation alone remains.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy.linalg import solve
from scipy.sparse import csr_array, vstack

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.yield_curves import Days
from pyengine.outlook.indexes import SERIES, Indexes, mix, portfolio_return
from pyengine.outlook.look_back import WELL_REPORTED
from pyengine.outlook.miss_parts import IN_PART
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
PRIVATE_PENALTY = 0.2  # the same, for the period's miss in private assets
HALF_LIFE_YEARS = 4
OUTLIER = 0.01  # a larger miss counts by its size and not its square (Huber)
REWEIGHTINGS = 3


# Each class's loadings on `SERIES`, with nothing fitted.
BY_CLASS = np.array([AS_REPORTED.get(name, mix(**{name: 1})) for name in PRICED_CLASSES])


@dataclass(frozen=True)
class ReturnHistory:
    """Reported returns, each with the weights that opened its year and that year's markets."""

    rows: pl.DataFrame  # whose they are, with their weights
    fiscal_years: NDArray[np.int64]
    starts: Days
    ends: Days
    weights: Floats
    markets: Floats
    returns: Floats
    reliability: Floats
    """How much each tells of other plans. Plans that share a portfolio count as one."""

    @classmethod
    def from_years(cls, years: pl.DataFrame, indexes: Indexes) -> Self:
        rows = years.drop_nulls(["reported_return", WEIGHT_COLUMNS[0]])
        sharing = pl.len().over("system", "fiscal_year", pl.col("reported_return").round(3))
        starts = rows["fiscal_year_end"].dt.offset_by("-1y").to_numpy()
        ends, held = rows["fiscal_year_end"].to_numpy(), rows[WEIGHT_COLUMNS].to_numpy()
        markets = indexes.returns(starts, ends)
        needed = np.abs(held @ BY_CLASS) + np.abs(TILTS).sum(axis=0)
        history = cls(
            rows=rows.select("fund_id", "peer_group", "fiscal_year_end", *WEIGHT_COLUMNS),
            fiscal_years=rows["fiscal_year"].to_numpy(),
            starts=starts,
            ends=ends,
            weights=held,
            markets=np.nan_to_num(markets),
            returns=rows["reported_return"].to_numpy(),
            reliability=rows.select(pl.col("reliability") / sharing).to_series().to_numpy(),
        )
        return history.where(np.isfinite(portfolio_return(needed, markets)))

    def where(self, is_kept: NDArray[np.bool_]) -> Self:
        return type(self)(
            **{
                name: value.filter(is_kept) if name == "rows" else value[is_kept]
                for name, value in vars(self).items()
            }
        )


def plan_numbers(fund_ids: pl.Series, among: pl.Series) -> NDArray[np.int64]:
    """Each fund's position in `among`, or one past the last where it has none."""
    numbers = fund_ids.replace_strict(among, np.arange(len(among)), default=len(among))
    return numbers.cast(pl.Int64).to_numpy()


@dataclass(frozen=True)
class ReturnModel:
    by_class: Floats  # (classes, `SERIES`)
    fund_ids: pl.Series
    own: Floats  # (funds and one row of zeros, `SERIES`)

    @classmethod
    def fit(cls, history: ReturnHistory) -> Self:
        fund_ids = history.rows["fund_id"].unique().sort()
        if fund_ids.is_empty():
            return cls(BY_CLASS, fund_ids, np.zeros((1, len(SERIES))))
        allocated = portfolio_return(history.weights @ BY_CLASS, history.markets)
        # Age counts from the last well reported year, so that one early report ages no other.
        years, counts = np.unique(history.fiscal_years, return_counts=True)
        age = years[counts >= WELL_REPORTED * counts.max()].max() - history.fiscal_years
        recency, tilts = 0.5 ** (age.clip(0) / HALF_LIFE_YEARS), history.markets @ TILTS.T
        shared, misses = _shared_tilts(history, tilts, history.returns - allocated, recency)
        numbers = plan_numbers(history.rows["fund_id"], fund_ids)
        own = _own_tilts(numbers, tilts[:, :OWN_TILTS], misses, recency, plan_count=len(fund_ids))
        return cls(BY_CLASS + IN_SLEEVE @ shared @ TILTS, fund_ids, own @ TILTS[:OWN_TILTS])

    def loadings(self, plans: pl.DataFrame) -> Floats:
        """Loadings (plans, `SERIES`) that predict the returns that `plans` will report."""
        own = self.own[plan_numbers(plans["fund_id"], self.fund_ids)]
        return plans[WEIGHT_COLUMNS].to_numpy() @ self.by_class + own


def _huber(misses: Floats, threshold: float = OUTLIER) -> Floats:
    return threshold / np.maximum(np.abs(misses), threshold)


def _shared_tilts(
    history: ReturnHistory, tilts: Floats, outcome: Floats, recency: Floats
) -> tuple[Floats, Floats]:
    """Coefficients (sleeves, tilts) beside two random effects for each period, and the misses."""
    terms = ((history.weights @ IN_SLEEVE)[:, :, None] * tilts[:, None]).reshape(len(tilts), -1)
    # A year that ends on 1 July belongs with those that end on 30 June.
    _, period = np.unique((history.ends - 7).astype("datetime64[M]"), return_inverse=True)
    rows = np.arange(len(period))
    in_period = csr_array((np.ones(len(period)), (period, rows)))
    by_private = csr_array((history.weights @ IN_PART[:, 0], (period, rows)))
    effects = vstack([in_period, by_private]).tocsr()
    mean_recency = (in_period @ recency) / in_period.sum(axis=1)
    penalties = np.r_[
        np.full(terms.shape[1], SHARED_PENALTY),
        np.outer([REPORTS_A_PERIOD, PRIVATE_PENALTY], mean_recency).ravel(),
    ]
    weight = recency * history.reliability
    for _ in range(1 + REWEIGHTINGS):
        weighted = terms * weight[:, None]
        cross = effects @ weighted
        squares = np.block(
            [[weighted.T @ terms, cross.T], [cross, (effects * weight @ effects.T).toarray()]]
        )
        totals = np.r_[weighted.T @ outcome, effects @ (weight * outcome)]
        solved = solve(squares + np.diag(penalties), totals, assume_a="pos")
        coefficients, shared = np.split(solved, [terms.shape[1]])
        misses = outcome - terms @ coefficients - shared @ effects
        weight = recency * history.reliability * _huber(misses)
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
    return coefficients
