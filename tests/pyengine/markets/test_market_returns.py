"""On the real series, altered as users and publishers alter them."""

from datetime import date

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from pytest import approx

from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.compounding import compound
from pyengine.markets.market_returns import market_returns
from pyengine.markets.moments import covariances
from pyengine.markets.settings import MarketSettings

NAME, DAY = pl.col("series"), pl.col("date")


@pytest.fixture(scope="module")
def loaded(real):
    return real.sql("from market_series where date >= '1996-01-01'").pl()


def returns_of(series):
    return market_returns(market_series=series)["market_returns"]


def own(loaded, name, frequency, dates, values, kind="return"):
    rows = pl.DataFrame({"date": dates, "value": values}).with_columns(
        series=pl.lit(name), frequency=pl.lit(frequency), kind=pl.lit(kind), source=pl.lit("series")
    )
    return pl.concat([loaded, rows], how="diagonal")


def year_of(returns, name, year):
    days = returns.filter(pl.col("period_end").dt.year() == year, frequency="daily", series=name)
    return (days["total_return"] + 1).product() - 1


def test_2008_matches_the_publishers_own_annual_figures(real):
    returns = real.sql("from market_returns where year(period_end) = 2008").pl()
    # French's annual file: -38.25% + 1.60%. The Thrift Savings Plan's F Fund: 5.45%.
    assert year_of(returns, "us_equity", 2008) == approx(-0.3665, abs=0.002)
    assert year_of(returns, "us_bonds", 2008) == approx(0.0545, abs=1e-4)


def test_every_class_runs_to_the_last_market_day(real):
    ends = dict(
        real.sql(
            """select series, max(period_end) from market_returns
            where frequency = 'daily' group by 1"""
        ).fetchall()
    )
    assert {ends[name] for name in PRICED_CLASSES} == {date(2026, 8, 21)}


def test_a_series_that_ends_early_is_bridged_close_to_the_truth_and_marked(loaded):
    end = date(2024, 12, 31)
    cut = loaded.filter((pl.col("source") != "french") | (end >= DAY))
    truth, bridged = (
        returns_of(series).filter(
            pl.col("period_end").dt.year() == 2025, frequency="monthly", series="us_equity"
        )
        for series in (loaded, cut)
    )
    assert bridged["is_bridged"].all()
    assert not truth["is_bridged"].any()
    assert (truth["total_return"] - bridged["total_return"]).abs().max() < 0.005


def test_without_the_optional_sources_only_their_days_are_lost(loaded):
    returns = returns_of(loaded.filter(~pl.col("source").is_in(["tsp", "series"])))
    bonds = returns.filter(frequency="daily", series="us_bonds")
    assert bonds["is_stand_in"].all()
    assert bonds["period_end"].max() == date(2026, 4, 30)


def test_a_users_quarterly_series_replaces_the_stand_in(loaded):
    ends = pl.date_range(date(1997, 6, 1), date(2026, 3, 1), "3mo", eager=True).dt.month_end()
    values = np.random.default_rng(1).normal(0.03, 0.05, len(ends))
    returns = returns_of(own(loaded, "private_equity", "quarterly", ends, values))
    in_2010 = values[(ends.dt.year() == 2010).to_numpy()]
    assert year_of(returns, "private_equity", 2010) == approx(np.prod(1 + in_2010) - 1)
    moments = covariances(market_returns=returns, settings=MarketSettings())["return_moments"]
    row = moments.filter(series="private_equity").row(0, named=True)
    assert row["volatility"] == approx(2 * np.log1p(values).std(ddof=1))
    assert row["stand_in_share"] == 0


