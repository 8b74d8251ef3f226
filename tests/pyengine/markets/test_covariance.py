from datetime import date

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pyengine.markets.covariance import estimate_covariance, nearest_correlation
from pyengine.markets.printed_moments import PRINTED_COVARIANCE

PAPER_WINDOW = {"start": date(1997, 2, 1), "end": date(2010, 4, 30)}
MONTH_ENDS = pl.date_range(date(2001, 1, 1), date(2005, 12, 1), "1mo", eager=True).dt.month_end()


def series(name, log_returns, frequency="monthly"):
    ends = MONTH_ENDS if frequency == "monthly" else MONTH_ENDS.gather_every(3, offset=2)
    return pl.DataFrame({"period_end": ends, "total_return": np.expm1(log_returns)}).with_columns(
        series=pl.lit(name), frequency=pl.lit(frequency), is_stand_in=False, is_bridged=False
    )


def test_mixed_frequencies_against_numpy():
    rng = np.random.default_rng(0)
    stocks, bonds, wages = rng.normal(0, 0.04, 60), rng.normal(0, 0.02, 60), rng.normal(0, 0.01, 20)
    returns = pl.concat([series("s", stocks), series("b", bonds), series("w", wages, "quarterly")])
    estimate = estimate_covariance(returns, names=list("sbw"), start=date(2001, 1, 1), end=None)
    assert estimate.matrix[:2, :2] == approx(12 * np.cov(stocks, bonds))
    assert estimate.matrix[2, 2] == approx(4 * wages.var(ddof=1))
    quarters = stocks.reshape(-1, 3).sum(axis=1)
    assert estimate.correlations[0, 2] == approx(np.corrcoef(quarters, wages)[0, 1])


def test_too_short_a_window_says_what_to_do():
    with pytest.raises(ValueError, match=r"only 6 periods.*widen the window"):
        estimate_covariance(
            series("s", np.zeros(60)), names=["s"], start=date(2005, 7, 1), end=None
        )


def test_the_nearest_correlation_of_highams_example():
    nearest = nearest_correlation(np.array([[1.0, 1, 0], [1, 1, 1], [0, 1, 1]]))
    assert nearest[0] == approx([1, 0.7607, 0.1573], abs=5e-5)  # Higham (2002), section 4


@given(st.lists(st.floats(-1, 1), min_size=6, max_size=6))
def test_a_repaired_matrix_is_a_correlation_matrix(entries):
    upper = np.zeros((4, 4))
    upper[np.triu_indices(4, 1)] = entries
    repaired = nearest_correlation(upper + upper.T + np.eye(4))
    assert np.diag(repaired) == approx(1)
    assert np.linalg.eigvalsh(repaired)[0] > -1e-10


@pytest.fixture(scope="module")
def real_returns(real):
    return real.sql("from market_returns where frequency != 'daily'").pl()


def test_table_1_as_recomputed_independently_from_the_same_files(real_returns):
    names = ["us_equity", "wage_growth", "nominal_bond_15y"]
    estimate = estimate_covariance(real_returns, names=names, **PAPER_WINDOW)
    assert (estimate.means[0], estimate.volatilities[0]) == approx((0.0535, 0.1721), abs=5e-5)
    assert estimate.correlations[0, 1] == approx(-0.282, abs=5e-4)
    # The reference interpolates the par curve in a way that it does not state.
    assert estimate.volatilities[2] == approx(0.1368, abs=1e-3)


def test_wages_as_recomputed_independently(real_returns):
    # The reference figures are moments of simple growth, over the paper's 52 quarters.
    growth = real_returns.filter(
        pl.col("period_end").is_between(date(1997, 6, 30), date(2010, 3, 31)), series="wage_growth"
    )["total_return"]
    assert (4 * growth.mean(), 2 * growth.std()) == approx((0.0294, 0.0108), abs=5e-5)
    estimate = estimate_covariance(real_returns, names=["wage_growth"], **PAPER_WINDOW)
    assert estimate.observation_counts[0, 0] == len(growth) == 52
    assert estimate.means[0] == approx(4 * growth.log1p().mean())
    assert estimate.volatilities[0] == approx(0.0107, abs=5e-5)  # as printed, from logarithms


@pytest.mark.parametrize("name", ["non_us_bonds", "real_estate", "private_equity", "hedge_funds"])
def test_a_stand_in_stays_near_table_1(real_returns, name):
    printed = PRINTED_COVARIANCE
    estimate = estimate_covariance(real_returns, names=printed.names, **PAPER_WINDOW)
    index = printed.names.index(name)
    assert estimate.volatilities[index] == approx(printed.volatilities[index], rel=0.1)
    # Two standard errors of a correlation over the window's 159 months.
    assert estimate.correlations[index] == approx(printed.correlations[index], abs=2 / 159**0.5)
