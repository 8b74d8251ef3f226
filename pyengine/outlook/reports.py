"""All that was known of each plan at each of its reports. No row looks at a later year."""

import polars as pl

from pyengine.analysis import FUND_YEAR
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.outlook.cash_flows import with_lasting_flows
from pyengine.outlook.look_back import (
    growth,
    last_known,
    positive,
    recent_median,
    sum_so_far,
    year_before,
)
from pyengine.weights import weight_matrix

WEIGHT_COLUMNS = [f"{name}_weight" for name in PRICED_CLASSES]
FLAGS = ("is_allocation_assumed", "is_flow_assumed", "has_asset_mismatch")

HABIT_REPORTS = 8
# Assets that jump this far with no flow or return to explain it, and land as far from the
# actuary's figure, belong to a different set of members.
UNSOUND_JUMP = 0.2
# A liability this many times smaller or larger than usual beside the assets is a misprint.
UNSOUND_MULTIPLE = 3
# Five-year smoothing closes about a quarter of the gap to market value in a year. That belief
# weighs as much as one year with a gap of ten per cent.
TYPICAL_RECOGNITION, RECOGNITION_PRIOR_WEIGHT = 0.25, 0.1**2


def known_at_each_report(
    funds: pl.DataFrame, fund_years: pl.DataFrame, risk_weights: pl.DataFrame
) -> pl.DataFrame:
    """One sorted row a fund-year, from a plan's first liability on.

    `reported_` columns are the year's own. Every other amount is the last sound one, with the
    date that it held on, so that each can be rolled forward from there.
    """
    weights = weight_matrix(risk_weights).select(
        *FUND_YEAR, pl.col(PRICED_CLASSES).name.suffix("_weight")
    )
    return (
        _as_reported(fund_years)
        .filter(pl.col("reported_liability").is_not_null().any().over("fund_id"))
        .join(funds.select("fund_id", "peer_group"), on="fund_id")
        .join(weights, on=FUND_YEAR, how="left")
        .sort(FUND_YEAR)
        .pipe(_with_sound_amounts)
        .pipe(_with_balances)
        .pipe(with_lasting_flows)
        .pipe(_with_habits)
        .with_columns(last_known(pl.col(WEIGHT_COLUMNS)))
        .drop_nulls("actuarial_liability_usd")
        .pipe(_with_peers_weights)
    )


def _as_reported(fund_years: pl.DataFrame) -> pl.DataFrame:
    is_fresh = ~pl.col("is_actuarial_stale").fill_null(False)
    liability = pl.when(is_fresh).then(positive("actuarial_liability_usd"))
    in_parts = pl.col("employer_contributions_usd") + pl.col("employee_contributions_usd")
    return fund_years.with_columns(
        reported_liability=liability,
        reported_assets=positive("market_assets_usd"),
        reported_actuarial_assets=pl.when(liability.is_not_null()).then("actuarial_assets_usd"),
        reported_return="investment_return",
        payroll_usd=pl.when(is_fresh).then(positive("payroll_usd")),
        # All that leaves the fund, refunds and running costs too, must be funded.
        benefits_usd=pl.coalesce(positive("deductions_usd"), positive("benefits_usd")),
        contributions_usd=pl.coalesce("contributions_usd", in_parts),
    )