@pytest.mark.parametrize("name", ["real_estate", "equity_of_my_own"])
def test_a_users_daily_prices_become_returns(loaded, name):
    prices = loaded.filter(series="tsp_s")
    returns = returns_of(own(loaded, name, "daily", prices["date"], prices["value"], "level"))
    closes = dict(prices.select("date", "value").rows())
    assert year_of(returns, name, 2015) == approx(
        closes[date(2015, 12, 31)] / closes[date(2014, 12, 31)] - 1
    )
    assert not returns.filter(pl.col("period_end").dt.year() == 2015, series=name)[
        "is_stand_in"
    ].any()


def test_a_short_series_is_credited_only_with_its_own_days(loaded):
    prices = loaded.filter(DAY.dt.year() == 2015, series="tsp_s")
    returns = returns_of(
        own(loaded, "us_equity", "daily", prices["date"], prices["value"], "level")
    )
    credited = returns.filter(series="us_equity", source="series")["period_end"]
    assert credited.dt.year().unique().to_list() == [2015]


def test_a_users_stock_prices_carry_every_class_past_the_publishers_last_day(loaded):
    prices, public = loaded.filter(series="tsp_c"), loaded.filter(pl.col("source") != "tsp")
    returns = returns_of(
        own(public, "us_equity", "daily", prices["date"], prices["value"], "level")
    )
    last_day = returns.filter(frequency="daily", period_end=prices["date"].max())
    assert set(PRICED_CLASSES) <= set(last_day["series"])


def test_series_that_only_share_a_name_with_ours_change_nothing(loaded):
    ends = pl.date_range(date(2010, 3, 1), date(2020, 12, 1), "3mo", eager=True).dt.month_end()
    rates, series = np.linspace(0.01, 0.04, len(ends)), loaded
    for name in ("treasury_10y", "wage_growth", "us_market"):
        series = own(series, name, "quarterly", ends, rates, "level")
    averages = own(series, "treasury_nominal", "monthly", ends, rates, "yield")
    series = averages.with_columns(pl.col("maturity_years").fill_null(11))
    assert returns_of(series).equals(returns_of(loaded))


def test_short_sparse_and_yearly_series_leave_a_covariance_for_every_class(loaded):
    years = [date(2010, 12, 31), date(2011, 12, 31), date(2015, 12, 31)]
    series = own(loaded, "private_equity", "annual", years, [0.1, 0.2, 0.3])
    series = own(series, "hedge_funds", "quarterly", years, [0.01, 0.02, 0.03])
    series = own(series, "real_estate", "monthly", years[:1], [100.0], "level")
    series = own(series, "cash", "daily", years[:1], [0.0001])
    returns = returns_of(series)
    assert year_of(returns, "private_equity", 2015) == approx(0.3)
    pairs = covariances(market_returns=returns, settings=MarketSettings())["covariances"]
    assert pairs["observation_count"].min() > 90


def test_a_missing_year_of_yields_is_refused_and_not_read_as_one_day(loaded):
    holed = loaded.filter((NAME != "treasury_nominal") | (DAY.dt.year() != 2012))
    with pytest.raises(ValueError, match="no nominal yields between 2011-12-30 and 2013-01-02"):
        returns_of(holed)


def test_a_month_without_a_price_index_shares_the_change_and_is_marked(loaded):
    holed = loaded.filter((NAME != "cpi") | (date(2020, 10, 31) != DAY))
    months = returns_of(holed).filter(
        pl.col("period_end").is_between(date(2020, 10, 1), date(2020, 12, 31)), series="inflation"
    )
    assert months["is_bridged"].to_list() == [True, True, False]
    assert months["total_return"][0] == approx(months["total_return"][1])


def test_pivotalpath_gives_the_months_that_a_users_hedge_funds_do_not(loaded):
    months = pl.date_range(date(2018, 1, 1), date(2020, 12, 1), "1mo", eager=True).dt.month_end()
    composite = own(loaded.clear(), "hedge_funds", "monthly", months, [0.01] * 36)
    both = pl.concat([loaded, composite.with_columns(source=pl.lit("pivotalpath"))])
    returns = returns_of(own(both, "hedge_funds", "annual", [date(2020, 6, 30)], [-0.2]))
    assert year_of(returns, "hedge_funds", 2018) == approx(1.01**12 - 1)
    monthly = returns.filter(
        pl.col("period_end").is_in(months.to_list()), series="hedge_funds", frequency="monthly"
    )
    assert (
        monthly["source"].to_list()
        == ["pivotalpath"] * 18 + ["stand-in"] * 12 + ["pivotalpath"] * 6
    )
    assert (monthly["total_return"][18:30] + 1).product() == approx(0.8)


