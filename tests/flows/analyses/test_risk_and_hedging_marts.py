"""The published risk and hedging marts. "Recomputed" values were worked out outside this code."""

from datetime import date

import numpy as np
import polars as pl
import pytest

from pyengine.markets.yield_curves import yield_at
from pyengine.risk.rediscounting import rediscount
from tests.support import ROOT


def one(connection, query):
    (row,) = connection.sql(query).fetchall()
    return row if len(row) > 1 else row[0]


def pairs(connection, query):
    return dict(connection.sql(query).fetchall())


def test_category_indexes_fit_as_well_as_eight_unconstrained_indexes(real):
    # Recomputed: 93% of the variance, and a residual of 0.029, on all returns as reported. Those
    # that contradict the accounts are noise, so the fit without them must be no worse.
    r_squared, residual = one(
        real, "select distinct r_squared, residual_volatility from category_loadings"
    )
    assert 0.93 <= r_squared < 0.96
    assert 0.023 < residual <= 0.029


def test_no_class_is_short_or_wildly_geared_and_appraisal_hides_no_risk(real):
    risky = real.sql("from category_loadings where series != 'cash'").pl()
    assert risky["loading"].min() >= 0
    assert risky.group_by("asset_class").agg(pl.sum("loading"))["loading"].is_between(0.3, 2).all()
    private = risky.filter(asset_class="private_equity")
    assert private.filter(pl.col("series").str.contains("lagged"))["loading"].sum() > 0.5
    assert private["risk_loading"].sum() == pytest.approx(private["loading"].sum())


def test_value_at_risk_peaks_in_the_years_after_the_two_crashes(real):
    by_year = pairs(
        real,
        """select fiscal_year, median(value_at_risk) from value_at_risk join funds using (fund_id)
        where measure = 'assets' and source = 'ppd' group by all order by 2 desc""",
    )
    assert list(by_year)[:2] == [2010, 2021]
    # The paper's regressions put the mean at 0.13 before the crisis and 0.18 after it.
    assert np.mean([by_year[year] for year in range(2002, 2009)]) == pytest.approx(0.13, abs=0.03)
    assert np.mean([by_year[year] for year in range(2009, 2017)]) == pytest.approx(0.18, abs=0.03)


def test_breaches_come_together_in_the_financial_crisis(real):
    shares = pairs(real, "select fiscal_year, breach_share from value_at_risk_breaches")
    assert {year for year, share in shares.items() if share > 0.05} == {2008, 2009}
    years, p_value = one(real, "select year_count, p_value from value_at_risk_coverage")
    assert years == len(shares)
    assert p_value > 0.05


def test_reported_durations(real):
    # Recomputed: Alabama ERS in 2014, and about 11 for the median plan.
    reported = "from rediscounted_liabilities where curve = 'treasury' and not is_imputed"
    alabama = one(real, f"select duration {reported} and fund_id = 'ppd:1' and fiscal_year = 2014")
    assert alabama == pytest.approx(9.7985, abs=5e-5)
    assert one(real, f"select median(duration) {reported}") == pytest.approx(11, abs=0.2)


def test_fiscal_2021_comes_near_the_hoover_institutions_figure(real):
    plans = real.sql(
        """from fund_years join rediscounted_liabilities using (fund_id, fiscal_year)
        where curve = 'treasury' and fiscal_year = 2021 and market_assets_usd > 0"""
    ).pl()
    assets = plans["market_assets_usd"].sum()
    assert assets / plans["liability_usd"].sum() == pytest.approx(0.438, abs=0.01)

    # Recomputed: 43.9% at duration 11, convexity 200 and the 10-year yield.
    ten_year = yield_at(
        real.sql("from yield_curves").pl(),
        curve="nominal",
        dates=plans["fiscal_year_end"],
        maturities=10,
        column="par_yield",
    )
    liabilities = rediscount(
        plans["actuarial_liability_usd"].to_numpy(),
        duration=11,
        convexity=200,
        rate_change=ten_year - plans["discount_rate"].to_numpy(),
    )
    assert assets / liabilities.sum() == pytest.approx(0.439, abs=0.002)


