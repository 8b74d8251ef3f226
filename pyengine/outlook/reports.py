"""All that was known of each plan at each of its reports. No row looks at a later year."""

import polars as pl

from pyengine.analysis import FUND_YEAR
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.weights import weight_matrix

WEIGHT_COLUMNS = [f"{name}_weight" for name in PRICED_CLASSES]
FLOWS = ("contributions_usd", "benefits_usd", "normal_cost_usd")

# For a plan that has never reported a flow: a typical US public plan's, as a share of liability.
TYPICAL_FLOWS = {"contributions_usd": 0.04, "benefits_usd": 0.055, "normal_cost_usd": 0.018}
TYPICAL_EMPLOYEE_SHARE = 0.5  # of the normal cost
# A flow this many times above or below the recent median is a one-off, such as a pension bond.
ONE_OFF = 1.5
TREND_YEARS = 5
# Five-year smoothing closes about a quarter of the gap to market value in a year. That belief
# weighs as much as one year with a gap of ten per cent.
TYPICAL_RECOGNITION, RECOGNITION_PRIOR_WEIGHT = 0.25, 0.1**2

_YEAR_END = pl.col("fiscal_year_end")


def known_at_each_report(
    funds: pl.DataFrame, fund_years: pl.DataFrame, risk_weights: pl.DataFrame
) -> pl.DataFrame:
    """One sorted row a fund-year, from a plan's first liability on.

    `reported_` columns are the year's own. Every other amount is the last one known, with the
    date that it held on, so that each can be rolled forward from there.
    """
    is_fresh = ~pl.col("is_actuarial_stale").fill_null(False)
    liability = pl.when(is_fresh).then(_positive("actuarial_liability_usd"))
    weights = weight_matrix(risk_weights).select(
        *FUND_YEAR, pl.col(PRICED_CLASSES).name.suffix("_weight")
    )
    rows = (
        fund_years.with_columns(
            reported_liability=liability,
            reported_assets=_positive("market_assets_usd"),
            reported_actuarial_assets=pl.when(liability.is_not_null()).then("actuarial_assets_usd"),
            reported_return="investment_return",
            payroll_usd=pl.when(is_fresh).then(_positive("payroll_usd")),
            # All that leaves the fund, refunds and running costs too, must be funded.
            benefits_usd=pl.coalesce(_positive("deductions_usd"), _positive("benefits_usd")),
            contributions_usd=pl.coalesce(
                "contributions_usd",
                pl.col("employer_contributions_usd") + pl.col("employee_contributions_usd"),
            ),
        )
        .filter(pl.col("reported_liability").is_not_null().any().over("fund_id"))
        .join(funds.select("fund_id", "peer_group"), on="fund_id")
        .join(weights, on=FUND_YEAR, how="left")
        .sort(FUND_YEAR)
        .pipe(_with_balances)
        .pipe(_with_growth)
        .pipe(_with_flows)
        .filter(pl.col("actuarial_liability_usd").is_not_null())
    )
    return rows.pipe(_with_weights).pipe(_with_habits)


def _with_balances(rows: pl.DataFrame) -> pl.DataFrame:
    def at_last(report: str, value: pl.Expr) -> pl.Expr:
        return _last(pl.when(pl.col(report).is_not_null()).then(value))

    rate = pl.col("discount_rate").forward_fill()
    rows = rows.with_columns(
        market_assets_usd=_last(pl.col("reported_assets")),
        assets_date=at_last("reported_assets", _YEAR_END),
        actuarial_liability_usd=_last(pl.col("reported_liability")),
        liability_date=at_last("reported_liability", _YEAR_END),
        liability_fiscal_year=at_last("reported_liability", pl.col("fiscal_year")),
        discount_rate=at_last("reported_liability", rate).fill_null(_last(rate)),
        actuarial_assets_usd=_last(pl.col("reported_actuarial_assets")),
        actuarial_assets_date=at_last("reported_actuarial_assets", _YEAR_END),
    )
    return rows.with_columns(report_date=pl.min_horizontal("assets_date", "liability_date"))


def _with_growth(rows: pl.DataFrame) -> pl.DataFrame:
    """The year's own changes, before any gap is filled."""

    def growth(name: str) -> pl.Expr:
        return _positive(name) / _year_before(_positive(name)) - 1

    return rows.with_columns(
        liability_growth=growth("reported_liability"),
        contributions_growth=growth("contributions_usd"),
        benefits_growth=growth("benefits_usd"),
        payroll_growth=growth("payroll_usd"),
        reported_net_flow=pl.col("contributions_usd") - pl.col("benefits_usd"),
    )


