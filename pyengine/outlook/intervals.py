"""90% intervals, as wide as the errors of earlier predictions say that they must be.

A prediction's `spread` says how uncertain it is beside others. The quantiles of earlier errors
over their spreads then turn it into bounds (split conformal prediction).
"""

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.markets.yield_curves import Days
from pyengine.outlook.indexes import YEAR, Indexes

TAILS = (0.05, 0.95)
# Typical one-year errors, in logs. They alone set the bounds until there are enough past errors.
RETURN_SPREAD, ASSET_SPREAD, LIABILITY_SPREAD = 0.025, 0.03, 0.035
# Added to a funded ratio before its log is taken: a plan with no assets left is still uncertain.
CUSHION = 0.1
NORMAL_TAILS = (-1.645, 1.645)
FEWEST_ERRORS = 100
# Errors persist, so they grow faster than the square root of time.
AGE_EXPONENT = 0.7
CALIBRATION_YEARS = 10
ERROR_CORRELATION = 0.15  # between two plans on one date
OWN_ERROR_PRIOR = 5  # a plan's own record counts for half once it has this many errors


def return_spread(starts: Days, ends: Days, indexes: Indexes) -> Floats:
    return RETURN_SPREAD * _turbulent_years(starts, ends, indexes) ** AGE_EXPONENT


def funded_ratio_spread(rows: pl.DataFrame, indexes: Indexes) -> Floats:
    """Zero on the day of a report. It grows with the age of the assets and of the liability."""
    as_of = rows["as_of"].to_numpy()
    assets_date = rows["assets_date"].fill_null(rows["as_of"]).to_numpy()
    liability_age = (as_of - rows["liability_date"].to_numpy()) / YEAR
    return np.hypot(
        ASSET_SPREAD * _aged(_turbulent_years(assets_date, as_of, indexes)),
        LIABILITY_SPREAD * _aged(liability_age),
    )


def _aged(years: Floats) -> Floats:
    return np.maximum(np.sqrt(years), years**AGE_EXPONENT)


def _turbulent_years(starts: Days, ends: Days, indexes: Indexes) -> Floats:
    """Half calendar time and half market time: the model misses more in a wild year."""
    return ((ends - starts) / YEAR + indexes.market_years(starts, ends)) / 2


def log_bounds(fund_ids: pl.Series, spreads: Floats, past: pl.DataFrame) -> tuple[Floats, Floats]:
    """How far below and above each prediction its interval ends, in logs.

    `past` has `fund_id`, `fiscal_year` and `score`: a one-year error in logs, over its spread.
    """
    score, year = pl.col("score"), pl.col("fiscal_year")
    past = past.filter(score.is_finite()).filter(year > year.max() - CALIBRATION_YEARS)
    if len(past) < FEWEST_ERRORS or not past["score"].abs().median():
        return NORMAL_TAILS[0] * spreads, NORMAL_TAILS[1] * spreads
    size = (score.abs() / score.abs().median()).clip(upper_bound=5)
    past = past.with_columns(size=size / size.mean())
    total, count = pl.col("size").sum() + OWN_ERROR_PRIOR, pl.len() + OWN_ERROR_PRIOR
    own = past.group_by("fund_id").agg(scale=total / count)
    # Each past error is scaled by the plan's other errors, as the next one will be.
    others = ((total - pl.col("size")) / (count - 1)).over("fund_id")
    low, high = np.quantile(past.select(score / others).to_numpy(), TAILS)
    scale = fund_ids.replace_strict(own["fund_id"], own["scale"], default=1.0).to_numpy()
    return min(low, 0) * scale * spreads, max(high, 0) * scale * spreads


def with_funded_ratio(rows: pl.DataFrame, past: pl.DataFrame, indexes: Indexes) -> pl.DataFrame:
    """Add market assets over the actuarial liability, with its spread and bounds."""
    spread = funded_ratio_spread(rows, indexes)
    low, high = log_bounds(rows["fund_id"], spread, past)
    ratio = pl.col("market_assets_usd") / pl.col("actuarial_liability_usd")
    return rows.with_columns(
        funded_ratio=ratio,
        funded_ratio_low=(ratio + (ratio + CUSHION) * np.expm1(low)).clip(0),
        funded_ratio_high=ratio + (ratio + CUSHION) * np.expm1(high),
        funded_ratio_spread=spread,
        actuarial_funded_ratio=pl.col("actuarial_assets_usd") / pl.col("actuarial_liability_usd"),
    )


def total_bound(name: str) -> pl.Expr:
    """The bound `name` of a group of plans' total funded ratio, from each plan's own."""
    liability = pl.col("actuarial_liability_usd")
    margins = (pl.col(name) - pl.col("funded_ratio")) * liability
    variance = ERROR_CORRELATION * margins.sum() ** 2 + (1 - ERROR_CORRELATION) * (margins**2).sum()
    bound = pl.col("market_assets_usd").sum() + margins.sum().sign() * variance.sqrt()
    return (bound / liability.sum()).alias(name)