def test_the_payment_profile_in_fiscal_2021(real):
    # Recomputed with a gamma-shaped profile: about 38.5% funded, and a median duration of 16 to 18.
    funded, duration = one(
        real,
        """select sum(market_assets_usd) / sum(low_default_risk_liability_usd),
            median(market_duration)
        from fund_years join rediscounted_liabilities using (fund_id, fiscal_year)
        where curve = 'treasury' and fiscal_year = 2021 and market_assets_usd > 0""",
    )
    assert funded == pytest.approx(0.385, abs=0.01)
    assert 16 <= round(duration) <= 18


def test_corporate_yields_give_smaller_liabilities_and_stop_with_their_series(real):
    largest, last_end = one(
        real,
        """select max(corporate.liability_usd / treasury.liability_usd), max(fiscal_year_end)
        from (from rediscounted_liabilities where curve = 'corporate') as corporate
        join (from rediscounted_liabilities where curve = 'treasury') as treasury
            using (fund_id, fiscal_year)
        join fund_years using (fund_id, fiscal_year)""",
    )
    assert largest < 1
    assert last_end == date(2019, 12, 31)


def test_wages_and_stocks_are_unrelated_over_short_periods_and_opposed_over_long_ones(real):
    by_length = pairs(
        real,
        """select holding_years, correlation from wage_correlations where sample = 'paper_years'
        and wage_series = 'national_wage_growth' and asset_series = 'us_equity'""",
    )
    # Recomputed on the S&P 500, where we have the whole market: -0.05 and 0.04.
    assert (by_length[1], by_length[3]) == pytest.approx((-0.05, 0.04), abs=0.05)
    assert max(by_length[5], by_length[7], by_length[9]) < 0


def test_immunizing_means_bonds_and_saves_every_public_plan_risk(real):
    least_in_bonds, least_saved = one(
        real,
        """select min(us_bonds_weight + non_us_bonds_weight + tips_weight + cash_weight),
            min(tracking_error_saved)
        from fund_immunizing_allocations join funds using (fund_id) where source = 'ppd'""",
    )
    assert least_in_bonds > 0.9
    assert least_saved > 0


def test_the_sponsor_of_a_worse_funded_plan_takes_more_risk(real):
    slope = one(
        real,
        """select corr(funded_ratio, risky_share) from sponsor_choices
        where liability_basis = 'reported' and fiscal_year = 2016""",
    )
    assert slope < -0.5


def test_a_state_that_pays_for_its_teachers_is_not_shown_as_paying_nothing(real):
    # New Jersey paid $2.9 billion in 2021, and the employers themselves $2.7 million.
    paid = one(
        real,
        """select tread_water_paid_share * tread_water_usd
        from funding_measures join funds using (fund_id)
        where fund_name = 'New Jersey Teachers' and fiscal_year = 2021""",
    )
    assert paid == pytest.approx(2.9e9, rel=0.02)


def test_whatever_differs_on_the_scoreboard_is_explained(real):
    checks = real.sql("from replication_checks").pl()
    assert checks.filter(pl.col("verdict") != "matches")["note"].null_count() == 0
    table_1 = checks.filter(paper="pennacchi_rastad", exhibit="Table 1")
    like_for_like = table_1.filter(pl.col("note").is_null())
    assert like_for_like["verdict"].to_list() == 5 * ["matches"]  # US equity and wages


@pytest.mark.parametrize("area", ["risk", "hedging"])
def test_the_demo_fills_every_mart(demo, area):
    for model in (ROOT / "dbt_project/models/marts" / area).glob("*.yml"):
        assert one(demo, f"select count(*) from marts.{model.stem}") > 0, model.stem
