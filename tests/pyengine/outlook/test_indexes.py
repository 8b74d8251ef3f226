from datetime import date

import numpy as np
import polars as pl
import pytest

from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.compounding import compound
from pyengine.outlook.indexes import DAILY, SERIES, Indexes
from pyengine.outlook.return_model import BY_CLASS
from tests.pyengine.outlook import plans

STARTS = np.array(["2005-06-30", "2010-01-02", "1990-01-01", "2020-06-30"], dtype="datetime64[D]")


def test_returns_agree_with_compound_and_are_missing_outside_the_series():
    market = plans.random_market().filter(
        (pl.col("series") != "tips") | (pl.col("period_end") > date(2006, 1, 1))
    )
    returns = Indexes.from_table(market).returns(STARTS, STARTS + 365)
    expected = compound(market, series=DAILY, starts=STARTS, ends=STARTS + 365)
    np.testing.assert_allclose(returns[:, : len(DAILY)], expected)
    assert np.isnan(expected).sum(axis=1).tolist() == [1, 0, len(DAILY), len(DAILY)]
    lagged = compound(market, series=["us_equity"], starts=STARTS - 91, ends=STARTS + 274)
    np.testing.assert_allclose(returns[:, SERIES.index("equity_quarter_before")], lagged[:, 0])


def test_private_equity_lags_the_market():
    loadings = BY_CLASS[PRICED_CLASSES.index("private_equity")]
    assert loadings[SERIES.index("equity_year_before")] == pytest.approx(0.9 / 3)
    assert loadings.sum() == pytest.approx(1)
