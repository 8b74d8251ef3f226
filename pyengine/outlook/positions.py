"""Where every projection starts: each plan's position today, and how the plan is funded."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats, Tables, writes
from pyengine.hedging.amortization import annuity_factor
from pyengine.markets.settings import MarketSettings
from pyengine.outlook.cash_flows import LASTING_MULTIPLE
from pyengine.outlook.look_back import recent_median
from pyengine.outlook.obligations import closed_payroll
from pyengine.outlook.settings import OutlookSettings
from pyengine.risk.settings import RiskSettings
from pyengine.tracking_error import portfolios

# For a plan that has never reported its own: the commonest among US public plans.
USUAL_TERMS: dict[str, str | float] = {
    "amortization": "closed",
    "payments": "level_percent",
    "amortization_years": 20,
    "smoothing_years": 5,
    "share_paid": 1.0,
}
# A closed period counts down, but no plan gives a new loss only the last few years of it.
SHORTEST_LAYER, LONGEST_PERIOD, LONGEST_SMOOTHING = 10, 50, 15
# An employer that usually pays this multiple of its bill pays a rate that is set by law.
ABOVE_BILL = 1.1
# An open period has a schedule in force only if the last bill implies one this much shorter.
CLEARLY_SHORTER = 0.8
# Actuarial assets further than this from market value differ in more than smoothing.
WIDEST_CORRIDOR = 0.3
NEARLY_ALL, OLDEST_BILL = 0.9, 5  # a share, and years before the last payment
RETIREMENT_AGE, USUAL_AGE, USUAL_NORMAL_COST_RATE = 63, 53, 0.15


class PositionSettings(OutlookSettings, RiskSettings, MarketSettings):
    """The settings that are published with the positions."""


@writes("plan_positions", "projection_settings")
def plan_positions(
    *,
    current_positions: pl.DataFrame,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    risk_weights: pl.DataFrame,
    settings: PositionSettings,
) -> Tables:
    """The nowcast's latest rows with each plan's own terms, and the settings that project them."""
    growth = settings.simulation.payroll_growth
    # That of the last allocation, so that the two give the published tracking error.
    active_shares = (
        portfolios(risk_weights, fund_years, funds)
        .sort(pl.col("reason").is_null(), "fiscal_year")
        .group_by("fund_id")
        .agg(pl.col("active_share").last())
    )
    reported = _last_reported(fund_years, growth).join(active_shares, on="fund_id", how="left")
    plans = (
        current_positions.drop(set(reported.columns) - {"fund_id"}, strict=False)
        .join(reported, on="fund_id", how="left")
        .sort("fund_id")
        .pipe(_with_terms)
        .pipe(_with_closed_flows)
        .pipe(_with_employer_cost)
        .pipe(_with_schedule, growth)
    )
    sections = {
        "simulation": settings.simulation.model_dump_json(exclude={"dask", "tasks"}),
        "allocation": settings.allocation.model_dump_json(),
        "stress": settings.stress.model_dump_json(exclude={"scenarios"}),
        "value_at_risk": settings.value_at_risk.model_dump_json(include={"multiplier"}),
    }
    return {
        "plan_positions": plans,
        "projection_settings": pl.DataFrame(
            {"section": list(sections), "settings": list(sections.values())}
        ),
    }


def _last_reported(fund_years: pl.DataFrame, payroll_growth: float) -> pl.DataFrame:
    """One row a plan. Reports can be partial, so each fact is of the last year that gives it."""

    def last(value: pl.Expr, *, where: pl.Expr | None = None) -> pl.Expr:
        return (value if where is None else value.filter(where)).drop_nulls().last()

    def usual(value: pl.Expr, reports: int) -> pl.Expr:
        return value.drop_nulls().tail(reports).median()

    year, year_end = pl.col("fiscal_year"), pl.col("fiscal_year_end")
    paid, bill = pl.col("paid"), pl.col("bill")
    payroll = pl.when(~pl.col("is_actuarial_stale").fill_null(False)).then("payroll_usd")
    pay, pace = pl.when(payroll > 0).then(payroll), (1 + payroll_growth) ** (year - 2000)
    carried_pay = (pay / pace).forward_fill() * pace
    share, rate = pl.when(bill > 0).then(paid / bill), paid / carried_pay
    carried_bill = (pl.when(bill > 0).then(bill) / pace).forward_fill() * pace
    deficit = pl.col("actuarial_liability_usd") - pl.col("actuarial_assets_usd")
    smoothing = pl.when("is_valued_at_market").then(1).otherwise("asset_smoothing_years")
    has_paid, has_bill = paid.is_not_null(), bill.is_not_null()
    return (
        fund_years.sort(FUND_YEAR)
        .pipe(_with_payments)
        .group_by("fund_id")
        .agg(
            is_closed=last(pl.col("is_closed")) | (last(pl.col("active_count")) == 0),
            active_age=last(pl.col("average_active_age"), where=payroll.is_not_null()),
            last_payroll=last(payroll),
            payroll_date=last(year_end, where=payroll.is_not_null()),
            payroll_trend=usual((pay / pay.shift()) ** (1 / year.diff()) - 1, 5),
            last_normal_cost_rate=last(pl.col("normal_cost_rate")),
            last_employee_rate=last(pl.col("employee_contributions_usd") / pay),
            amortization=last(pl.col("amortization_method")),
            is_level_percent=last(pl.col("is_level_percent")),
            amortization_years=last(
                pl.col("amortization_years"), where=pl.col("amortization_years") > 0
            ),
            smoothing_years=last(smoothing),
            # A later payment can show that an employer has caught up, but not that it fell behind.
            share_paid=pl.max_horizontal(last(share), last(paid / carried_bill)),
            pays_above_bill=usual(share, 5) > ABOVE_BILL,
            reported_fiscal_year=last(year, where=has_paid),
            reported_employer_cost_usd=last(paid),
            reported_payroll_usd=last(carried_pay, where=has_paid),
            lasting_payment=pl.max_horizontal(
                last(bill),
                LASTING_MULTIPLE * usual(paid, 5),
                LASTING_MULTIPLE * usual(rate, 5) * last(carried_pay, where=has_paid),
                last(bill / carried_pay) * last(carried_pay, where=has_paid),
            ),
            last_bill=last(bill),
            bill_date=last(year_end, where=has_bill),
            billed_payroll=last(carried_pay, where=has_bill),
            billed_deficit=last(deficit.forward_fill().shift().fill_null(deficit), where=has_bill),
        )
    )


def _with_payments(years: pl.DataFrame) -> pl.DataFrame:
    """Add what the employer `paid`, and its `bill` if it has not long ceased to report one.

    A partial report may give regular contributions alone. They serve where they used to be nearly
    all, and not where a state pays the rest. If they have halved, the rest is filed elsewhere.
    """
    total, regular = (
        pl.col("employer_contributions_usd"),
        pl.col("regular_employer_contributions_usd"),
    )
    year, bill = pl.col("fiscal_year"), pl.col("required_contribution_usd")
    regular_share = pl.when(total > 0).then(regular / total).forward_fill().over("fund_id")
    age = year.filter(total.is_not_null()).max() - year.filter(bill.is_not_null()).max()
    is_whole = (regular_share > NEARLY_ALL) & (regular > recent_median(total, reports=3) / 2)
    return years.with_columns(
        paid=total.fill_null(pl.when(is_whole).then(regular / regular_share)),
        bill=pl.when(age.over("fund_id").fill_null(0) <= OLDEST_BILL).then(bill),
    )


def _with_terms(plans: pl.DataFrame) -> pl.DataFrame:
    """The plan's own rules, or the usual ones under a flag."""
    is_closed, assets = pl.col("is_closed").fill_null(False), pl.col("market_assets_usd")
    method = pl.col("amortization").str.to_lowercase()
    level = {True: "level_percent", False: "level_dollar"}
    gap = (assets - pl.col("actuarial_assets_usd")).fill_null(0)
    shortest = pl.when(amortization="open").then(1).otherwise(SHORTEST_LAYER)
    return (
        plans.with_columns(
            is_closed,
            amortization=method.replace_strict(
                {"open": "open", "closed": "closed", "fixed": "closed"}, default=None
            ),
            payments=pl.col("is_level_percent").replace_strict(level, return_dtype=pl.String),
        )
        .with_columns(
            *(pl.col(name).fill_null(usual) for name, usual in USUAL_TERMS.items()),
            is_method_assumed=pl.any_horizontal(pl.col("amortization", "payments").is_null()),
            is_period_assumed=pl.col("amortization_years").is_null(),
            is_smoothing_assumed=pl.col("smoothing_years").is_null(),
            is_share_paid_assumed=pl.col("share_paid").is_null(),
        )
        .with_columns(
            pl.col("amortization_years").round().clip(shortest, LONGEST_PERIOD).cast(pl.Int64),
            pl.col("smoothing_years").round().clip(1, LONGEST_SMOOTHING).cast(pl.Int64),
            pl.col("share_paid").clip(0, 1),
            pl.col("pays_above_bill").fill_null(False),
            payments=pl.when(is_closed).then(pl.lit("level_dollar")).otherwise("payments"),
            deferred_gains_usd=gap.clip(-WIDEST_CORRIDOR * assets, WIDEST_CORRIDOR * assets),
        )
    )


