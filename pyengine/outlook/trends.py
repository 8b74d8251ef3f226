"""How fast each plan's flows and liability grow in a year: by its habits, and like its peers."""

import numpy as np
import polars as pl

from pyengine.outlook.look_back import year_before
from pyengine.outlook.peers import PEERS, by_gaps, gap, of_the_year, typical, weight_of_the_year

# These stand until enough plans have reported two years running.
TYPICAL_GROWTH = {"contributions_growth": 0.04, "benefits_growth": 0.05, "payroll_growth": 0.03}
# Flows keep their recent pace. Assumptions are revised in waves, so their memory is longer.
FLOW_YEARS, DRIFT_YEARS = 5, 15
RUN_OFF_PAYOUT = 0.12  # benefits over liability, in a plan of pensioners alone
OWN_SHARE = 0.4  # of a plan's own habit, the part that is expected to last
# A larger step in a year is a change of scope or a misprint, and must not sway a mean.
LARGEST_SURPRISE, LARGEST_RATE_CHANGE, LARGEST_FLOW_STEP = 0.15, 0.015, 0.3
TYPICAL_DURATION = 12
GAP_KEPT = 0.85  # of a plan's distance from its peers, after a year
FIRST_YEAR_SHARE = 0.5  # of what those distances add to the mean, the part that the median shows
LIABILITY_GAPS = ["rate_gap", "funding_gap", "payout_gap", "payroll_gap"]


def with_trends(years: pl.DataFrame) -> pl.DataFrame:
    """Set the rates by which each of these plan-years is rolled, were it not reported.

    Assumptions are revised, and sponsors pay extra, in rare and large steps. So the year after a
    report is likeliest to bring the median surprise, but a run of years adds up to the mean.
    """
    rows = years.with_columns(
        typical(pl.col(name), np.median, years, years=FLOW_YEARS, default=default).alias(
            f"typical_{name}"
        )
        for name, default in TYPICAL_GROWTH.items()
    )
    return rows.pipe(_as_the_year_opens).pipe(_with_flow_growth).pipe(_with_drift)


def _as_the_year_opens(rows: pl.DataFrame) -> pl.DataFrame:
    """What the last report says of the year: its distances from peers, and its `rolled` growth."""
    rate, liability = pl.col("discount_rate"), pl.col("actuarial_liability_usd")
    accrual = pl.col("normal_cost_share") * (1 + pl.col("typical_payroll_growth"))
    payout = pl.col("benefits_share") * (1 + pl.col("typical_benefits_growth"))
    rolled = rate + (accrual - payout) * (1 + rate).sqrt()
    age = pl.col("fiscal_year") - pl.col("liability_fiscal_year")
    above_peers = gap(rate, LARGEST_RATE_CHANGE).clip(0)  # high rates are cut; low ones seldom rise
    own = {
        "own_drift": OWN_SHARE * gap(pl.col("usual_liability_growth") - rolled, 0.05),
        "own_benefits": OWN_SHARE
        * (pl.col("usual_benefits_growth") - pl.col("typical_benefits_growth")).clip(-0.08, 0.08),
        # What the reported return and flows leave out, such as the fees of a gross return.
        "unexplained_flow": OWN_SHARE * pl.col("usual_unexplained_flow").clip(-0.03, 0.03),
        "rate_gap": (above_peers - above_peers.mean().over(PEERS)) * GAP_KEPT**age,
        "funding_gap": gap(pl.col("market_assets_usd") / liability, 0.5) * GAP_KEPT**age,
        "payout_gap": gap(pl.col("benefits_share"), 0.05),
        "payroll_gap": gap(pl.col("usual_payroll_growth"), 0.05) * GAP_KEPT**age,
        "shortfall_gap": gap(pl.col("shortfall"), 1) * GAP_KEPT**age,
    }
    return rows.with_columns(**own).with_columns(
        year_before(pl.col(*own)).fill_null(0),
        opening_rate=year_before(pl.col("announced_rate")),
        rolled=year_before(rolled + pl.col("own_drift").fill_null(0)),
        headroom=year_before((RUN_OFF_PAYOUT / pl.col("benefits_share") - 1).clip(0) / FLOW_YEARS),
        is_first=(year_before(age) == 0).fill_null(False),
    )


