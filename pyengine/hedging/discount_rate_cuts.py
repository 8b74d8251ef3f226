"""What a lower discount rate costs stylised and real plans (Andonov, Bauer and Cremers, A)."""

from itertools import product

import polars as pl

from pyengine.analysis import FUND_YEAR, Tables, first_reason, omissions, writes
from pyengine.hedging.amortization import amortization_payment
from pyengine.hedging.entry_age_normal import Career, accrued_liability, project_cohort
from pyengine.hedging.settings import HedgingSettings
from pyengine.risk.payment_profile import revalue
from pyengine.risk.valuations import UNUSABLE_LIABILITY


@writes("entry_age_scenarios")
def entry_age_scenarios(*, settings: HedgingSettings) -> Tables:
    """Each stylised fund at each discount rate: paying its catch-up, not paying, earning less."""
    model = settings.entry_age
    career = Career(
        working_years=model.working_years, retired_years=model.retired_years, pension=model.pension
    )
    paths = []
    for scenario, rate, years_since_entry in product(
        ("catch_up_paid", "catch_up_unpaid", "low_return"),
        model.discount_rates,
        model.years_since_entry,
    ):
        opening = accrued_liability(
            career, rate=model.opening_rate, years_since_entry=years_since_entry
        )
        path = project_cohort(
            career,
            years_since_entry=years_since_entry,
            assets=model.opening_funded_ratio * float(opening),
            rate=rate,
            asset_return=model.low_return if scenario == "low_return" else rate,
            amortization_years=model.amortization_years,
            pays_catch_up=scenario != "catch_up_unpaid",
            horizon=model.horizon_years,
        )
        paths.append(
            path.with_columns(
                scenario=pl.lit(scenario), discount_rate=rate, years_since_entry=years_since_entry
            )
        )
    amounts = ("assets", "liability", "deficit", "normal_cost", "catch_up", "contribution")
    return {"entry_age_scenarios": pl.concat(paths).rename({a: f"{a}_usd" for a in amounts})}


@writes("discount_rate_cuts", "omissions")
def discount_rate_cuts(
    *, fund_years: pl.DataFrame, rediscounted_liabilities: pl.DataFrame, settings: HedgingSettings
) -> Tables:
    """Each plan's deficit and catch-up contribution, before and after a cut in its rate."""
    model = settings.entry_age
    durations = rediscounted_liabilities.filter(curve="treasury").select(
        *FUND_YEAR, "duration", "convexity", "is_imputed"
    )
    plans = fund_years.join(durations, on=FUND_YEAR, how="left").with_columns(
        first_reason(
            *UNUSABLE_LIABILITY,
            (pl.col("actuarial_assets_usd").is_null(), "no actuarial assets"),
            (pl.col("discount_rate").is_null(), "no discount rate"),
            (pl.col("duration").is_null(), "no rediscounted liability to give a duration"),
        )
    )
    ready = plans.filter(pl.col("reason").is_null())
    assets, rate = ready["actuarial_assets_usd"].to_numpy(), ready["discount_rate"].to_numpy()
    liability = ready["actuarial_liability_usd"].to_numpy()
    years, cut_rate = model.amortization_years, rate - model.rate_cut
    cut = revalue(
        duration=ready["duration"].to_numpy(),
        convexity=ready["convexity"].to_numpy(),
        rate=rate,
        new_rate=cut_rate,
    )
    cut_liability = liability * cut.factor
    catch_up = amortization_payment(liability - assets, rate=rate, years=years).clip(min=0)
    cut_catch_up = amortization_payment(cut_liability - assets, rate=cut_rate, years=years)

    def increase_over(size: pl.Expr) -> pl.Expr:
        return pl.when(size > 0).then(pl.col("catch_up_increase_usd") / size)

    cuts = ready.select(
        *FUND_YEAR,
        "discount_rate",
        "duration",
        "is_imputed",
        "payroll_usd",
        participants=pl.col("active_count") + pl.col("retiree_count"),
        cut_discount_rate=cut_rate,
        funded_ratio=assets / liability,
        cut_funded_ratio=assets / cut_liability,
        deficit_usd=liability - assets,
        cut_deficit_usd=cut_liability - assets,
        catch_up_usd=catch_up,
        cut_catch_up_usd=cut_catch_up.clip(min=0),
        catch_up_increase_usd=cut_catch_up.clip(min=0) - catch_up,
    ).with_columns(
        catch_up_increase_to_payroll=increase_over(pl.col("payroll_usd")),
        catch_up_increase_per_participant_usd=increase_over(pl.col("participants")),
    )
    return {
        "discount_rate_cuts": cuts.drop("payroll_usd", "participants"),
        "omissions": omissions(plans, "discount_rate_cuts"),
    }
