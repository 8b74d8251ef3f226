"""The ready queries on the real data. Expected figures are read from the PPD file by `csv`."""

import csv
import re

import duckdb
import pytest

from tests.support import ROOT
from warehouse.querying.queries import ready_queries, run_query

QUERIES = ready_queries()
CALPERS = "California PERF"


def ask(connection, query, /, **parameters):
    text = {name: str(value) for name, value in parameters.items()}
    return run_query(connection, QUERIES[query], text).pl()


@pytest.fixture(scope="module")
def ppd(shared_data):
    """The file's rows by plan and year, each with the line on which it ends."""
    with max((shared_data / "inputs/ppd").glob("*.csv")).open(
        encoding="latin-1", newline=""
    ) as file:
        rows = csv.DictReader(file)
        return {(f"ppd:{r['ppd_id']}", r["fy"]): r | {"line": rows.line_num} for r in rows}


def market_ratio(row):
    return float(row["MktAssets_net"]) / float(row["ActLiabilities_GASB"])


@pytest.mark.parametrize("name", QUERIES)
def test_each_query_asks_a_question_and_is_documented_with_its_parameters(name):
    query = QUERIES[name]
    (statement,) = duckdb.extract_statements(query.sql)
    assert set(query.meanings) == set(statement.named_parameters)
    assert query.question.endswith("?")
    manual = (ROOT / "docs/sql.md").read_text(encoding="utf-8")
    (row,) = re.findall(rf"^\| `{name}` \|(.*)\| {re.escape(query.question)} \|$", manual, re.M)
    assert re.findall(r"\w+", row) == list(query.meanings)


def test_find_plan(real):
    assert ask(real, "find_plan", name="california perf")["fund_id"].to_list() == ["ppd:9"]


def test_plan_profile_passes_over_a_year_without_a_valuation(real, ppd):
    (profile,) = ask(real, "plan_profile", plan=CALPERS).to_dicts()
    assert str(profile["fiscal_year_end"]) == "2021-06-30"
    assert profile["market_funded_ratio"] == pytest.approx(market_ratio(ppd["ppd:9", "2021"]))
    assert profile["estimated_treasury_funded_ratio"] < profile["market_funded_ratio"]
    today = profile["estimated_market_funded_ratio_today"]
    assert profile["low_estimate_today"] < today < profile["high_estimate_today"]


def test_plan_history(real, ppd):
    history = ask(real, "plan_history", plan=CALPERS)
    assert history["fiscal_year"].to_list() == list(range(2001, 2023))
    reported = [float(ppd["ppd:9", str(y)]["MktAssets_net"]) / 1e3 for y in range(2001, 2023)]
    assert history["assets_usd_millions"].to_list() == pytest.approx(reported)


def test_plan_peers_passes_over_the_partial_year_unless_asked(real):
    assert set(ask(real, "plan_peers", plan=CALPERS)["fiscal_year"]) == {2021}
    ranks = ask(real, "plan_peers", plan="Chicago Fire", year=2019)
    assert set(ranks["fiscal_year"]) == {2019}
    assert ranks.filter(measure="funded_ratio")["percentile"].item() < 0.05


@pytest.mark.parametrize("parameters", [{}, {"year": 2010}])
def test_plan_risk_adds_up_to_one_years_risk(real, parameters):
    classes = ask(real, "plan_risk", plan=CALPERS, **parameters)
    assert set(classes["fiscal_year"]) == {parameters.get("year", 2022)}
    assert classes["estimated_risk_share"].sum() == pytest.approx(1)


def test_plan_stress_puts_the_worst_first(real):
    worst = ask(real, "plan_stress", plan=CALPERS).row(0, named=True)
    assert worst["scenario"] == "financial_crisis_2008"
    after = worst["base_funded_ratio"] * (1 + worst["portfolio_return"])
    assert worst["stressed_funded_ratio"] == pytest.approx(after)


def test_worst_funded(real, ppd):
    plans = ask(real, "worst_funded", state="il", top=3)
    assert set(plans["fund_name"]) == {"Chicago Fire", "Chicago Municipal", "Chicago Police"}
    reported = [market_ratio(ppd[plan, "2021"]) for plan in plans["fund_id"]]
    assert plans["market_funded_ratio"].to_list() == pytest.approx(reported)
    assert plans["estimated_treasury_ratio"].is_sorted()


def test_a_plan_with_no_assets_is_the_worst_funded(real):
    worst = ask(real, "worst_funded").row(0, named=True)
    assert (worst["fund_id"], worst["market_funded_ratio"]) == ("ppd:229", 0)


def test_funded_today_has_each_plan_once_on_one_day(real):
    plans = ask(real, "funded_today", top=1000)
    assert plans["fund_id"].n_unique() == len(plans) > 200
    assert plans["as_of"].n_unique() == 1
    assert plans["estimated_funded_ratio"].is_sorted()


