import tracemalloc

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from scipy.stats import norm

from pyengine.outlook import settings
from pyengine.outlook.simulation import simulation
from tests.pyengine.outlook.positions import covariances, positions, run, varied_positions
from tests.pyengine.risk import world

FUNDED, RATES = r"^funded_ratio_p\d+$", r"^employer_rate_p\d+$"


def simulate(tables, **options):
    """The tables for the policy p alone."""
    result = simulate_all(tables, **options)
    return {n: rows.filter(policy="p") if "policy" in rows else rows for n, rows in result.items()}


def simulate_all(tables, **options):
    return run(simulation, tables, simulation={"paths": 500, "policies": [{"name": "p"}]} | options)


def test_the_first_year_has_the_lognormal_percentiles():
    """With no flows to speak of, the ratio is 0.8 x exp(ln 1.07 + 0.16 z) / 1.07."""
    idle = {"normal_cost_usd": 0.0, "benefits_usd": 0.0, "employee_contributions_usd": 0.0}
    tables = positions(idle | {"us_equity_weight": 1.0, "us_bonds_weight": 0.0})
    result = simulate(tables, paths=100_000, years=1, policies=[{"name": "p", "share_paid": 0}])
    expected = 0.8 * np.exp(0.16 * norm.ppf([0.05, 0.25, 0.5, 0.75, 0.95]))
    assert result["simulation_percentiles"].select(FUNDED).row(0) == pytest.approx(
        expected, rel=4e-3
    )
    assert result["simulation_risks"]["expected_return"].item() == pytest.approx(0.07)


def test_without_volatility_a_funded_plan_that_earns_its_rate_stays_funded():
    result = simulate(
        positions({"market_assets_usd": 100e9}),
        volatility_scale=0,
        expected_returns={"us_bonds": 0.07},
    )["simulation_percentiles"]
    np.testing.assert_allclose(result.select(FUNDED), 1, rtol=1e-5)
    np.testing.assert_allclose(result.select(RATES), (2.6 - 1) / 20, rtol=1e-4)


def test_twins_share_their_paths_so_their_total_is_no_safer():
    result = simulate(positions({}, {"fund_id": "b"}))
    np.testing.assert_allclose(
        result["simulation_total_percentiles"].select(FUNDED, RATES),
        result["simulation_percentiles"].filter(fund_id="a").select(FUNDED, RATES),
        atol=1e-6,
    )


def test_a_plan_without_payroll_has_no_rate_and_stays_out_of_the_total_rate():
    result = simulate(positions({}, {"fund_id": "b", "payroll_usd": None}))
    assert result["simulation_risks"]["high_rate_probability"].is_null().to_list() == [False, True]
    assert world.reasons(result, "simulation_employer_rate") == ["no payroll"]
    np.testing.assert_allclose(
        result["simulation_total_percentiles"].select(RATES),
        result["simulation_percentiles"].filter(fund_id="a").select(RATES),
        atol=1e-6,
    )


def test_peer_groups_are_totalled_apart():
    other = {"fund_id": "b", "peer_group": "CA public", "market_assets_usd": 200e9}
    totals = simulate(positions({}, other), years=1)["simulation_total_percentiles"]
    medians = dict(totals.select("peer_group", "funded_ratio_p50").rows())
    assert medians == pytest.approx({"US public": 0.8, "CA public": 2}, abs=0.1)


@pytest.mark.parametrize("tasks", [2, 7, 100])
def test_results_are_identical_however_plans_are_split_or_ordered(tasks):
    tables = varied_positions(11)
    whole = simulate_all(tables, tasks=1)
    split = simulate_all({name: rows.reverse() for name, rows in tables.items()}, tasks=tasks)
    for name in whole:
        assert_frame_equal(whole[name], split[name], check_exact=True)


def test_the_seed_sets_the_paths():
    first, second = (simulate(positions({}), seed=seed) for seed in (1, 2))
    assert not first["simulation_percentiles"].equals(second["simulation_percentiles"])


def test_memory_does_not_grow_with_plans():
    def peak(count):
        tables = varied_positions(count)
        tracemalloc.start()
        simulate(tables, paths=10_000, years=10)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(80) < 1.1 * peak(16)


