"""Assets and employer contributions, year by year, under a funding policy and given returns.

Arrays run (year, plan, path). Every flow is valued at the end of its year.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats
from pyengine.hedging.amortization import amortization_payment
from pyengine.outlook.settings import Policy

Paths = NDArray[np.floating]

# The share of the way to a mature plan's payout ratio that a younger plan covers each year.
MATURING_SPEED = 0.1


@dataclass(frozen=True, kw_only=True)
class Obligations:
    """All that does not depend on markets. Flows are (years, plans); liabilities a year longer."""

    opening_assets: Floats
    discount_rate: Floats
    payroll_growth: float
    liabilities: Floats
    normal_costs: Floats
    benefits: Floats
    employee_contributions: Floats
    payrolls: Floats

    def of(self, plans: slice) -> "Obligations":
        arrays = {name: value for name, value in vars(self).items() if np.ndim(value)}
        return replace(self, **{name: value[..., plans] for name, value in arrays.items()})


def project_obligations(plans: pl.DataFrame, *, years: int, payroll_growth: float) -> Obligations:
    """Carry each plan's liability forward, with normal cost a constant share of a growing payroll.

    Benefits keep their ratio to the liability. Where that lets the liability outgrow payroll, the
    ratio rises toward the one at which they grow alike, as it does when a plan matures.
    """
    rate = plans["discount_rate"].to_numpy()
    to_year_end = np.sqrt(1 + rate)  # the plans' flows arrive through the year
    growth = (1 + payroll_growth) ** np.arange(years)[:, None]

    def grown(column: str) -> Floats:
        return plans[column].to_numpy() * to_year_end * growth

    normal_costs = grown("normal_cost_usd")
    liabilities, benefits = [plans["actuarial_liability_usd"].to_numpy()], []
    payout = plans["benefits_usd"].to_numpy() * to_year_end / liabilities[0]
    for normal_cost in normal_costs:
        liability = liabilities[-1]
        benefits.append(payout * liability)
        liabilities.append(liability * (1 + rate) + normal_cost - benefits[-1])
        mature_payout = rate - payroll_growth + normal_cost / liability
        payout = payout + MATURING_SPEED * np.maximum(mature_payout - payout, 0)

    return Obligations(
        opening_assets=plans["market_assets_usd"].to_numpy(),
        discount_rate=rate,
        payroll_growth=payroll_growth,
        liabilities=np.array(liabilities),
        normal_costs=normal_costs,
        benefits=np.array(benefits),
        employee_contributions=grown("employee_contributions_usd"),
        payrolls=grown("payroll_usd"),
    )


def project_funding(
    obligations: Obligations, returns: Paths, *, policy: Policy
) -> tuple[Paths, Paths]:
    """Closing assets and the employer's contribution, in the shape and precision of `returns`.

    The bill is the employer's normal cost plus amortisation, and never negative. Once assets run
    out, the employer also pays whatever benefits the contributions do not cover.
    """

    def by_path(values: Floats) -> Paths:
        return values[..., None].astype(returns.dtype)

    rate, liabilities = by_path(obligations.discount_rate), by_path(obligations.liabilities)
    employer_costs = by_path(obligations.normal_costs - obligations.employee_contributions)
    outflows = by_path(obligations.benefits - obligations.employee_contributions)
    amortize = _amortizer(obligations, policy, by_path)
    defer = _smoother(policy.smoothing_years)

    closing_assets, contributions = np.empty_like(returns), np.empty_like(returns)
    zero = np.zeros_like(returns[0])  # NumPy compares with an array faster than with a scalar
    assets, deferred_gains = zero + by_path(obligations.opening_assets), zero
    for year, earned in enumerate(returns):
        deficit = liabilities[year] - assets + deferred_gains
        bill = np.maximum(employer_costs[year] + amortize(year, deficit), zero)
        if policy.smoothing_years > 1:
            deferred_gains = defer(assets * (earned - rate))
        left = assets + assets * earned - outflows[year]
        paid = np.maximum(policy.share_paid * bill, -left, out=contributions[year])
        assets = np.add(left, paid, out=closing_assets[year])
    return closing_assets, contributions


def _amortizer(
    obligations: Obligations, policy: Policy, by_path: Callable[[Floats], Paths]
) -> Callable[[int, Paths], Paths]:
    """A function from each year's deficit, in turn, to that year's payment on it."""
    period, rate = policy.amortization_years, obligations.discount_rate
    growth = obligations.payroll_growth if policy.payments == "level_percent" else 0.0
    years_left = np.arange(period, 0, -1.0)[:, None]
    shares = by_path(amortization_payment(1.0, rate=rate, years=years_left, growth=growth))
    if policy.amortization == "open":
        return lambda year, deficit: deficit * shares[0]
    if policy.amortization == "fixed_end":
        return lambda year, deficit: deficit * shares[min(year, period - 1)]

    interest = by_path(1 + rate)
    layers: deque[Paths] = deque()
    payment = expected_deficit = np.zeros_like(interest)

    def pay_layers(year: int, deficit: Paths) -> Paths:
        nonlocal payment, expected_deficit
        layers.append((deficit - expected_deficit) * shares[0])
        payment = payment * (1 + growth) + layers[-1]
        if len(layers) > period:
            payment -= layers.popleft() * (1 + growth) ** period
        expected_deficit = deficit * interest - payment
        return payment

    return pay_layers


def _smoother(years: int) -> Callable[[Paths], Paths]:
    """A function from each year's investment gain, in turn, to the gains not yet recognised."""
    instalments: deque[Paths] = deque()
    recognised: Paths | float = 0.0
    deferred: Paths | float = 0.0

    def defer(gain: Paths) -> Paths:
        nonlocal recognised, deferred
        instalments.append(gain * (1 / years))
        recognised = recognised + instalments[-1]
        if len(instalments) > years:
            recognised -= instalments.popleft()
        deferred = deferred + gain - recognised
        return deferred

    return defer
