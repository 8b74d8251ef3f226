import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import boxcox, ndtri

from pyengine.hedging.settings import SponsorChoice
from pyengine.hedging.sponsor_utility import Sponsors, best_risky_share

MODEL = SponsorChoice()


def test_a_better_funded_plan_takes_less_risk():
    # Recomputed independently from the slides' formula.
    sponsors = Sponsors(np.array([0.6, 0.7, 0.8, 0.9]), 0.04, 0.2, 0.05)
    shares = best_risky_share(sponsors, MODEL, can_default=False)
    assert shares == pytest.approx([0.96, 0.67, 0.42, 0.205], abs=0.01)


def test_the_share_jumps_once_default_pays():
    # Recomputed independently from the slides' formula.
    sponsors = Sponsors(0.7, 0.04, 0.2, np.array([0.15, 0.2]))
    assert best_risky_share(sponsors, MODEL, can_default=True) == pytest.approx([0.675, 1])


@pytest.mark.parametrize("can_default", [False, True])
def test_a_tie_goes_to_the_smallest_share(can_default):
    # At 150% funded, every share up to a third risks no tax.
    sponsors = Sponsors(np.array([1, 1.5]), 0.04, 0.2, 0.3)
    assert best_risky_share(sponsors, MODEL, can_default=can_default).tolist() == [0, 0]


def test_batches_do_not_change_an_answer():
    sponsors = Sponsors(np.tile([0.6, 0.7, 0.8], 700), 0.04, 0.2, 0.05)
    shares = best_risky_share(sponsors, MODEL, can_default=False)
    assert (shares.reshape(700, 3) == shares[:3]).all()


@given(
    st.floats(0.3, 0.99),
    st.floats(0.01, 0.07),
    st.floats(0.05, 0.5),
    st.floats(0, 0.35),
    st.sampled_from([1, 3, 5]),
    st.booleans(),
)
def test_no_share_does_better_by_brute_force(funded, premium, pension, debt, aversion, defaults):
    spread = 0.16 * np.sqrt(10)
    returns = np.exp(premium * 10 - spread**2 / 2 + spread * ndtri(np.arange(0.5, 4000) / 4000))

    def expected_utility(share):
        after_tax = 1 - pension * np.maximum(1 - funded * (1 - share + share * returns), 0)
        utility = boxcox(after_tax - debt, 1 - aversion)
        defaulting = boxcox(after_tax, 1 - aversion) - 3 * debt
        return (np.maximum(utility, defaulting) if defaults else utility).mean()

    model = SponsorChoice(risk_aversion=aversion)
    [found] = best_risky_share(
        Sponsors(funded, premium, pension, debt), model, can_default=defaults
    )
    shares = np.linspace(0, 1, 101)
    assert found == pytest.approx(max(shares, key=expected_utility), abs=0.011)
