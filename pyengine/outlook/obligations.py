"""What a plan owes and pays in each coming year, whatever markets do."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats

# The share of the way to a mature plan's payout ratio that a younger plan covers each year.
MATURING_SPEED = 0.1
# As a closed plan's members age, the yearly growth of its benefits falls by this much each year.
AGEING = 0.004
RUN_OFF_YEARS = 100


@dataclass(frozen=True)
class ByPlan:
    """Arrays whose last axis is the plan."""

    def of(self, plans: slice) -> Self:
        arrays = {name: value for name, value in vars(self).items() if np.ndim(value)}
        return replace(self, **{name: value[..., plans] for name, value in arrays.items()})


@dataclass(frozen=True, kw_only=True)
class Obligations(ByPlan):
    """Flows are (years, plans), each valued at its year's end. Liabilities are a year longer."""

    opening_assets: Floats
    discount_rate: Floats
    payroll_growth: float
    liabilities: Floats
    normal_costs: Floats
    benefits: Floats
    employee_contributions: Floats
    payrolls: Floats
    is_closed: NDArray[np.bool_] | bool = False
    # Gains that smoothing has yet to recognise: those of past years, and one that strikes today.
    deferred_gains: Floats | float = 0.0
    sudden_gains: Floats | float = 0.0

    @property
    def to_year_end(self) -> Floats:
        """What a dollar that is paid through the year is worth at its end."""
        return np.sqrt(1 + self.discount_rate)


def closed_payroll(years: Floats, *, trend: Floats, working_years: Floats) -> Floats:
    """A closed plan's payroll after `years`, over that at the start.

    It shrinks at its own pace, and at least fast enough to be gone when the last member retires.
    """
    at_work = np.maximum(working_years - years, 0) / np.maximum(working_years, 1e-9)
    return np.minimum((1 + trend) ** years, at_work)


def project_obligations(plans: pl.DataFrame, *, years: int, payroll_growth: float) -> Obligations:
    """Carry each of `plan_positions` forward, with normal cost a constant share of payroll."""

    def column(name: str) -> Floats:
        return plans[name].to_numpy()

    rate, is_closed = column("discount_rate"), plans["is_closed"].to_numpy()
    to_year_end, year = np.sqrt(1 + rate), np.arange(RUN_OFF_YEARS, dtype=float)[:, None]
    shrinkage = closed_payroll(
        year, trend=column("payroll_trend"), working_years=column("working_years")
    )
    growth = to_year_end * np.where(is_closed, shrinkage, (1 + payroll_growth) ** year)
    normal_costs = column("normal_cost_usd") * growth
    opening = column("actuarial_liability_usd"), column("benefits_usd") * to_year_end
    liabilities, benefits = _maturing(*opening, normal_costs[:years], rate, payroll_growth)
    for plan in np.flatnonzero(is_closed):
        owed, paid = _running_off(*(x[..., plan] for x in (*opening, normal_costs, rate)))
        liabilities[1:, plan], benefits[:, plan] = owed[1 : years + 1], paid[:years]
    return Obligations(
        opening_assets=column("market_assets_usd"),
        discount_rate=rate,
        payroll_growth=payroll_growth,
        liabilities=liabilities,
        normal_costs=normal_costs[:years],
        benefits=benefits,
        employee_contributions=column("employee_contributions_usd") * growth[:years],
        payrolls=column("payroll_usd") * growth[:years],
        is_closed=is_closed,
        deferred_gains=column("deferred_gains_usd"),
        sudden_gains=column("sudden_gain_usd") if "sudden_gain_usd" in plans else 0.0,
    )


def _maturing(
    liability: Floats, benefit: Floats, normal_costs: Floats, rate: Floats, payroll_growth: float
) -> tuple[Floats, Floats]:
    """Open plans' liabilities and benefits.

    Benefits keep their ratio to the liability. Where that lets the liability outgrow payroll, the
    ratio rises toward the one at which they grow alike, as it does when a plan matures.
    """
    liabilities, benefits, payout = [liability], [], benefit / liability
    for normal_cost in normal_costs:
        liability = liabilities[-1]
        benefits.append(payout * liability)
        liabilities.append(liability * (1 + rate) + normal_cost - benefits[-1])
        mature_payout = rate - payroll_growth + normal_cost / liability
        payout = payout + MATURING_SPEED * np.maximum(mature_payout - payout, 0)
    return np.array(liabilities), np.array(benefits)


def _running_off(
    liability: Floats, benefit: Floats, normal_costs: Floats, rate: Floats
) -> tuple[Floats, Floats]:
    """One closed plan's liabilities and benefits.

    Benefits start from today's, and rise or fall at whatever first pace makes them worth the
    liability and the normal costs to come. That pace slows by `AGEING` a year.
    """
    year = np.arange(RUN_OFF_YEARS)
    discount = (1 + rate) ** -(year + 1.0)
    owed = liability + (normal_costs * discount).sum()
    paces = np.linspace(-0.4, 0.3, 701)
    shapes = np.exp(paces[:, None] * year - AGEING * year**2 / 2)
    pace = np.interp(owed, benefit * (shapes * discount).sum(axis=1), paces)
    shape = np.exp(pace * year - AGEING * year**2 / 2)
    benefits = shape * owed / (shape * discount).sum()
    to_come = ((benefits - normal_costs) * discount)[::-1].cumsum()[::-1]
    return to_come * (1 + rate) ** year, benefits
