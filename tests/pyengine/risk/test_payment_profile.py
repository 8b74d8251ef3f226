"""Expected values come from streams that are written out and discounted payment by payment."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyengine.risk.payment_profile import revalue

YEARS = np.arange(1, 91) - 0.5
RATES = st.floats(-0.02, 0.15)
# Shapes on both sides of what a stream can have, as GASB 67 reports give.
PLANS = st.builds(
    lambda duration, shape, rate: {
        "duration": duration,
        "convexity": shape * duration**2,
        "rate": rate,
    },
    st.floats(1, 30),
    st.floats(0.5, 4),
    st.floats(0, 0.12),
)


def pensions(youngest):
    """Accrued pensions of members up to 90: paid from 62, raised 2% a year, Gompertz survival."""
    ages = np.arange(youngest, 91)[:, None]

    def alive(age):
        return np.exp(-np.exp((age - 88) / 10))

    accrued = np.minimum((ages - 24) / 38, 1) ** 2
    return (accrued * alive(ages + YEARS) * (ages + YEARS >= 62) * 1.02**YEARS).sum(axis=0)


def value(payments, rate):
    return (payments / (1 + rate) ** YEARS).sum()


def measured(payments, rate, step=1e-5):
    down, level, up = (value(payments, rate + change) for change in (-step, 0, step))
    return {
        "duration": (down - up) / (2 * step * level),
        "convexity": (down + up - 2 * level) / (step**2 * level),
        "rate": rate,
    }


@pytest.mark.parametrize("new_rate", [0.02, 0.045, 0.065, 0.1])
def test_a_gamma_shaped_stream_is_valued_exactly(new_rate):
    payments = YEARS**1.5 * np.exp(-YEARS / 5)
    result = revalue(**measured(payments, 0.075), new_rate=new_rate)
    assert result.factor == pytest.approx(value(payments, new_rate) / value(payments, 0.075), 1e-4)
    assert result.duration == pytest.approx(measured(payments, new_rate)["duration"], 1e-4)
    assert result.convexity == pytest.approx(measured(payments, new_rate)["convexity"], 1e-4)


@pytest.mark.parametrize("youngest", [25, 45, 62], ids=["open", "closed", "retirees"])
def test_a_plans_pensions_are_valued_closely_five_points_away(youngest):
    payments = pensions(youngest)
    result = revalue(**measured(payments, 0.075), new_rate=0.025)
    assert result.factor == pytest.approx(value(payments, 0.025) / value(payments, 0.075), 0.02)
    assert result.duration == pytest.approx(measured(payments, 0.025)["duration"], 0.1)


@pytest.mark.parametrize("convexity", [12 * 13 / 1.075**2, 125, 0])
def test_a_convexity_at_or_below_a_single_payments_is_valued_as_that_payment(convexity):
    result = revalue(duration=12 / 1.075, convexity=convexity, rate=0.075, new_rate=0.025)
    assert result.factor == pytest.approx((1.075 / 1.025) ** 12, rel=1e-3)
    assert result.duration == pytest.approx(12 / 1.025, rel=3e-3)


@given(PLANS)
def test_no_change_of_rate_gives_the_reported_liability_and_duration(plan):
    assert revalue(**plan, new_rate=plan["rate"])[:2] == pytest.approx((1, plan["duration"]))


@given(st.floats(5, 20), st.floats(1.25, 2.5), st.floats(0.02, 0.1))
def test_the_profile_has_the_plans_convexity(duration, shape, rate):
    down, up = revalue(
        duration=duration,
        convexity=shape * duration**2,
        rate=rate,
        new_rate=rate + np.array([-1e-5, 1e-5]),
    ).factor
    assert (down + up - 2) / 1e-10 == pytest.approx(shape * duration**2, rel=1e-4)


@given(PLANS, RATES, st.floats(1e-4, 0.05))
def test_value_and_duration_rise_whenever_the_rate_falls(plan, rate, fall):
    before, after = (revalue(**plan, new_rate=new) for new in (rate, rate - fall))
    assert np.inf > after.factor > before.factor > 0
    assert after.duration > before.duration > 0


@given(PLANS, RATES)
def test_the_duration_is_the_numerical_slope(plan, rate):
    down, up = revalue(**plan, new_rate=rate + np.array([-1e-6, 1e-6])).factor
    assert revalue(**plan, new_rate=rate).duration == pytest.approx(np.log(down / up) / 2e-6, 1e-6)


def test_a_row_that_cannot_be_valued_is_blank_and_leaves_the_others_alone():
    durations = np.tile([np.nan, -3, 0.2, 150, 11], 500)  # more than one block
    terms = {"convexity": 200, "rate": 0.075, "new_rate": 0.025}
    factors = revalue(duration=durations, **terms).factor
    assert np.isnan(factors[durations != 11]).all()
    assert (factors[durations == 11] == revalue(duration=11, **terms).factor).all()
