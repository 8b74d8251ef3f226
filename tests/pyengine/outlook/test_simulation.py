import tracemalloc

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from scipy.stats import norm

from pyengine.outlook.simulation import simulation
from tests.pyengine.outlook.plans import positions, run, varied_positions
from tests.pyengine.risk import world

FUNDED, RATES = r"^funded_ratio_p\d+$", r"^employer_rate_p\d+$"


def simulate(tables, **options):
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
    whole = simulate(tables, tasks=1)
    split = simulate({name: rows.reverse() for name, rows in tables.items()}, tasks=tasks)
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


def test_paying_less_is_riskier_for_every_real_plan(real):
    risks = real.sql("from marts.simulation_risks").pl()
    wide = risks.pivot("policy", index="fund_id", values="low_funding_probability")
    assert len(wide) > 200
    assert wide.select((pl.col("open_30") <= pl.col("open_30_underpaid")).all()).item()
