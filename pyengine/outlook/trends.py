"""How fast each plan's flows and liability will grow: its own habits, blended with all plans'."""

import numpy as np
import polars as pl

TREND_YEARS = 5
# These stand until enough plans have reported two years running.
TYPICAL_GROWTH = {"contributions_growth": 0.04, "benefits_growth": 0.05, "payroll_growth": 0.03}
FEWEST_REPORTS = 30
RUN_OFF_PAYOUT = 0.12  # benefits over liability, in a plan of pensioners alone
OWN_SHARE = 0.4  # of a plan's own habit, the part that is expected to last


def with_trends(plans: pl.DataFrame, reports: pl.DataFrame) -> pl.DataFrame:
    """Set the yearly rates that `roll_forward` needs, from the last five years of `reports`.

    `liability_drift` is growth beyond interest, normal cost and benefits: pay and lives that
    outrun their assumptions. `unexplained_flow` is what the reported return and flows leave out of
    the change in assets, such as the fees of a plan that reports its return gross.
    """
    is_recent = pl.col("fiscal_year") > pl.col("fiscal_year").max() - TREND_YEARS

    def median(value: pl.Expr, default: float) -> float:
        values = reports.select(value.filter(is_recent)).to_series().drop_nulls().to_numpy()
        return float(np.median(values)) if len(values) >= FEWEST_REPORTS else default

    def bounded(habit: pl.Expr, limit: float) -> pl.Expr:
        return OWN_SHARE * habit.clip(-limit, limit).fill_null(0)

    growth = {name: median(pl.col(name), typical) for name, typical in TYPICAL_GROWTH.items()}
    rate = pl.col("discount_rate")
    accrual = pl.col("normal_cost_usd") * (1 + growth["payroll_growth"])
    payout = pl.col("benefits_usd") * (1 + growth["benefits_growth"])
    rolled = rate + (accrual - payout) * (1 + rate).sqrt() / pl.col("actuarial_liability_usd")
    own_drift = bounded(pl.col("usual_liability_growth") - rolled, 0.05)
    surprise = pl.col("liability_growth") - (rolled + own_drift).shift().over("fund_id")
    own_benefits = bounded(pl.col("usual_benefits_growth") - growth["benefits_growth"], 0.08)
    # Benefits cannot outgrow the liability for long in a plan that is running off.
    payout_ratio = pl.col("benefits_usd") / pl.col("actuarial_liability_usd")
    headroom = (RUN_OFF_PAYOUT / payout_ratio - 1).clip(0) / TREND_YEARS
    fastest = (rolled + own_drift + headroom).clip(-0.9)
    return plans.with_columns(
        contributions_growth=growth["contributions_growth"],
        payroll_growth=growth["payroll_growth"],
        benefits_growth=pl.min_horizontal(growth["benefits_growth"] + own_benefits, fastest),
        liability_drift=own_drift + median(surprise, 0.0),
        unexplained_flow=bounded(pl.col("usual_unexplained_flow"), 0.03),
    )
