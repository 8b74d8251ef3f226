"""The projected benefit obligation with random rates and wages (Pennacchi and Rastad, appendix).

Risk-neutral wages follow dw/w = (r - δ)dt + σw dz, correlated with the Vasicek short rate.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pyengine.analysis import Floats
from pyengine.hedging.settings import BenefitObligation
from pyengine.hedging.vasicek import Vasicek


class Obligation(NamedTuple):
    """A present value V, and its two risks in the same money, so that obligations add."""

    value: Floats
    wage_risk: Floats  # dV / d(log wage)
    rate_risk: Floats  # -dV / d(short rate)


def total(obligations: Iterable[Obligation]) -> Obligation:
    """The obligation to several members together (equations A.19 to A.23)."""
    sums = np.zeros(())
    for obligation in obligations:
        sums = sums + np.array(obligation)
    return Obligation(*sums)


def retiree_obligation(rates: Vasicek, *, pension: Floats | float, years_left: int) -> Obligation:
    """A fixed pension paid at the end of each of the next `years_left` years (A.15, A.17)."""

    def payment(year: int) -> Obligation:
        value = pension * rates.price(year)
        return Obligation(value, np.zeros_like(value), value * rates.sensitivity(year))

    return total(map(payment, range(1, years_left + 1)))


def worker_obligation(
    rates: Vasicek,
    model: BenefitObligation,
    *,
    pension: Floats | float,
    years_to_retirement: Floats | float,
) -> Obligation:
    """A pension tied to final average pay, which would be `pension` at today's wage (A.9).

    A wage year that has already passed is taken at today's wage, and carries no wage risk.
    """
    return total(
        payment
        for years_before in range(model.final_pay_years)
        for payment in _tied_to_one_wage(
            rates,
            model,
            pension=pension / model.final_pay_years,
            wait=np.maximum(years_to_retirement - years_before, 0),
            deferral=np.minimum(years_to_retirement, years_before),
        )
    )


def _tied_to_one_wage(
    rates: Vasicek,
    model: BenefitObligation,
    *,
    pension: Floats | float,
    wait: Floats,
    deferral: Floats,
) -> Iterable[Obligation]:
    """The payments set by the wage `wait` years from now, which is `deferral` before retirement.

    Weighted by that wage, the short rate of that day is normal, and the wage shifts its mean by
    ρ·σw·σr·B(wait). This is exact, where the cross term of the paper's A.6 is not.
    """
    persistence = np.exp(-rates.mean_reversion * wait)
    comovement = model.wage_rate_correlation * model.wage_volatility * rates.volatility
    mean = (
        rates.short_rate * persistence
        + rates.long_run_rate * (1 - persistence)
        + comovement * rates.sensitivity(wait)
    )
    variance = rates.volatility**2 * (1 - persistence**2) / (2 * rates.mean_reversion)
    rates_then = replace(rates, short_rate=mean)
    amount = pension * np.exp(-model.wage_shortfall * wait)
    for year in range(1, model.pension_years + 1):
        sensitivity = rates.sensitivity(deferral + year)
        value = amount * rates_then.price(deferral + year) * np.exp(sensitivity**2 * variance / 2)
        yield Obligation(value, value * (wait > 0), value * sensitivity * persistence)
