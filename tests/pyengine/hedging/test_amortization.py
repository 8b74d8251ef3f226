import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyengine.hedging.amortization import amortization_payment, annuity_factor


def test_annuity_is_the_papers():
    # Andonov, Bauer and Cremers, appendix equation 1.
    assert 10 * annuity_factor(0.08, years=20) == pytest.approx(98.18, abs=0.005)


def test_a_rate_equal_to_growth_has_its_limit():
    # By hand: each of the 30 payments is then worth 1 / (1 + rate).
    rates = np.array([0.0, 0.04])
    assert annuity_factor(rates, years=30, growth=rates) == pytest.approx([30, 30 / 1.04])


@given(st.floats(-0.02, 0.15), st.floats(0, 0.1), st.integers(1, 40))
def test_the_payments_clear_the_deficit(rate, growth, years):
    deficit = 100.0
    payment = amortization_payment(deficit, rate=rate, years=years, growth=growth)
    for year in range(years):
        deficit = deficit * (1 + rate) - payment * (1 + growth) ** year
    assert deficit == pytest.approx(0, abs=1e-8)
