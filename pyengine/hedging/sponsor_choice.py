"""The sponsor's risky share over a grid of circumstances, and for each real plan."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Tables, first_reason, omissions, writes
from pyengine.hedging.settings import HedgingSettings, SponsorChoice
from pyengine.hedging.sponsor_utility import Sponsors, best_risky_share
from pyengine.risk.valuations import UNUSABLE_LIABILITY

_OLDEST_STATE_DEBT = 10  # years for which a state's last debt ratio is carried forward


@writes("sponsor_choice_grid")
def sponsor_choice_grid(*, settings: HedgingSettings) -> Tables:
    """The share by funded ratio, risk-free rate and state debt, with each channel of the rate.

    A lower rate raises the liability's present value (`funding`) and the premium (`premium`).
    """
    model = settings.sponsor_choice
    grid = pl.DataFrame({"channel": ["funding", "premium", "both"]})
    for name, values in (
        ("reference_funded_ratio", model.funded_ratios),
        ("risk_free_rate", model.risk_free_rates),
        ("state_debt", model.state_debts),
    ):
        grid = grid.join(pl.DataFrame({name: np.array(values, dtype=float)}), how="cross")

    def rate_unless(channel: str) -> pl.Expr:
        is_off = pl.col("channel") == channel
        return pl.when(is_off).then(model.reference_rate).otherwise("risk_free_rate")

    extra_interest = (rate_unless("premium") - model.reference_rate) * model.horizon_years
    grid = grid.with_columns(
        funded_ratio=pl.col("reference_funded_ratio") * extra_interest.exp(),
        risk_premium=_risk_premium(rate_unless("funding"), model),
        pension_debt=pl.lit(model.pension_debt),
    )
    return {"sponsor_choice_grid": _with_shares(grid, model)}


@writes("sponsor_choices", "omissions")
def sponsor_choices(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    rediscounted_liabilities: pl.DataFrame,
    state_years: pl.DataFrame,
    settings: HedgingSettings,
) -> Tables:
    """The share that the model implies for each US public plan, on two measures of liability.

    A taxpayer stands behind all of a state's plans, so pension debt is the state's total.
    """
    model = settings.sponsor_choice
    treasury = rediscounted_liabilities.filter(curve="treasury").select(
        *FUND_YEAR, "is_imputed", risk_free_rate="market_rate", treasury="liability_usd"
    )
    public = funds.filter(country="US", sponsor_type="public").select(
        "fund_id", "state", "in_totals"
    )
    plans = (
        fund_years.select(
            *FUND_YEAR,
            "market_assets_usd",
            first_reason(*UNUSABLE_LIABILITY),
            reported="actuarial_liability_usd",
        )
        .join(public.with_columns(is_us_public=True), on="fund_id", how="left")
        .join(treasury, on=FUND_YEAR, how="left")
        .pipe(_with_state_finances, state_years)
        .unpivot(
            ["reported", "treasury"],
            index=pl.selectors.exclude("reported", "treasury"),
            variable_name="liability_basis",
            value_name="liability",
        )
        .sort(*FUND_YEAR, "liability_basis")
        .pipe(_with_state_pension_debt)
        .with_columns(
            first_reason(
                (pl.col("is_us_public").is_null(), "not a US public plan"),
                (pl.col("market_assets_usd").is_null(), "no market assets"),
                (pl.col("reason").is_not_null(), "no usable liability"),
                (pl.col("risk_free_rate").is_null(), "no duration-matched Treasury yield"),
                (pl.col("state_debt").is_null(), "no state debt and income"),
                (pl.col("pension_debt") == 0, "no plan of its state is in the totals"),
                (pl.col("pension_debt") + pl.col("state_debt") >= 1, "debts exceed income"),
            )
        )
    )
    ready = plans.filter(pl.col("reason").is_null()).select(
        *FUND_YEAR,
        "liability_basis",
        "risk_free_rate",
        "pension_debt",
        "state_debt",
        "state_year",
        "is_imputed",
        is_state_debt_carried=pl.col("state_year") < pl.col("fiscal_year"),
        funded_ratio=pl.col("market_assets_usd") / pl.col("liability"),
        risk_premium=_risk_premium(pl.col("risk_free_rate"), model),
    )
    omitted = omissions(plans, "sponsor_choices").unique(FUND_YEAR, keep="first")
    return {"sponsor_choices": _with_shares(ready, model), "omissions": omitted}


def _with_state_finances(plans: pl.DataFrame, state_years: pl.DataFrame) -> pl.DataFrame:
    """Add the state's latest income and debt ratio, never from after the fiscal year."""
    incomes = state_years.filter(pl.col("personal_income_usd") > 0).sort("year")
    debts = incomes.filter(pl.col("debt_usd") >= 0).select(
        "state", state_year="year", state_debt=pl.col("debt_usd") / pl.col("personal_income_usd")
    )
    plans = plans.sort("fiscal_year")
    for figures, year in (
        (incomes.select("state", "year", "personal_income_usd"), "year"),
        (debts, "state_year"),
    ):
        plans = plans.join_asof(
            figures,
            left_on="fiscal_year",
            right_on=year,
            by="state",
            tolerance=_OLDEST_STATE_DEBT,
            check_sortedness=False,
        )
    return plans


def _with_state_pension_debt(plans: pl.DataFrame) -> pl.DataFrame:
    """Add the state's liabilities over its income. A blank one counts at its last ratio."""
    debt = pl.col("liability") * pl.col("in_totals") / pl.col("personal_income_usd")
    return plans.with_columns(
        pension_debt=debt.forward_fill(limit=2).over("fund_id", "liability_basis")
    ).with_columns(pl.col("pension_debt").sum().over("state", "fiscal_year", "liability_basis"))


def _risk_premium(rate: pl.Expr, model: SponsorChoice) -> pl.Expr:
    return model.risk_premium - model.premium_sensitivity * (rate - model.reference_rate)


def _with_shares(cases: pl.DataFrame, model: SponsorChoice) -> pl.DataFrame:
    sponsors = Sponsors(*(cases[name].to_numpy() for name in Sponsors._fields))
    return cases.with_columns(
        risky_share=best_risky_share(sponsors, model, can_default=False),
        risky_share_with_default=best_risky_share(sponsors, model, can_default=True),
    )
