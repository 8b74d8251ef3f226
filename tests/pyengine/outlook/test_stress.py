"""The plan holds 60% stocks and 40% bonds, with 80 billion against a liability of 100."""

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyengine.outlook.stress import reverse_stress_tests, stress_tests
from tests.pyengine.outlook import positions as plans
from tests.pyengine.risk import world


def stress(scenario, tables=None, **options):
    rows = plans.run(stress_tests, tables or plans.positions({}), stress=options)["stress_tests"]
    return rows.row(by_predicate=pl.col("scenario") == scenario, named=True)


def test_an_equity_fall():
    row = stress("equities_down_20")
    assert row["assets_change_usd"] == pytest.approx(-9.6e9)
    assert row["funded_ratio_change"] == pytest.approx(-0.096)
    assert row["market_liability_change_usd"] == 0
    # Twenty-five mid-year payments that grow 3% a year, at 7%.
    annuity = sum(1.03**year / 1.07 ** (year + 0.5) for year in range(25))
    assert row["required_contribution_change_usd"] == pytest.approx(9.6e9 / annuity)


def test_a_fall_in_rates_lifts_bonds_and_lifts_the_market_liability_more():
    row = stress("rates_down_1")
    assert row["portfolio_return"] == pytest.approx(0.4 * 6 * 0.01)
    rise = world.gamma_factor(0.07, 0.02) - world.gamma_factor(0.07, 0.03)
    assert row["market_liability_change_usd"] == pytest.approx(100e9 * rise, rel=5e-3)
    assert row["funded_ratio_change"] > 0 > row["rediscounted_funded_ratio_change"]


def test_a_replay_takes_returns_and_yields_from_its_dates():
    is_crash = np.datetime64("2020-03-16") == world.DAYS
    tables = plans.positions({}) | {
        "market_returns": plans.market(us_equity=-0.3 * is_crash, us_bonds=0.05 * is_crash),
        "yield_curves": world.curve(level=0.02 - 0.008 * is_crash.cumsum()),
    }
    row = stress("covid_march_2020", tables)
    assert (row["portfolio_return"], row["rate_change"]) == pytest.approx((-0.16, -0.008))


def test_a_lost_decade_is_measured_against_earning_the_discount_rate():
    assert stress("lost_decade")["funded_ratio_change"] < -0.1
    assert stress("lost_decade", plans.positions({"discount_rate": 0.05}))["assets_change_usd"] == 0


def test_a_users_scenario_overrides_a_class():
    own = {
        "name": "own",
        "equity_return": -0.1,
        "rate_change": 0.02,
        "returns": {"us_bonds": -0.05},
    }
    assert stress("own", scenarios=[own])["portfolio_return"] == pytest.approx(-0.06 - 0.02)


def test_a_users_scenario_holds_against_a_built_in_one_of_its_name():
    own = {"name": "stagflation", "equity_return": -0.5}
    assert stress("stagflation", scenarios=[own])["portfolio_return"] == pytest.approx(-0.3)


def test_stagflation_lowers_shares_and_bonds_and_raises_the_liability():
    row = stress("stagflation")
    assert row["portfolio_return"] == pytest.approx(-0.6 * 0.3 - 0.4 * 6 * 0.03)
    assert row["actuarial_liability_usd"] == pytest.approx(105e9)


def test_private_equity_falls_with_shares_in_a_replay():
    held = {"us_equity_weight": 0.0, "private_equity_weight": 0.6}
    is_crash = np.datetime64("2020-03-16") == world.DAYS
    returns = plans.market(us_equity=-0.3 * is_crash, private_equity=-0.1 * is_crash)
    row = stress("covid_march_2020", plans.positions(held) | {"market_returns": returns})
    assert row["portfolio_return"] == pytest.approx(-0.18)


def test_smoothing_passes_a_shock_to_the_bill_by_fifths():
    def added_cost(smoothing_years):
        paths = plans.run(stress_tests, plans.positions({"smoothing_years": smoothing_years}))
        path = paths["stress_paths"].filter(scenario="equities_down_20")
        return (path["employer_cost_usd"] - path["baseline_employer_cost_usd"]).to_list()

    at_once = 9.6e9 / sum(1.03**year / 1.07 ** (year + 0.5) for year in range(25))
    assert added_cost(1)[:2] == [None, pytest.approx(at_once)]
    assert added_cost(5)[1] == pytest.approx(at_once / 5)
    assert added_cost(5)[5] > at_once


def test_each_test_is_a_point_on_its_path():
    tables = plans.run(stress_tests, plans.varied_positions(5))
    rows = tables["stress_tests"].join(
        tables["stress_paths"],
        left_on=["fund_id", "scenario", "years"],
        right_on=["fund_id", "scenario", "year"],
    )
    assert len(rows) == len(tables["stress_tests"])
    assert rows["funded_ratio"].to_list() == pytest.approx(rows["funded_ratio_right"].to_list())
    assert rows["base_funded_ratio"].to_list() == pytest.approx(
        rows["baseline_funded_ratio"].to_list()
    )


def test_a_replay_beyond_the_market_series_is_left_out_with_a_reason():
    tables = plans.run(stress_tests, plans.positions({}))  # these markets end in 2020
    assert "inflation_2022" not in tables["stress_tests"]["scenario"]
    assert world.reasons(tables, "stress_test:inflation_2022") == [
        "the market series do not cover the scenario's dates"
    ]


def test_totals_add_up_the_plans():
    tables = plans.run(
        stress_tests, plans.positions({}, {"fund_id": "b", "market_assets_usd": 20e9})
    )
    total = tables["stress_totals"].filter(area="national", scenario="equities_down_20")
    assert total.select("funded_ratio", "assets_change_usd", "coverage").row(0) == pytest.approx(
        (0.44, -12e9, 1)
    )


@given(assets=st.floats(0, 300e9))
def test_the_reverse_test_finds_the_fall_that_reaches_the_ratio(assets):
    plan = world.table(plans.POSITION, [{}]).with_columns(funded_ratio=assets / 100e9)
    row = reverse_stress_tests(plan, 0.4).row(0, named=True)
    if row["status"] == "reachable":
        assert row["funded_ratio"] * (1 - 0.6 * row["equity_fall"]) == pytest.approx(0.4)
    elif row["status"] == "already_below":
        assert (assets <= 40e9, row["equity_fall"]) == (True, 0)
    else:
        assert (assets > 100e9, row["equity_fall"]) == (True, None)


def test_real_plans_lose_most_in_2008_and_gain_on_market_rates_in_2022(real):
    rows = real.sql("from marts.stress_totals where area = 'national' and years = 0").pl()
    assert rows.sort("assets_change_usd")["scenario"][0] == "financial_crisis_2008"
    assert rows.filter(scenario="inflation_2022")["market_liability_change_usd"].item() < 0
