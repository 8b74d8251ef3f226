from datetime import date

import numpy as np
import polars as pl
import pytest
from scipy.stats import pearsonr

from pyengine.hedging.annual_returns import annual_returns
from pyengine.hedging.settings import HedgingSettings
from pyengine.hedging.wage_correlations import significance, wage_correlations

WAGES, STOCKS = np.random.default_rng(0).normal(0.05, [[0.02], [0.15]], (2, 20))


def correlations(market):
    table = wage_correlations(market_returns=market, settings=HedgingSettings())
    return table["wage_correlations"].filter(sample="all_years")


def test_significance_is_the_papers():
    # Table 2, panel A, five years.
    assert significance(-0.4348, count=11) == pytest.approx((-1.448, 0.1815), abs=5e-4)


def test_periods_are_whole_compounded_and_never_overlap(annual_market):
    table = correlations(annual_market(2000, national_wage_growth=WAGES, us_equity=STOCKS))
    assert table["holding_years"].to_list() == [1, 3, 5]  # seven years fit only twice
    expected = pearsonr(*((1 + x[:18]).reshape(6, 3).prod(axis=1) for x in (WAGES, STOCKS)))
    row = table.select("last_year", "period_count", "correlation", "p_value").row(1)
    assert row == pytest.approx((2017, 6, expected.statistic, expected.pvalue))


def test_a_missing_year_drops_only_its_period(annual_market):
    market = annual_market(2000, national_wage_growth=WAGES, us_equity=STOCKS)
    table = correlations(market.filter(pl.col("period_end") != date(2004, 12, 31)))
    assert table.select("last_year", "period_count").rows() == [(2019, 19), (2017, 5)]


def test_constant_wages_have_no_correlation(annual_market):
    market = annual_market(2000, national_wage_growth=[0.03] * 20, us_equity=STOCKS)
    assert correlations(market).is_empty()


def test_a_series_that_ends_early_or_is_bridged_gives_no_part_year():
    ends = pl.date_range(date(2018, 1, 1), date(2020, 11, 1), "1mo", eager=True).dt.month_end()
    market = pl.DataFrame(
        {"frequency": "monthly", "series": "us_equity", "period_end": ends, "total_return": 0.01}
    ).with_columns(is_bridged=pl.col("period_end") == date(2019, 12, 31))
    years = annual_returns(market, series=["us_equity"])
    assert years.rows() == [(2018, pytest.approx(1.01**12 - 1))]