def _with_closed_flows(plans: pl.DataFrame) -> pl.DataFrame:
    """A closed plan's payroll follows its own trend from its last report, and its costs with it."""
    # If members retire evenly, the last one works twice as long as the average one.
    span = (2 * (RETIREMENT_AGE - pl.col("active_age").fill_null(USUAL_AGE))).clip(5, 30)
    trend, elapsed, working_years = (
        plans.select(
            pl.col("payroll_trend").fill_null(0).clip(-0.5, 0),
            elapsed=_years_since("payroll_date").fill_null(0) + 1,
            span=span,
        )
        .to_numpy()
        .T
    )
    left = closed_payroll(elapsed, trend=trend, working_years=working_years)
    payroll = pl.col("last_payroll").fill_null(0) * pl.Series(left)
    cost_rate = pl.col("last_normal_cost_rate").fill_null(USUAL_NORMAL_COST_RATE)
    employee_rate = pl.col("last_employee_rate").fill_null(0).clip(0, cost_rate)
    flows = {
        "payroll_usd": payroll,
        "normal_cost_usd": cost_rate * payroll,
        "employee_contributions_usd": employee_rate * payroll,
    }
    closed = pl.when("is_closed")
    return plans.with_columns(
        **{name: closed.then(flow).otherwise(name) for name, flow in flows.items()},
        payroll_trend=closed.then(pl.Series(trend)),
        working_years=closed.then(pl.Series(working_years - elapsed).clip(0)),
    )


