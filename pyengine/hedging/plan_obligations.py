"""The projected benefit obligation of single members and of whole plans, with its exposures."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats, Tables, first_reason, omissions, writes
from pyengine.hedging.benefit_obligation import (
    Obligation,
    retiree_obligation,
    total,
    worker_obligation,
)
from pyengine.hedging.settings import BenefitObligation, HedgingSettings
from pyengine.hedging.vasicek import Vasicek
from pyengine.markets.yield_curves import yield_at

_BOND_YEARS = 15.0
_LONGEST_WAIT = 40
# Five equal cohorts, hired at the same age, whose service is spread evenly around the average.
_RELATIVE_SERVICE = (0.2, 0.6, 1.0, 1.4, 1.8)


@writes("member_obligations")
def member_obligations(*, settings: HedgingSettings) -> Tables:
    """The value of a pension of one dollar, for workers and retirees at each stage."""
    model = settings.benefit_obligation
    rates = _rates(model, short_rate=model.short_rate)
    waits = np.arange(1, _LONGEST_WAIT + 1)
    workers = worker_obligation(rates, model, pension=1.0, years_to_retirement=waits.astype(float))
    spans = range(1, model.pension_years + 1)
    retirees = [retiree_obligation(rates, pension=1.0, years_left=years) for years in spans]
    members = [
        pl.DataFrame({"member": member, "years_left": years, **_exposures(obligation, rates)})
        for member, years, obligation in (
            ("worker", waits, workers),
            ("retiree", np.array(spans), Obligation(*np.transpose(retirees))),
        )
    ]
    return {"member_obligations": pl.concat(members)}


@writes("plan_obligations", "omissions")
def plan_obligations(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    yield_curves: pl.DataFrame,
    settings: HedgingSettings,
) -> Tables:
    """Each US plan's obligation, from its payroll, ages and benefits, on its year end's curve."""
    model = settings.benefit_obligation
    plans = fund_years.join(funds.select("fund_id", "country"), on="fund_id", how="left")
    plans = plans.with_columns(
        short_yield=_year_end_yield(plans, yield_curves, maturity=0.25),
        bond_yield=_year_end_yield(plans, yield_curves, maturity=_BOND_YEARS),
    ).with_columns(
        first_reason(
            (pl.col("country").ne_missing("US"), "not a US plan"),
            (pl.col("payroll_usd").is_null(), "no payroll"),
            (pl.col("benefits_usd").is_null(), "no benefit payments"),
            (pl.col("payroll_usd") + pl.col("benefits_usd") <= 0, "no payroll or benefits"),
            (pl.col("average_active_age").is_null(), "no average age"),
            (pl.col("average_active_tenure").is_null(), "no average tenure"),
            ((pl.col("short_yield") + pl.col("bond_yield")).is_null(), "no year-end yield curve"),
        )
    )
    ready = plans.filter(pl.col("reason").is_null())
    rates = _rates(model, short_rate=np.log1p(ready["short_yield"].to_numpy())).fitted_to(
        (1 + ready["bond_yield"].to_numpy()) ** -_BOND_YEARS, maturity=_BOND_YEARS
    )
    workers, retirees = _workers(ready, rates, model), _retirees(ready, rates, model)
    table = ready.select(
        *FUND_YEAR,
        short_rate=rates.short_rate,
        long_run_rate=rates.long_run_rate,
        worker_obligation_usd=workers.value,
        retiree_obligation_usd=retirees.value,
        **_exposures(total([workers, retirees]), rates),
        reported=pl.when(pl.col("actuarial_liability_usd") > 0).then("actuarial_liability_usd"),
    ).select(
        pl.exclude("reported"), obligation_to_reported=pl.col("obligation_usd") / pl.col("reported")
    )
    return {"plan_obligations": table, "omissions": omissions(plans, "plan_obligations")}


def _workers(plans: pl.DataFrame, rates: Vasicek, model: BenefitObligation) -> Obligation:
    age, tenure, payroll = (
        plans.select("average_active_age", "average_active_tenure", "payroll_usd").to_numpy().T
    )
    return total(
        worker_obligation(
            rates,
            model,
            pension=model.accrual_rate * service * tenure * payroll / len(_RELATIVE_SERVICE),
            years_to_retirement=np.maximum(model.retirement_age - age - (service - 1) * tenure, 0),
        )
        for service in _RELATIVE_SERVICE
    )


def _retirees(plans: pl.DataFrame, rates: Vasicek, model: BenefitObligation) -> Obligation:
    """Equal cohorts with one to `pension_years` payments left share this year's benefits."""
    pension = plans["benefits_usd"].to_numpy() / model.pension_years
    return total(
        retiree_obligation(rates, pension=pension, years_left=years)
        for years in range(1, model.pension_years + 1)
    )


def _year_end_yield(plans: pl.DataFrame, curves: pl.DataFrame, *, maturity: float) -> pl.Series:
    yields = yield_at(curves, curve="nominal", dates=plans["fiscal_year_end"], maturities=maturity)
    return pl.Series(yields, nan_to_null=True)


def _rates(model: BenefitObligation, *, short_rate: Floats | float) -> Vasicek:
    return Vasicek(
        short_rate=short_rate,
        long_run_rate=model.long_run_rate,
        mean_reversion=model.mean_reversion,
        volatility=model.rate_volatility,
    )


def _exposures(obligation: Obligation, rates: Vasicek) -> dict[str, Floats]:
    """The value, and its return's loadings on wage growth and on the 15-year bond (A.23)."""
    return {
        "obligation_usd": obligation.value,
        "wage_exposure": obligation.wage_risk / obligation.value,
        "bond_exposure": obligation.rate_risk / obligation.value / rates.sensitivity(_BOND_YEARS),
    }
