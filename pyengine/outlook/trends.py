"""How fast each plan's flows and liability will grow: its own habits, blended with its peers'."""

from collections.abc import Callable

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.outlook.look_back import year_before

TREND_YEARS = 5
# These stand until enough plans have reported two years running.
TYPICAL_GROWTH = {"contributions_growth": 0.04, "benefits_growth": 0.05, "payroll_growth": 0.03}
FEWEST_REPORTS = 30
RUN_OFF_PAYOUT = 0.12  # benefits over liability, in a plan of pensioners alone
OWN_SHARE = 0.4  # of a plan's own habit, the part that is expected to last
# A larger step in a year is a change of scope or a misprint, and must not sway a mean.
LARGEST_SURPRISE, LARGEST_RATE_CHANGE = 0.15, 0.015


def with_trends(plans: pl.DataFrame, reports: pl.DataFrame) -> pl.DataFrame:
    """Set the yearly rates that `roll_forward` needs, from the last five years of `reports`.

    `liability_drift` is growth beyond interest, normal cost and benefits: pay and lives that
    outrun their assumptions. Assumptions are revised in rare, large steps, so one year is likeliest
    to bring the median surprise, but a run of years adds up to the mean: that is `later_drift`, and
    `later_rate_change` is the change of discount rate that comes with it.
    `unexplained_flow` is what the reported return and flows leave out of the change in assets,
    such as the fees of a plan that reports its return gross.
    """
    group, year = pl.col("peer_group"), pl.col("fiscal_year")
    is_recent = year > year.max().over(group) - TREND_YEARS

    def of_peers(statistic: Callable[[Floats], float], value: pl.Expr, default: float) -> pl.Expr:
        recent = reports.select(group, value=pl.when(is_recent).then(value)).drop_nulls()
        found = {
            name: float(statistic(rows["value"].to_numpy()))
            for (name,), rows in recent.partition_by("peer_group", as_dict=True).items()
            if len(rows) >= FEWEST_REPORTS
        }
        return group.replace_strict(found, default=default, return_dtype=pl.Float64)

    def bounded(habit: pl.Expr, limit: float) -> pl.Expr:
        return OWN_SHARE * habit.clip(-limit, limit).fill_null(0)

    growth = {
        name: of_peers(np.median, pl.col(name), typical) for name, typical in TYPICAL_GROWTH.items()
    }
    rate = pl.col("discount_rate")
    accrual = pl.col("normal_cost_usd") * (1 + growth["payroll_growth"])
    payout = pl.col("benefits_usd") * (1 + growth["benefits_growth"])
    rolled = rate + (accrual - payout) * (1 + rate).sqrt() / pl.col("actuarial_liability_usd")
    own_drift = bounded(pl.col("usual_liability_growth") - rolled, 0.05)
    surprise = pl.col("liability_growth") - (rolled + own_drift).shift().over("fund_id")
    surprise = surprise.clip(-LARGEST_SURPRISE, LARGEST_SURPRISE)
    rate_step = (rate - year_before(rate)).clip(-LARGEST_RATE_CHANGE, LARGEST_RATE_CHANGE)
    rate_change = pl.when(pl.col("liability_growth").is_not_null()).then(rate_step)
    own_benefits = bounded(pl.col("usual_benefits_growth") - growth["benefits_growth"], 0.08)
    # Benefits cannot outgrow the liability for long in a plan that is running off.
    payout_ratio = pl.col("benefits_usd") / pl.col("actuarial_liability_usd")
    headroom = (RUN_OFF_PAYOUT / payout_ratio - 1).clip(0) / TREND_YEARS
    fastest = (rolled + own_drift + headroom).clip(-0.9)
    return plans.with_columns(
        contributions_growth=growth["contributions_growth"],
        payroll_growth=growth["payroll_growth"],
        benefits_growth=pl.min_horizontal(growth["benefits_growth"] + own_benefits, fastest),
        liability_drift=own_drift + of_peers(np.median, surprise, 0.0),
        later_drift=own_drift + of_peers(np.mean, surprise, 0.0),
        later_rate_change=of_peers(np.mean, rate_change, 0.0),
        unexplained_flow=bounded(pl.col("usual_unexplained_flow"), 0.03),
    )