def _with_employer_cost(plans: pl.DataFrame) -> pl.DataFrame:
    """What the employer pays in the coming year at its last reported rate, less any one-off."""
    paid, payroll = pl.col("reported_employer_cost_usd"), pl.col("reported_payroll_usd")
    lasting = paid.clip(upper_bound=pl.col("lasting_payment"))
    held = pl.when("is_closed").then(lasting).otherwise(lasting / payroll * pl.col("payroll_usd"))
    rolled_forward = pl.col("contributions_usd") - pl.col("employee_contributions_usd")
    return plans.with_columns(
        employer_cost_usd=pl.coalesce(held, rolled_forward).clip(0),
        reported_employer_rate=pl.when(~pl.col("is_closed")).then(paid / payroll),
    )


def _with_schedule(plans: pl.DataFrame, payroll_growth: float) -> pl.DataFrame:
    """How the last reported bill carries on. Less normal cost, it was a payment on the deficit.

    If that payment clears the deficit within the plan's period, it goes on until it has, unless
    the plan is fully funded today. If not, the plan back-loads: its bill was `bill_share` of what
    its rules give.
    """
    employer_cost = pl.col("normal_cost_usd") - pl.col("employee_contributions_usd")
    then = (employer_cost / pl.col("payroll_usd") * pl.col("billed_payroll")).fill_nan(None)
    is_growing = pl.col("payments") == "level_percent"
    bill, normal_cost, deficit, rate, period, growth = (
        plans.select(
            "last_bill",
            then.fill_null(pl.when("is_closed").then(0.0)).alias("normal_cost"),
            "billed_deficit",
            "discount_rate",
            "amortization_years",
            growth=is_growing * payroll_growth,
        )
        .to_numpy()
        .T
    )

    def annuity(years: Floats) -> Floats:
        return np.sqrt(1 + rate) * annuity_factor(rate, years=years, growth=growth)

    payment, by_rules = bill - normal_cost, normal_cost + deficit / annuity(period)
    cleared = payment * annuity(np.arange(1.0, LONGEST_PERIOD + 1)[:, None])
    needed = pl.lit(pl.Series(1 + (cleared < deficit).sum(axis=0)))
    years_left = (needed - _years_since("bill_date") - 1).round()
    recognised = pl.when(pl.col("smoothing_years") > 1).then("deferred_gains_usd").otherwise(0)
    longest = pl.col("amortization_years") * (
        pl.when(amortization="open").then(CLEARLY_SHORTER).otherwise(1)
    )
    is_in_force = (
        pl.lit(pl.Series((payment > 0) & (deficit > 0)))
        & (years_left > 0)
        & (needed <= longest)
        & (pl.col("market_assets_usd") - recognised < pl.col("actuarial_liability_usd"))
    )
    grown = pl.when(is_growing).then(pl.col("payroll_usd") / pl.col("billed_payroll")).otherwise(1)
    is_short = (bill > 0) & (bill < by_rules)
    return plans.with_columns(
        scheduled_payment_usd=pl.when(is_in_force).then(grown * pl.Series(payment)).otherwise(0.0),
        scheduled_years=pl.when(is_in_force).then(years_left).otherwise(0).cast(pl.Int64),
        bill_share=np.divide(bill, by_rules, out=np.ones_like(bill), where=is_short),
    )


def _years_since(date: str) -> pl.Expr:
    return (pl.col("as_of") - pl.col(date)).dt.total_days() / 365.25