def test_memory_does_not_grow_with_tasks(monkeypatch):
    monkeypatch.setattr(settings, "USUAL_MEMORY", 30e6)
    tables = varied_positions(40)  # all at once, their sums would take 144 MB
    tracemalloc.start()
    result = simulate_all(tables, paths=5_000, years=10, tasks=1000)
    _, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert most < 40e6
    for name, rows in simulate_all(tables, paths=5_000, years=10, tasks=1).items():
        assert_frame_equal(rows, result[name], check_exact=True)


def test_the_plans_own_policies_run_beside_the_users_unless_one_takes_the_name():
    risks = simulate_all(positions({}), policies=[{"name": "current_rate", "share_paid": 0}])
    rates = dict(risks["simulation_risks"].select("policy", "first_employer_rate").rows())
    annuity = sum(1.03**year / 1.07 ** (year + 0.5) for year in range(25))
    assert rates == pytest.approx({"own_policy": (1.6 + 20 / annuity) / 20, "current_rate": 0})


def test_the_first_year_is_compared_with_the_last_report():
    other = {"fund_id": "b", "reported_employer_rate": 0.3, "reported_employer_cost_usd": 5.4e9}
    total = simulate_all(positions({}, other))["simulation_total_risks"]
    found = total.filter(policy="current_rate").select("^.*_employer_rate$", "close_share")
    assert found.row(0) == pytest.approx((0.15, 0.225, 0.5))


def test_a_closed_plans_bills_are_in_dollars_alone():
    result = simulate(positions({"is_closed": True}), years=1)
    (row,) = result["simulation_percentiles"].to_dicts()
    level_dollars = sum(1 / 1.07 ** (year + 0.5) for year in range(30))
    assert row["employer_cost_p50_usd"] == pytest.approx(1.6e9 + 20e9 / level_dollars)
    assert row["employer_rate_p50"] is None
    assert "closed" in world.reasons(result, "simulation_employer_rate")[0]


def test_a_plan_outside_the_totals_is_simulated_but_not_added():
    tables = positions({}, {"fund_id": "b", "market_assets_usd": 1e9})
    tables["fund_years"] = tables["fund_years"].filter(fund_id="a")
    result = simulate(tables)
    assert len(result["simulation_risks"]) == 2
    np.testing.assert_allclose(
        result["simulation_total_percentiles"].select(FUNDED),
        result["simulation_percentiles"].filter(fund_id="a").select(FUNDED),
        atol=1e-6,
    )


@pytest.mark.parametrize(("appraised", "true"), [(0.1, 1.35 * 0.16), (0.3, 0.3)])
def test_private_equity_carries_at_least_its_true_risk(appraised, true):
    held = {"us_equity_weight": 0.0, "us_bonds_weight": 0.0, "private_equity_weight": 1.0}
    tables = positions(held) | {"covariances": covariances(private_equity=appraised)}
    lognormal = 1.085 * np.exp(true**2 / 2) * np.sqrt(np.expm1(true**2))
    assert simulate(tables, years=1)["simulation_risks"]["volatility"][0] == pytest.approx(
        lognormal
    )


def test_real_plans_start_near_what_they_pay_and_underpaying_ones_can_run_out(real):
    (first, reported, close_share) = real.sql(
        "select first_employer_rate, reported_employer_rate, close_share "
        "from simulation_total_risks where peer_group = 'US public' and policy = 'own_policy'"
    ).fetchall()[0]
    assert first == pytest.approx(reported, rel=0.2)
    assert close_share > 0.5
    risks = real.sql("from simulation_risks join funds using (fund_id)").pl()
    chicago = risks.filter(fund_name="Chicago Municipal", policy="current_rate")
    assert chicago["depletion_probability"].item() > 0.5  # an independent run gives 69%
    anchorage = risks.filter(fund_name="Anchorage Police and Fire")
    assert anchorage["is_closed"].all() and anchorage["first_employer_rate"].is_null().all()


def test_paying_less_is_riskier_for_every_real_plan(real):
    risks = real.sql("from marts.simulation_risks").pl()
    wide = risks.pivot("policy", index="fund_id", values="low_funding_probability")
    assert len(wide) > 200
    assert wide.select((pl.col("open_30") <= pl.col("open_30_underpaid")).all()).item()
