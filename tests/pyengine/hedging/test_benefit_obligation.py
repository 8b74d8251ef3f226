from dataclasses import replace

import numpy as np
import pytest

from pyengine.hedging.benefit_obligation import retiree_obligation, worker_obligation
from pyengine.hedging.settings import BenefitObligation
from pyengine.hedging.vasicek import Vasicek

RATES = Vasicek(short_rate=0.03, long_run_rate=0.05, mean_reversion=0.15, volatility=0.015)
MODEL = BenefitObligation()


def test_values_recomputed_independently():
    assert RATES.price(10) == pytest.approx(0.682241, abs=5e-7)
    worker = worker_obligation(RATES, MODEL, pension=3, years_to_retirement=15)
    assert worker.value == pytest.approx(31.7050, abs=5e-5)


def test_a_fitted_curve_returns_its_price():
    assert RATES.fitted_to(0.8, maturity=15).price(15) == pytest.approx(0.8)


def simulate(model, *, paths=20_000, steps_a_year=12):
    """The mean and standard error of a worker's discounted pensions, from A.1 and A.2 alone."""
    random, step, correlation = (
        np.random.default_rng(0),
        1 / steps_a_year,
        model.wage_rate_correlation,
    )
    rate = np.full((2, paths), RATES.short_rate)  # the second row is the first's mirror image
    interest, log_wage, pension, value = np.zeros((4, 2, paths))
    for year in range(1, 15 + model.pension_years + 1):
        for _ in range(steps_a_year):
            shock, other = random.normal(0, step**0.5, (2, 1, paths)) * [[1], [-1]]
            before = rate
            decay = np.exp(-RATES.mean_reversion * step)
            rate = RATES.long_run_rate + (rate - RATES.long_run_rate) * decay
            rate += RATES.volatility * shock * decay**0.5
            earned = (before + rate) / 2 * step
            interest += earned
            log_wage += earned - (model.wage_shortfall + model.wage_volatility**2 / 2) * step
            log_wage += model.wage_volatility * (
                correlation * shock + (1 - correlation**2) ** 0.5 * other
            )
        if year > 15:
            value += pension * np.exp(-interest)
        elif year > 15 - model.final_pay_years:
            pension += np.exp(log_wage)
    return value.mean(), value.mean(axis=0).std() / paths**0.5


# The second case makes the cross term, which the paper misprints, worth 5% of the value.
@pytest.mark.parametrize(
    "model", [MODEL, BenefitObligation(wage_volatility=0.15, wage_rate_correlation=0.9)]
)
def test_the_formula_agrees_with_simulation(model):
    mean, error = simulate(model)
    assert error < 0.003 * mean
    worker = worker_obligation(RATES, model, pension=3, years_to_retirement=15)
    assert worker.value == pytest.approx(mean, abs=3 * error)


@pytest.mark.parametrize(
    "value_at",
    [
        lambda rates: retiree_obligation(rates, pension=1, years_left=12),
        lambda rates: worker_obligation(rates, MODEL, pension=1, years_to_retirement=15),
        lambda rates: worker_obligation(rates, MODEL, pension=1, years_to_retirement=1.5),
    ],
)
def test_rate_risk_is_the_derivative(value_at):
    below, above = (value_at(replace(RATES, short_rate=0.03 + h)).value for h in (-1e-6, 1e-6))
    assert value_at(RATES).rate_risk == pytest.approx((below - above) / 2e-6)


def test_a_worker_who_retires_today_is_a_retiree():
    worker = worker_obligation(RATES, MODEL, pension=1, years_to_retirement=0)
    assert worker == pytest.approx(retiree_obligation(RATES, pension=1, years_left=20))