def _with_flow_growth(rows: pl.DataFrame) -> pl.DataFrame:
    """Replace the reported growth of flows by the expected. `extra_paid` is for one-offs."""

    def excess(name: str) -> pl.Expr:
        step = pl.col(name) - pl.col(f"typical_{name}")
        return step.clip(-LARGEST_FLOW_STEP, LARGEST_FLOW_STEP)

    def growth(name: str) -> pl.Expr:
        return pl.col(f"typical_{name}") + of_the_year(excess(name), rows, years=FLOW_YEARS)

    def later(value: pl.Expr) -> pl.Expr:
        mean = typical(value, np.mean, rows, years=FLOW_YEARS)
        return pl.when("is_first").then(0.0).otherwise(mean)

    paid = excess("contributions_growth")
    one_off = (pl.col("contributions_usd") / pl.col("lasting_contributions_usd") - 1).fill_nan(None)
    # Benefits cannot outgrow the liability for long in a plan that is running off.
    fastest = (pl.col("rolled") + pl.col("headroom")).clip(-0.9)
    return rows.with_columns(
        contributions_growth=growth("contributions_growth")
        + later(paid)
        + by_gaps(paid, ["shortfall_gap"], rows),
        extra_paid=later(one_off.clip(0, 2)),
        payroll_growth=growth("payroll_growth"),
        benefits_growth=pl.min_horizontal(
            growth("benefits_growth") + pl.col("own_benefits"), fastest
        ),
    )


def _with_drift(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `liability_drift`: growth beyond interest, normal cost and benefits.

    It comes of pay and lives that outrun their assumptions, and of the discount rate's
    `rate_change`. `told_drift` is the part that rests on reports of the year itself: peers'
    valuations, or a new rate that the plan has announced.
    """
    growth = pl.col("liability_growth")
    step = pl.when(growth.is_not_null()).then(pl.col("discount_rate") - pl.col("opening_rate"))
    rows = rows.with_columns(
        surprise=(growth - pl.col("rolled")).clip(-LARGEST_SURPRISE, LARGEST_SURPRISE),
        rate_step=step.clip(-LARGEST_RATE_CHANGE, LARGEST_RATE_CHANGE),
    )

    def expected(value: pl.Expr) -> pl.Expr:
        by_distance = by_gaps(value.clip(-0.08, 0.08), LIABILITY_GAPS, rows)
        median, mean = (typical(value, of, rows, years=DRIFT_YEARS) for of in (np.median, np.mean))
        first = median + FIRST_YEAR_SHARE * by_distance
        return pl.when("is_first").then(first).otherwise(mean + by_distance)

    surprise, rate_step = pl.col("surprise"), pl.col("rate_step")
    usual_change = expected(rate_step) + of_the_year(rate_step, rows, years=DRIFT_YEARS)
    announced = pl.col("announced_rate") - year_before(pl.col("announced_rate"))
    rows = rows.with_columns(usual_change=usual_change).with_columns(
        rate_change=pl.when(announced != 0).then(announced).otherwise("usual_change"),
        peers_drift=of_the_year(surprise, rows, years=DRIFT_YEARS),
    )
    told = pl.col("peers_drift") - TYPICAL_DURATION * (
        pl.col("rate_change") - pl.col("usual_change")
    )
    unvalued_change = (
        pl.when(pl.col("sound_liability").is_null()).then("rate_change").otherwise(0.0)
    )
    return rows.with_columns(
        told_drift=told,
        liability_drift=pl.col("own_drift") + expected(surprise) + told,
        peers_weight=weight_of_the_year(surprise),
        rate_moved=unvalued_change.cum_sum().over("fund_id", "liability_fiscal_year"),
    )
