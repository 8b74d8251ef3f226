"""90% intervals, as wide as the errors of earlier predictions say that they must be.

A prediction's `spread` says how uncertain it is beside others. The quantiles of earlier errors
over their spreads then turn it into bounds (split conformal prediction).
"""

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.markets.yield_curves import Days
from pyengine.outlook.estimator import Estimator
from pyengine.outlook.indexes import YEAR

TAILS = (0.05, 0.95)
# Typical one-year errors of one plan, in logs: of its return, and of its assets through its flows
# and of its liability. With the shared miss they set the bounds until there are enough past errors.
RETURN_SPREAD, FLOW_SPREAD, LIABILITY_SPREAD = 0.02, 0.015, 0.035
# Added to a funded ratio before its log is taken: a plan with no assets left is still uncertain.
CUSHION = 0.1
NORMAL_TAILS = (-1.645, 1.645)
FEWEST_ERRORS = 100
# Errors persist, so they grow faster than the square root of time.
AGE_EXPONENT = 0.7
CALIBRATION_YEARS = 10
LIABILITY_CORRELATION = 0.1  # between two plans' errors on one date
OWN_ERROR_PRIOR = 5  # a plan's own record counts for half once it has this many errors


def return_spread(rows: pl.DataFrame, starts: Days, ends: Days, estimator: Estimator) -> Floats:
    return np.sqrt(sum(_return_variances(rows, starts, ends, estimator)))


def _return_variances(
    rows: pl.DataFrame, starts: Days, ends: Days, estimator: Estimator
) -> tuple[Floats, Floats]:
    """The plan's own, and that which it shares. The model misses more in a wild year."""
    years = (ends - starts) / YEAR
    wildness = (1 + estimator.indexes.market_years(starts, ends) / np.maximum(years, 1e-9)) / 2
    own = (RETURN_SPREAD * _aged(years)) ** 2
    scale = wildness ** (2 * AGE_EXPONENT)
    return own * scale, estimator.shared_variance(rows, starts, ends) * scale


def with_spreads(rows: pl.DataFrame, estimator: Estimator) -> pl.DataFrame:
    """Add `funded_ratio_spread`, which is zero on the day of a report, and its `shared_part`."""
    as_of = rows["as_of"].to_numpy()

    def age(name: str) -> Floats:
        return (as_of - rows[name].fill_null(rows["as_of"]).to_numpy()) / YEAR

    unreported = np.round(rows["unreported_years"].to_numpy() * 365.25).astype("timedelta64[D]")
    own, shared = _return_variances(rows, as_of - unreported, as_of, estimator)
    # A GASB 67 line leaves a quarter of the time since the valuation in doubt.
    liability_age = 0.75 * age("accounting_date") + 0.25 * age("liability_date")
    liability = (LIABILITY_SPREAD * _aged(liability_age)) ** 2
    variance = own + shared + (FLOW_SPREAD * _aged(age("assets_date"))) ** 2 + liability
    return rows.with_columns(
        funded_ratio_spread=np.sqrt(variance),
        shared_part=(shared + LIABILITY_CORRELATION * liability) / np.maximum(variance, 1e-30),
    )


def _aged(years: Floats) -> Floats:
    return np.maximum(np.sqrt(years), years**AGE_EXPONENT)


def log_bounds(
    fund_ids: pl.Series, spreads: Floats, past: pl.DataFrame, measure: str
) -> tuple[Floats, Floats]:
    """How far below and above each prediction its interval ends, in logs.

    `past` has `fund_id`, `fiscal_year` and `measure`: a one-year error in logs, over its spread.
    """
    score, year = pl.col("score"), pl.col("fiscal_year")
    past = (
        past.rename({measure: "score"})
        .filter(score.is_finite())
        .filter(year > year.max() - CALIBRATION_YEARS)
    )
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


def with_funded_ratio(rows: pl.DataFrame, past: pl.DataFrame, estimator: Estimator) -> pl.DataFrame:
    """Add market assets over the actuarial liability, with its spread and bounds."""
    rows = with_spreads(rows, estimator)
    low, high = log_bounds(rows["fund_id"], rows["funded_ratio_spread"].to_numpy(), past, "ratio")
    ratio = pl.col("market_assets_usd") / pl.col("actuarial_liability_usd")
    return rows.with_columns(
        funded_ratio=ratio,
        funded_ratio_low=(ratio + (ratio + CUSHION) * np.expm1(low)).clip(0),
        funded_ratio_high=ratio + (ratio + CUSHION) * np.expm1(high),
        actuarial_funded_ratio=pl.col("actuarial_assets_usd") / pl.col("actuarial_liability_usd"),
    )


def total_bound(name: str) -> pl.Expr:
    """The bound `name` of a group of plans' total funded ratio, from each plan's own."""
    liability = pl.col("actuarial_liability_usd")
    margins = (pl.col(name) - pl.col("funded_ratio")) * liability
    shared = pl.col("shared_part")
    variance = (margins * shared.sqrt()).sum() ** 2 + (margins**2 * (1 - shared)).sum()
    bound = pl.col("market_assets_usd").sum() + margins.sum().sign() * variance.sqrt()
    return (bound / liability.sum()).alias(name)