def test_a_series_by_fiscal_quarter_keeps_its_periods_and_its_stand_in_risk(loaded):
    ends = pl.date_range(date(1997, 1, 1), date(2026, 1, 1), "3mo", eager=True).dt.month_end()
    returns = returns_of(own(loaded, "real_estate", "quarterly", ends, [0.02] * len(ends)))
    given = returns.filter(series="real_estate", source="series")
    assert given["period_end"].to_list() == ends.to_list()
    moments = covariances(market_returns=returns, settings=MarketSettings())["return_moments"]
    # Calendar quarters, which alone can be paired with other series, are all pieced together.
    assert moments.filter(series="real_estate")["stand_in_share"].to_list() == [1]


@pytest.mark.parametrize(
    "series",
    [
        "us_market_excess",
        "developed_market_excess",
        "treasury_real",
        "cpi",
        "state_local_wage_index",
    ],
)
def test_a_year_missing_from_a_needed_history_is_refused(loaded, series):
    with pytest.raises(ValueError, match=r"between 2003-12-31 and 2005-0"):
        returns_of(loaded.filter((series != NAME) | (DAY.dt.year() != 2004)))


def test_a_history_that_begins_inside_the_window_is_refused(loaded):
    returns = returns_of(loaded.filter((pl.col("source") != "treasury") | (DAY.dt.year() >= 2015)))
    with pytest.raises(ValueError, match="inputs/treasury gives nominal_bond_15y only from Feb"):
        covariances(market_returns=returns, settings=MarketSettings())
    covariances(market_returns=returns, settings=MarketSettings(covariance={"start": "2015-01-01"}))


def test_a_price_index_bridges_only_the_weeks_after_the_last_total_return(loaded):
    """The index here is the TSP's S&P 500 fund less 1.5% a year. Expected: French's own returns."""
    paid = 0.985 ** ((DAY - date(2003, 1, 1)).dt.total_days() / 365)
    index = loaded.filter(series="tsp_c").with_columns(
        series=pl.lit("cboe_spx"), source=pl.lit("cboe"), value=pl.col("value") * paid
    )
    french, thrift, end = date(2025, 1, 31), date(2025, 2, 14), date(2025, 4, 8)
    last = pl.col("source").replace_strict({"french": french, "tsp": thrift}, default=end)
    cut = loaded.filter(last >= DAY)
    without, bridged = returns_of(cut), returns_of(pl.concat([cut, index.filter(end >= DAY)]))
    # Commodities are shifted to their monthly index, once the calendar holds the whole month.
    earlier = (
        pl.col("period_end") <= thrift,
        pl.col("frequency") == "daily",
        NAME != "commodities",
    )
    assert_frame_equal(bridged.filter(*earlier), without.filter(*earlier))

    span = {"series": PRICED_CLASSES, "starts": [thrift], "ends": [end]}
    estimate, truth = (compound(returns, **span)[0] for returns in (bridged, returns_of(loaded)))
    shares = PRICED_CLASSES.index("us_equity")
    assert np.isfinite(estimate).all()
    assert (truth[shares] < -0.15, estimate[shares]) == (True, approx(truth[shares], abs=0.015))
    assert bridged.filter(pl.col("period_end") > thrift, series="us_equity")["is_bridged"].all()
    daily = returns_of(pl.concat([cut, index])).filter(frequency="daily")
    assert daily["period_end"].max() == date(2025, 6, 13)  # the last Friday within 120 days
