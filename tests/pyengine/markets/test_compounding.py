import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pyengine.markets.compounding import returns_between
from pyengine.markets.observed import observe


def days(*dates):
    return np.array(dates, dtype="datetime64[D]")


@given(st.lists(st.floats(-0.1, 0.1), min_size=2, max_size=30), st.data())
def test_two_adjoining_spans_add_up_to_the_whole(returns, data):
    calendar = np.datetime64("2020-01-01") + 2 * np.arange(len(returns) + 1)
    middle = calendar[0] + data.draw(st.integers(0, 2 * len(returns)))
    starts, ends = days(calendar[0], middle), days(middle, calendar[-1])
    parts = returns_between(calendar, np.array(returns), starts=starts, ends=ends)
    assert parts.sum() == approx(sum(returns), abs=1e-12)


def test_a_span_that_the_series_does_not_cover_has_no_return():
    calendar = days("2020-05-27", "2020-05-28", "2020-05-29")  # the last is a Friday
    starts = days("2020-05-26", "2020-05-27", "2020-05-27")
    ends = days("2020-05-28", "2020-05-31", "2020-06-01")
    spans = returns_between(calendar, np.array([0.01, 0.02]), starts=starts, ends=ends)
    assert spans == approx([np.nan, 0.03, np.nan], nan_ok=True)


def test_a_missing_month_is_a_gap_and_not_a_long_month():
    ends = days("2020-01-31", "2020-02-29", "2020-04-30")
    levels = observe("monthly", ends, values=np.array([100, 110, 130.0]), kind="level")
    returns = observe("monthly", ends, values=np.array([0.1, 0.2, 0.3]), kind="return")
    assert np.expm1(levels.log_returns) == approx([0.1, np.nan], nan_ok=True)
    assert np.expm1(returns.log_returns) == approx([0.1, 0.2, np.nan, 0.3], nan_ok=True)
