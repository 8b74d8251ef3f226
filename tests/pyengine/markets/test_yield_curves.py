from datetime import date

import numpy as np
import polars as pl
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pyengine.markets.bond_returns import bill_returns, zero_coupon_returns
from pyengine.markets.yield_curves import COUPON_TIMES, Quotes, bootstrap, yield_at, yield_curves

TENORS = np.array([0.5, 2, 10, 30])


def quoted(*curves):
    days = np.datetime64("2020-01-01") + np.arange(len(curves))
    return Quotes(days, TENORS, np.array(curves, dtype=float))


def test_two_steps_of_the_bootstrap_by_hand():
    # d1 = 1 / 1.01; a 4% one-year bond at par gives d2 = (1 - 0.02 d1) / 1.02.
    zeros = bootstrap(np.array([0.5, 1]), np.array([[0.02, 0.04]]))[0]
    assert np.exp(-zeros[:2] * [0.5, 1]) == approx([0.990099, 0.960978], abs=1e-6)


@given(st.floats(-0.01, 0.1), st.lists(st.floats(-0.005, 0.005), min_size=4, max_size=4))
def test_the_zero_curve_prices_each_quoted_bond_at_par(level, bumps):
    par = level + np.array(bumps)
    discounts = np.exp(-bootstrap(TENORS, par[None])[0] * COUPON_TIMES)
    for tenor, coupon in zip(TENORS, par, strict=True):
        paid = discounts[tenor >= COUPON_TIMES]
        assert coupon / 2 * paid.sum() + paid[-1] == approx(1)


def test_a_zero_loses_its_maturity_times_the_rise_in_yield():
    before, after = 2 * np.log1p(0.02), 2 * np.log1p(0.025)  # flat curves, continuously compounded
    [[earned]] = zero_coupon_returns(quoted([0.04] * 4, [0.05] * 4), [15])
    assert earned == approx(15 * before - (15 - 1 / 365.25) * after)


def test_a_tenor_that_appears_is_not_a_move_in_the_market():
    curves = quoted([0.04, 0.04, 0.04, np.nan], [0.04, 0.04, 0.04, 0.06])
    assert zero_coupon_returns(curves, [15])[0] == approx(bill_returns(curves))


def test_a_yield_is_the_last_recent_quote_and_never_a_later_one():
    series = pl.DataFrame(
        {
            "series": "treasury_nominal",
            "frequency": "daily",
            "date": [date(2020, 6, 26)] * 2 + [date(2020, 7, 1)] * 2,
            "maturity_years": [5.0, 10.0] * 2,
            "value": [0.02, 0.03, 0.08, 0.09],
        }
    )
    curves = yield_curves(market_series=series)["yield_curves"]
    dates = ["2020-06-25", "2020-06-30", "2020-12-31"]
    found = yield_at(curves, curve="nominal", dates=dates, maturities=8, column="par_yield")
    assert found == approx([np.nan, 0.026, np.nan], nan_ok=True)
    assert curves.filter(~pl.col("is_estimated"))["maturity_years"].unique().sort().to_list() == [
        5,
        10,
    ]