def _with_sound_amounts(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `sound_` amounts: those reported, less any that would be a false start."""
    assets, earned = pl.col("reported_assets"), 1 + pl.col("reported_return")
    opening, jump = year_before(assets), pl.col("unexplained_flow")
    implied_flow = (assets - opening * earned) / earned.sqrt()
    net_flow = pl.col("contributions_usd") - pl.col("benefits_usd")
    away = (assets / pl.col("reported_actuarial_assets") - 1) * jump.sign()
    ratio = assets / pl.col("reported_liability")
    multiple = ratio / recent_median(ratio, reports=HABIT_REPORTS)
    has_jumped = ((jump.abs() > UNSOUND_JUMP) & (away > UNSOUND_JUMP)).fill_null(False)
    is_misprint = ~multiple.is_between(1 / UNSOUND_MULTIPLE, UNSOUND_MULTIPLE).fill_null(True)
    # A plan's assets can dwindle, so a low ratio is blamed on a liability only if that leapt.
    is_misprint &= (multiple > 1) | (growth("reported_liability") > 1).fill_null(False)
    is_misprint &= ~has_jumped
    return (
        rows.with_columns(net_flow=net_flow, unexplained_flow=(implied_flow - net_flow) / opening)
        .with_columns(has_jumped=has_jumped, is_misprint=is_misprint)
        .with_columns(
            pl.when(~pl.col("has_jumped")).then(
                pl.col("contributions_usd", "benefits_usd", "employee_contributions_usd")
            ),
            sound_assets=pl.when(~pl.col("has_jumped")).then(assets),
            sound_liability=pl.when(~pl.col("is_misprint")).then("reported_liability"),
            sound_actuarial_assets=pl.when(~pl.col("is_misprint")).then(
                "reported_actuarial_assets"
            ),
        )
    )


def _with_balances(rows: pl.DataFrame) -> pl.DataFrame:
    def at_last(report: str, value: pl.Expr) -> pl.Expr:
        return last_known(pl.when(pl.col(report).is_not_null()).then(value))

    rate, year_end = pl.col("discount_rate").forward_fill(), pl.col("fiscal_year_end")
    return rows.with_columns(
        market_assets_usd=last_known(pl.col("sound_assets")),
        assets_date=at_last("sound_assets", year_end),
        has_asset_mismatch=at_last("sound_assets", pl.col("is_scope_matched")).fill_null(False),
        actuarial_liability_usd=last_known(pl.col("sound_liability")),
        liability_date=at_last("sound_liability", year_end),
        liability_fiscal_year=at_last("sound_liability", pl.col("fiscal_year")),
        discount_rate=at_last("sound_liability", rate).fill_null(last_known(rate)),
        actuarial_assets_usd=last_known(pl.col("sound_actuarial_assets")),
        actuarial_assets_date=at_last("sound_actuarial_assets", year_end),
    ).with_columns(report_date=pl.min_horizontal("assets_date", "liability_date"))


def _with_habits(rows: pl.DataFrame) -> pl.DataFrame:
    """How the plan's own figures have tended to move.

    `recognition` is the share of the gap to market value that its actuarial assets close in a year.
    """
    interest, smoothed = 1 + pl.col("discount_rate"), positive("sound_actuarial_assets")
    expected = year_before(smoothed * interest) + pl.col("net_flow") * interest.sqrt()
    gap, closed = pl.col("gap"), pl.col("closed")
    recognition = (sum_so_far(gap * closed) + RECOGNITION_PRIOR_WEIGHT * TYPICAL_RECOGNITION) / (
        sum_so_far(gap**2) + RECOGNITION_PRIOR_WEIGHT
    )
    return rows.with_columns(
        liability_growth=growth("sound_liability"),
        gap=(pl.col("sound_assets") - expected) / smoothed,
        closed=(smoothed - expected) / smoothed,
    ).with_columns(
        recent_median(
            pl.col("liability_growth", "benefits_growth", "unexplained_flow"), reports=HABIT_REPORTS
        ).name.prefix("usual_"),
        recognition=recognition.clip(0.1, 1),
    )


def _with_peers_weights(rows: pl.DataFrame) -> pl.DataFrame:
    """A plan that has never reported an allocation takes that year's mean of its peers."""
    peers = ["peer_group", "fiscal_year"]
    means = rows.group_by(peers).agg(pl.col(WEIGHT_COLUMNS).mean().round(9))
    return rows.join(means, on=peers, suffix="_of_peers", maintain_order="left").with_columns(
        *(pl.coalesce(name, f"{name}_of_peers") for name in WEIGHT_COLUMNS),
        is_allocation_assumed=pl.col(WEIGHT_COLUMNS[0]).is_null(),
    )
