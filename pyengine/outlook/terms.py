"""A funding policy as it applies to each plan: one from the settings, or the plan's own."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats
from pyengine.hedging.amortization import annuity_factor
from pyengine.outlook.obligations import ByPlan, Obligations
from pyengine.outlook.settings import CURRENT_RATE, Policy


@dataclass(frozen=True, kw_only=True)
class Terms(ByPlan):
    """Rules have one value for each plan. Shares and year-end amounts are (years, plans)."""

    amortization: NDArray[np.str_]
    amortization_years: NDArray[np.int64]
    payment_growth: Floats
    smoothing_years: NDArray[np.int64]
    shares_paid: Floats
    least_bills: Floats
    most_bills: Floats | None = None
    # Payments on the deficit that were set before today, and what is left of them as a year opens.
    scheduled_payments: Floats | float = 0.0
    scheduled_balances: Floats | float = 0.0


def terms_of(policy: Policy | str, plans: pl.DataFrame, obligations: Obligations) -> Terms:
    if isinstance(policy, Policy):
        return common_terms(policy, obligations)
    return (_held_terms if policy == CURRENT_RATE else own_terms)(plans, obligations)


def common_terms(policy: Policy, obligations: Obligations) -> Terms:
    """The same rules for every plan. A closed one has no growing payroll, so pays level dollars."""
    count = len(obligations.discount_rate)
    is_growing = np.full(count, policy.payments == "level_percent")
    is_growing &= np.logical_not(obligations.is_closed)
    return Terms(
        amortization=np.full(count, policy.amortization),
        amortization_years=np.full(count, policy.amortization_years),
        payment_growth=is_growing * obligations.payroll_growth,
        smoothing_years=np.full(count, policy.smoothing_years),
        shares_paid=np.full_like(obligations.benefits, policy.share_paid),
        least_bills=np.zeros_like(obligations.benefits),
    )


def own_terms(plans: pl.DataFrame, obligations: Obligations) -> Terms:
    """Each plan's own rules, and the schedule of payments that it is already on."""
    year = np.arange(len(obligations.benefits))[:, None]
    rate, period = obligations.discount_rate, plans["amortization_years"].to_numpy()
    growth = (plans["payments"] == "level_percent").to_numpy() * obligations.payroll_growth
    payments = plans["scheduled_payment_usd"].to_numpy() * obligations.to_year_end
    payments = payments * (1 + growth) ** year
    years_left = np.maximum(plans["scheduled_years"].to_numpy() - year, 0)

    employer_costs = (obligations.normal_costs - obligations.employee_contributions).clip(0)
    held = _held_payments(plans, obligations)
    is_set_by_law = plans["pays_above_bill"].to_numpy() & (year < period)
    least = np.where(is_set_by_law, held, np.minimum(employer_costs, held))
    phased_in = 1 - (1 - plans["bill_share"].to_numpy()) * np.maximum(1 - year / period, 0)
    return Terms(
        amortization=np.array(plans["amortization"].to_list(), dtype=str),
        amortization_years=period,
        payment_growth=growth,
        smoothing_years=plans["smoothing_years"].to_numpy(),
        shares_paid=plans["share_paid"].to_numpy() * phased_in,
        least_bills=least / phased_in,
        scheduled_payments=payments * (years_left > 0),
        scheduled_balances=payments * annuity_factor(rate, years=years_left, growth=growth),
    )


def _held_terms(plans: pl.DataFrame, obligations: Obligations) -> Terms:
    """The employer pays what it pays today; into a closed plan, only until that is funded."""
    held = _held_payments(plans, obligations)
    at_once = Policy(name=CURRENT_RATE, amortization_years=1)
    least = np.where(obligations.is_closed, 0, held)
    return replace(common_terms(at_once, obligations), least_bills=least, most_bills=held)


def _held_payments(plans: pl.DataFrame, obligations: Obligations) -> Floats:
    """Today's share of payroll in every year, or today's dollars for a closed plan."""
    growth = np.where(obligations.is_closed, 0, obligations.payroll_growth)
    first = plans["employer_cost_usd"].to_numpy() * obligations.to_year_end
    return first * (1 + growth) ** np.arange(len(obligations.benefits))[:, None]
