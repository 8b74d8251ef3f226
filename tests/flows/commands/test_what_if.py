import csv
import io

import pytest
from click.testing import CliRunner

from flows.cli import cli
from tests.pyengine.markets.test_assumptions import OFFICE
from warehouse.errors import PensionsError


@pytest.fixture(scope="module")
def what_if(real_home):
    def invoke(*words):
        arguments = ["what-if", *map(str, words), "--home", str(real_home.root)]
        return CliRunner().invoke(cli, arguments, catch_exceptions=False)

    return invoke


@pytest.fixture(scope="module")
def cases(what_if):
    def read(*words):
        rows = list(csv.DictReader(io.StringIO(what_if(*words, "--format", "csv").stdout)))
        return [
            {row["measure"]: float(row[case]) if row[case] else None for row in rows}
            for case in ("base", "scenario")
        ]

    return read


@pytest.mark.parametrize(("name", "fund_id"), [("CalPERS", "ppd:9"), ("anchorage", "ppd:184")])
def test_with_no_change_it_equals_the_published_figures(cases, real, name, fund_id):
    def published(sql):
        return real.sql(f"{sql} and fund_id = '{fund_id}'").pl().row(-1, named=True)

    base, scenario = cases(name)
    assert base == scenario
    hedge = "from fund_immunizing_allocations where benchmark = 'real_adjusted'"
    hedge += " and tracking_error is not null"
    last_year = f"select max(fiscal_year) {hedge} and fund_id = '{fund_id}'"
    expected = (
        published("from nowcast where is_latest")
        | published("from simulation_risks where policy = 'own_policy'")
        | published(f"select immunized_tracking_error {hedge} and fiscal_year = ({last_year})")
    )
    errors = real.sql("from tracking_error where benchmark = 'real_adjusted' order by fiscal_year")
    expected["tracking_error"] = errors.pl().filter(fund_id=fund_id)["tracking_error"][-1]
    last = published("from simulation_percentiles where policy = 'own_policy' and year = 30")
    expected["funded_ratio_year_30_p05"] = last["funded_ratio_p05"]
    shared = base.keys() & expected.keys()
    assert len(shared) > 18
    assert {name: base[name] for name in shared} == pytest.approx(
        {name: expected[name] for name in shared}
    )


def test_a_fall_in_shares_is_the_stress_test(cases, real):
    _, after = cases("CalPERS", "--equity-return", "-20%")
    (stressed,) = real.sql(
        "select funded_ratio from stress_tests "
        "where fund_id = 'ppd:9' and scenario = 'equities_down_20'"
    ).fetchall()[0]
    assert after["funded_ratio"] == pytest.approx(stressed)


def test_a_lower_rate_raises_the_liability_by_its_duration_and_not_its_market_value(cases, real):
    rate, duration, convexity = real.sql(
        "select discount_rate, duration, convexity from plan_positions where fund_id = 'ppd:9'"
    ).fetchall()[0]
    base, after = cases("CalPERS", "--discount-rate", rate - 0.01)
    growth = after["actuarial_liability_usd"] / base["actuarial_liability_usd"]
    assert growth == pytest.approx(1 + 0.01 * duration + 0.01**2 * convexity / 2, abs=2e-3)
    assert after["normal_cost_usd"] / base["normal_cost_usd"] > growth
    assert after["employer_rate_year_1_p50"] > base["employer_rate_year_1_p50"]
    assert after["rediscounted_funded_ratio"] == base["rediscounted_funded_ratio"]


def test_changes_combine(cases):
    base, after = cases(
        *("teachers,", "illinois", "--allocation", "equity=0.4,fixed_income=0.6"),
        *("--equity-return", -0.2, "--employer-rate", 0.7, "--returns", 0.05),
    )
    assert after["market_assets_usd"] == pytest.approx(0.92 * base["market_assets_usd"])
    assert (after["employer_rate_year_1_p50"], after["expected_return"]) == pytest.approx(
        (0.7, 0.05)
    )
    assert after["value_at_risk"] < base["value_at_risk"]


def test_a_file_of_assumptions_sets_return_and_risk(cases, tmp_path):
    (path := tmp_path / "office.csv").write_text(OFFICE)
    _, after = cases("IMRF", "--assumptions", path, "--allocation", "equity=0.5,fixed_income=0.5")
    variance = 0.25 * (0.18**2 + 0.05**2 + 2 * 0.1 * 0.18 * 0.05)
    assert after["volatility"] == pytest.approx(variance**0.5, rel=1e-3)


def test_it_prints_a_table_and_draws_a_chart(what_if, tmp_path):
    result = what_if("Chicago (IL) Fire", "--share-paid", 1, "--chart", tmp_path / "fire.html")
    assert result.stdout.startswith("Chicago Fire (ppd:206), estimated on")
    assert "Funded ratio, year 30, median" in result.stdout
    assert "Scenario: median" in (tmp_path / "fire.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--discount-rate", "6"], "allowed range, 0.01 to 0.12"),
        (["--returns", "nan"], "allowed range, -0.15 to 0.15"),
        (["--allocation", "equity=0.4"], "add up to 0.4"),
        (["--allocation", "equty=1"], "Did you mean equity?"),
        (["--allocation", "equity=0.5,us_equity=0.5"], "part of equity"),
    ],
)
def test_an_impossible_value_gets_what_is_allowed(what_if, words, message):
    result = what_if("CalPERS", *words)
    assert (result.exit_code, message in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["Calipers"], r"nearest are:\n +ppd:9 "),
        (["Duluth"], "no position today to start from: "),
        (["Anchorage", "--employer-rate", 0.3], "in dollars"),
        (["IMRF", "--policy", "best"], "There are: own_policy, current_rate"),
        (["IMRF", "--employer-rate", 0.3, "--share-paid", 1], "has no bill"),
    ],
)
def test_what_cannot_be_answered_says_why(what_if, words, message):
    with pytest.raises(PensionsError, match=message):
        what_if(*words)