def _with_flows(rows: pl.DataFrame) -> pl.DataFrame:
    """Yearly flows as of this report. One that is not reported has grown with the liability."""
    liability = pl.col("actuarial_liability_usd")

    def usual(name: str) -> pl.Expr:
        flow = pl.col(name)
        median = flow.rolling_median(3, min_samples=1).over("fund_id")
        is_one_off = (flow > ONE_OFF * median) | (flow < median / ONE_OFF)
        return pl.when(is_one_off).then(median).otherwise(flow)

    reported = ["contributions_usd", "benefits_usd", "payroll_usd", "employee_contributions_usd"]
    cost_rate = pl.coalesce(
        "normal_cost_rate",
        pl.col("employer_normal_cost_rate") + pl.col("employee_normal_cost_rate"),
    )
    return (
        rows.with_columns(usual(name).alias(name) for name in reported)
        .with_columns(_last(pl.col(reported) / liability) * liability)
        .with_columns(normal_cost_usd=_last(cost_rate) * pl.col("payroll_usd"))
        .with_columns(
            *(pl.col(name).fill_null(share * liability) for name, share in TYPICAL_FLOWS.items()),
            is_flow_assumed=pl.any_horizontal(pl.col(FLOWS).is_null()),
        )
        .with_columns(
            pl.col("employee_contributions_usd").fill_null(
                TYPICAL_EMPLOYEE_SHARE * pl.col("normal_cost_usd")
            )
        )
    )


def _with_weights(rows: pl.DataFrame) -> pl.DataFrame:
    """The last allocation reported; failing that, the latest mean of the plan's peers."""
    weights = pl.col(WEIGHT_COLUMNS)
    rows = rows.with_columns(_last(weights))
    peers = rows.group_by("peer_group", "fiscal_year").agg(weights.mean().round(9))
    return rows.join(
        peers, on=["peer_group", "fiscal_year"], suffix="_of_peers", maintain_order="left"
    ).with_columns(
        *(pl.coalesce(name, f"{name}_of_peers") for name in WEIGHT_COLUMNS),
        is_allocation_assumed=pl.col(WEIGHT_COLUMNS[0]).is_null(),
    )


def _with_habits(rows: pl.DataFrame) -> pl.DataFrame:
    """How the plan's own figures have tended to move."""

    def trend(value: pl.Expr) -> pl.Expr:
        return value.rolling_median(TREND_YEARS, min_samples=1).over("fund_id")

    opening, earned = _year_before(pl.col("reported_assets")), 1 + pl.col("reported_return")
    net_flow, interest = pl.col("reported_net_flow"), 1 + pl.col("discount_rate")
    implied_flow = (pl.col("reported_assets") - opening * earned) / earned.sqrt()
    expected = (
        _year_before(pl.col("reported_actuarial_assets") * interest) + net_flow * interest.sqrt()
    )
    rows = rows.with_columns(
        unexplained_flow=(implied_flow - net_flow) / opening,
        gap=pl.col("reported_assets") / expected - 1,
        recognised=pl.col("reported_actuarial_assets") / expected - 1,
    )
    gap, recognised = pl.col("gap"), pl.col("recognised")

    def so_far(value: pl.Expr) -> pl.Expr:
        return value.fill_null(0).cum_sum().over("fund_id")

    recognition = (so_far(gap * recognised) + RECOGNITION_PRIOR_WEIGHT * TYPICAL_RECOGNITION) / (
        so_far(pl.when(recognised.is_not_null()).then(gap**2)) + RECOGNITION_PRIOR_WEIGHT
    )
    return rows.with_columns(
        liability_trend=trend(pl.col("liability_growth")),
        benefits_trend=trend(pl.col("benefits_growth")),
        unexplained_flow_trend=trend(pl.col("unexplained_flow")),
        recognition=recognition.clip(0.1, 1),
    )


def _positive(name: str) -> pl.Expr:
    return pl.when(pl.col(name) > 0).then(name)


def _last(value: pl.Expr) -> pl.Expr:
    return value.forward_fill().over("fund_id")


def _year_before(value: pl.Expr) -> pl.Expr:
    return pl.when(pl.col("fiscal_year").diff() == 1).then(value.shift()).over("fund_id")
