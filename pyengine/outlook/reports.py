"""All that was known of each plan at each of its reports. No row looks at a later year."""

import polars as pl

from pyengine.analysis import FUND_YEAR
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.outlook.accounting_lines import with_accounting_balances, with_accounting_lines
from pyengine.outlook.cash_flows import GROWTH_OF, with_lasting_flows, with_whole_flows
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
BALANCES = ("market_assets_usd", "actuarial_liability_usd", "actuarial_assets_usd")
HABITS = ("liability_growth", "benefits_growth", "payroll_growth", "unexplained_flow")
# What is known of a plan at a report, and stays known until the next.
CARRIED = (
    *("peer_group", "in_totals", "system", "is_flow_assumed", "has_asset_mismatch", "is_pegged"),
    *("reported_year", "report_date", "assets_date", "return_date", "accounting_date"),
    *("liability_date", "liability_fiscal_year", "discount_rate", "announced_rate"),
    "full_report_date",
    *BALANCES,
    *("normal_cost_share", "benefits_share", "shortfall", "recognition"),
    *(f"usual_{habit}" for habit in HABITS),
)
# What a report says of its own year alone.
OF_THE_YEAR = (
    *("fiscal_year_end", "reported_return", "reported_assets", "reported_liability"),
    *("reported_actuarial_assets", "sound_liability", "sound_actuarial_assets"),
    *("has_jumped", "is_misprint"),
    *("known_assets", "known_liability", "contributions_usd", "benefits_usd"),
    *("liability_growth", "contributions_growth", "benefits_growth", "payroll_growth"),
    *(f"lasting_{flow}" for flow in GROWTH_OF),
)

HABIT_REPORTS = 8
# Assets that jump this far with no flow or return to explain it, and land as far from the
# actuary's figure, belong to a different set of members.
UNSOUND_JUMP = 0.2
# A liability this many times smaller or larger than usual beside the assets is a misprint.
UNSOUND_MULTIPLE = 3
# A plan that stays this close to fully funded passes its gains and losses on to its members.
PEG = 0.04
# Five-year smoothing closes about a quarter of the gap to market value in a year. That belief
# weighs as much as one year with a gap of ten per cent.
TYPICAL_RECOGNITION, RECOGNITION_PRIOR_WEIGHT = 0.25, 0.1**2


def known_at_each_report(
    funds: pl.DataFrame, fund_years: pl.DataFrame, risk_weights: pl.DataFrame, gasb67: pl.DataFrame
) -> pl.DataFrame:
    """One sorted row for each fund-year of each plan that has ever reported a liability.

    `reported_` columns are the year's own. The `CARRIED` amounts are the last sound ones, with the
    dates that they held on.
    """
    weights = weight_matrix(risk_weights).select(
        *FUND_YEAR, pl.col(PRICED_CLASSES).name.suffix("_weight")
    )
    has_liability = positive("actuarial_liability_usd").is_not_null().any().over("fund_id")
    plans = funds.select(
        "fund_id", "peer_group", "in_totals", system=pl.coalesce("system_id", "fund_id")
    )
    return (
        with_accounting_lines(
            fund_years.filter(has_liability).cast({"fiscal_year": pl.Int32}), gasb67
        )
        .pipe(_as_reported)
        .join(plans, on="fund_id")
        .join(weights, on=FUND_YEAR, how="left")
        .sort(FUND_YEAR)
        .pipe(with_whole_flows)
        .pipe(_with_sound_amounts)
        .pipe(with_accounting_balances)
        .pipe(_with_balances)
        .pipe(with_lasting_flows)
        .pipe(_with_habits)
        .select(*FUND_YEAR, *CARRIED, *OF_THE_YEAR, *WEIGHT_COLUMNS)
    )


def _as_reported(fund_years: pl.DataFrame) -> pl.DataFrame:
    is_fresh = ~pl.col("is_actuarial_stale").fill_null(False)
    liability = pl.when(is_fresh).then(positive("actuarial_liability_usd"))
    return fund_years.with_columns(
        reported_liability=liability,
        reported_assets=positive("market_assets_usd"),
        reported_actuarial_assets=pl.when(is_fresh).then("actuarial_assets_usd"),
        reported_return="investment_return",
        payroll_usd=pl.when(is_fresh).then(positive("payroll_usd")),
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
    has_assets = pl.col("known_assets").is_not_null()
    return rows.with_columns(
        market_assets_usd=last_known(pl.col("known_assets")),
        assets_date=at_last("known_assets", year_end),
        reported_year=pl.col("fiscal_year"),
        return_date=at_last("reported_return", year_end),
        announced_rate=last_known(pl.coalesce("discount_rate", "accounting_rate")),
        has_asset_mismatch=at_last("sound_assets", pl.col("is_scope_matched")).fill_null(False),
        actuarial_liability_usd=last_known(pl.col("sound_liability")),
        liability_date=at_last("sound_liability", year_end),
        liability_fiscal_year=at_last("sound_liability", pl.col("fiscal_year")),
        discount_rate=at_last("sound_liability", rate).fill_null(last_known(rate)),
        actuarial_assets_usd=last_known(pl.col("sound_actuarial_assets")),
        full_report_date=at_last("sound_liability", pl.when(has_assets).then(year_end)),
        accounting_date=at_last("known_liability", year_end),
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
    distance = (smoothed / pl.col("sound_liability") - 1).abs()
    furthest = distance.rolling_max(HABIT_REPORTS).over("fund_id", distance.is_null())
    is_pegged = (last_known(furthest) < PEG).fill_null(False)
    return rows.with_columns(
        liability_growth=growth("sound_liability"),
        gap=(pl.col("sound_assets") - expected) / smoothed,
        closed=(smoothed - expected) / smoothed,
    ).with_columns(
        *(
            recent_median(pl.col(name), reports=HABIT_REPORTS).alias(f"usual_{name}")
            for name in HABITS
        ),
        is_pegged=is_pegged,
        recognition=recognition.clip(0.1, 1),
    )
