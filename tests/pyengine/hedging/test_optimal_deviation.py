import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyengine.hedging.optimal_deviation import (
    deviation_slope,
    optimal_deviation,
    optimal_deviations,
)
from pyengine.hedging.settings import HedgingSettings, OptimalDeviation


@given(st.floats(0.3, 2), st.floats(-0.05, 0.05), st.floats(-0.1, 5), st.floats(0.5, 3))
def test_equation_8_is_the_derivative_of_equation_7(funded_ratio, drift, wealth, liability):
    taxpayer = OptimalDeviation(other_wealth=wealth, liability_per_taxpayer=liability)
    inputs = {"drift": drift, "variance": 0.03, "taxpayer": taxpayer}
    below, above = optimal_deviation(funded_ratio + np.array([-1e-6, 1e-6]), **inputs)
    expected = (above - below) / 2e-6
    assert deviation_slope(funded_ratio, **inputs) == pytest.approx(expected, abs=1e-6)


def test_a_fund_of_retirees_by_hand(printed_tables, plans):
    table = optimal_deviations(
        fund_years=plans({"active_share": 0.0}),
        covariances=printed_tables["covariances"],
        settings=HedgingSettings(),
    )["optimal_deviations"]
    # From Table 1: the liability is 0.4 of the nominal bond.
    liability_variance, covariance = (0.4 * 0.1376) ** 2, -0.07907 * 0.1714 * 0.4 * 0.1376
    drift = 0.04 + liability_variance - covariance
    variance = 0.1714**2 - 2 * covariance + liability_variance
    row = table.filter(benchmark="nominal_adjusted").row(0, named=True)
    assert row["deviation"] == pytest.approx(drift / (5 * variance) * (1 + 1 / 0.7))
    assert row["implied_tracking_error"] == pytest.approx(row["deviation"] * variance**0.5)


def test_no_figure_without_funding_or_wealth(printed_tables, plans, reasons):
    tables = optimal_deviations(
        fund_years=plans({}, {"fund_id": "b", "market_funded_ratio": None}),
        covariances=printed_tables["covariances"],
        settings=HedgingSettings(optimal_deviation=OptimalDeviation(other_wealth=-0.8)),
    )
    assert tables["optimal_deviations"].is_empty()
    assert reasons(tables) == {
        "a": "the taxpayer's wealth is not positive",
        "b": "no market funded ratio",
    }
