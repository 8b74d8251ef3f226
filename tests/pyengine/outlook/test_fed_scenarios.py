import polars as pl
import pytest

from pyengine.outlook.fed_scenarios import fed_scenarios, fed_shocks
from pyengine.outlook.stress import stress_tests
from tests.pyengine.outlook import positions as plans
from tests.pyengine.risk import world
from warehouse.errors import InputError
from warehouse.readers import read_file

HEADER = (
    "Scenario Name,Date,Unemployment rate,10-year Treasury yield,"
    "Dow Jones Total Stock Market Index (Level),Commercial Real Estate Price Index (Level)\n"
)
HISTORY = (
    "Actual,1976 Q1,7.7,7.6,,50\nActual,2030 Q3,4,3.0,900,190\nActual,2030 Q4,4,4.0,1000,200\n"
)
SCENARIO = (
    "Supervisory Dire,2031 Q1,6,2.0,700,190\n"
    "Supervisory Dire,2031 Q2,8,1.0,500,170\n"
    "Supervisory Dire,2031-09-30,9,1.5,600,150\n"
)


def shocks(folder, *bodies):
    tables = []
    for number, body in enumerate(bodies):
        (path := folder / f"{number}.csv").write_text(HEADER + body)
        tables.append(read_file(path, kind="fed", name=f"fed/{path.name}")["fed_quarters"])
    return fed_shocks(fed_quarters=pl.concat(tables))


def test_a_scenario_runs_from_the_quarter_before_it_to_its_worst(tmp_path):
    tables = plans.positions({"us_bonds_weight": 0.3, "real_estate_weight": 0.1})
    rows = plans.run(stress_tests, tables | shocks(tmp_path, HISTORY, SCENARIO))["stress_tests"]
    found = rows.filter(scenario="fed_2031_dire").select("portfolio_return", "rate_change")
    assert found.row(0) == pytest.approx((-0.6 * 0.5 + 0.3 * 6 * 0.03 - 0.1 * 0.25, -0.03))


def test_a_class_that_the_fed_leaves_out_follows_shares_by_its_beta(tmp_path):
    is_pair = (
        pl.col("series_a").is_in(["us_equity", "other"])
        & pl.col("series_b").is_in(["us_equity", "other"])
        & (pl.col("series_a") != pl.col("series_b"))
    )
    covariances = plans.covariances(other=0.1).with_columns(
        covariance=pl.when(is_pair).then(0.5 * 0.16**2).otherwise("covariance")
    )
    (scenario,) = fed_scenarios(shocks(tmp_path, HISTORY, SCENARIO)["fed_shocks"], covariances)
    assert scenario.returns["other"] == pytest.approx(0.5**0.5 - 1)


def test_without_its_history_a_scenario_is_left_out_with_a_reason(tmp_path):
    tables = plans.run(stress_tests, plans.positions({}) | shocks(tmp_path, SCENARIO))
    assert "fed_2031_dire" not in tables["stress_tests"]["scenario"]
    assert "historic table" in world.reasons(tables, "stress_test:fed_2031_dire")[0]


def test_a_gap_in_a_scenario_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 3.*Dow Jones.*blank"):
        shocks(tmp_path, SCENARIO.replace("500", ""))