def test_since_report_ends_at_todays_balances_and_names_its_evidence(real):
    ends = ask(real, "since_report", plan=CALPERS).drop_nulls("evidence")
    today = real.sql("from nowcast where fund_id = 'ppd:9' and is_latest").pl()
    assert ends["measure"].to_list() == ["market_assets_usd", "actuarial_liability_usd"]
    for row in ends.iter_rows(named=True):
        assert row["balance_usd_millions"] * 1e6 == pytest.approx(today[row["measure"]].item())
        assert "its full report to 2021-06-30" in row["evidence"]


def test_unreported_returns_begin_after_the_last_reported_one(real):
    years = ask(real, "unreported_returns", plan=CALPERS)
    assert years["fiscal_year"].to_list() == [2023, 2024, 2025, 2026]
    assert years["estimated_return"].is_between(years["low"], years["high"], closed="none").all()


def test_risk_after_losses(real, ppd):
    plans = ask(real, "risk_after_losses", year=2009, loss=0.15, years=3)
    assert len(plans) == 20
    assert (plans["risky_target_after"] > plans["risky_target_then"]).all()
    assert all(float(ppd[p, "2009"]["InvestmentReturn_1yr"]) <= -0.15 for p in plans["fund_id"])
    peers_rise = (
        plans["risky_target_after"] - plans["risky_target_then"] - plans["rise_beyond_peers"]
    )
    assert peers_rise.max() == pytest.approx(peers_rise.min())


def test_underpaying_counts_a_states_payment_however_it_is_filed(real, ppd):
    plans = ask(real, "underpaying", top=1000)
    assert plans["paid_share"].max() < 1
    row = ppd["ppd:73", "2021"]  # New Jersey's payment for its teachers is under "other"
    paid = (float(row["contrib_tot"]) - float(row["contrib_EE_regular"])) / 1e3
    (plan,) = plans.filter(fund_id="ppd:73").to_dicts()
    assert plan["tread_water_usd_millions"] - plan["shortfall_usd_millions"] == pytest.approx(paid)


def test_state_totals(real, ppd):
    rows = [row for row in ppd.values() if (row["StateAbbrev"], row["fy"]) == ("IL", "2019")]
    (total,) = ask(real, "state_totals", state="il").filter(fiscal_year=2019).to_dicts()
    assert total["plan_count"] == len(rows)
    for column, variable in [("assets", "MktAssets_net"), ("liability", "ActLiabilities_GASB")]:
        reported = sum(float(row[variable]) for row in rows) / 1e6
        assert total[f"{column}_usd_billions"] == pytest.approx(reported)


def test_national_trend(real):
    years = ask(real, "national_trend")
    assert years["fiscal_year"].to_list() == list(range(2001, 2023))
    assert years.filter("is_partial")["fiscal_year"].to_list() == [2022]
    assert (years["estimated_treasury_ratio"] < years["market_funded_ratio"]).all()


def test_where_from_points_at_the_line(real, ppd):
    found = ask(real, "where_from", plan=CALPERS, year=2021, column="market_assets_usd")
    row = ppd["ppd:9", "2021"]
    assert found["line"].item() == row["line"]
    assert float(found["value"].item()) == pytest.approx(float(row["MktAssets_net"]) * 1e3)


def test_set_aside_shows_a_contribution_in_the_wrong_unit(real):
    assert len(
        ask(real, "set_aside", plan="ppd:230").filter(column_name="required_contribution_usd")
    )


def test_why_missing_explains_a_plan_without_assets(real):
    reasons = ask(real, "why_missing", plan="ppd:183").filter(measure="assets_to_payroll")
    assert "assets" in reasons["reason"].item()


def test_study_results_list_each_term_once(real):
    terms = ask(real, "study_results", study="lu_funding_and_rates", model="column_1")
    assert len(terms) == terms["term"].n_unique() == terms["estimate"].count() == 3


@pytest.fixture
def two_nights(real):
    """The real funds, with the history that one release and one refresh cannot have."""
    with duckdb.connect() as copy:
        copy.execute("create schema marts; create schema audit")
        for table in ["marts.funds", "audit.changes", "audit.restatements"]:
            copy.register("source", real.sql(f"from {table}").pl())
            copy.execute(f"create table {table} as from source")
        copy.execute(
            """delete from audit.changes;
            insert into audit.changes (run_id, fund_id) values ('1', 'ppd:10'), ('2', 'ppd:9');
            insert into audit.restatements (fund_id, column_name, relative_change) values
            ('ppd:9', 'payroll_usd', null), ('ppd:9', 'discount_rate', 0.1),
            ('ppd:10', 'payroll_usd', -0.2)"""
        )
        yield copy


def test_restated_puts_the_largest_first(two_nights):
    def changes(**parameters):
        return ask(two_nights, "restated", **parameters)["relative_change"].to_list()

    assert changes() == [-0.2, 0.1, None]
    assert changes(plan=CALPERS) == [0.1, None]
    assert changes(column="payroll_usd", top=1) == [-0.2]


def test_what_changed_shows_one_run(two_nights):
    assert ask(two_nights, "what_changed")["fund_name"].to_list() == [CALPERS]
    assert ask(two_nights, "what_changed", run=1)["fund_id"].to_list() == ["ppd:10"]
