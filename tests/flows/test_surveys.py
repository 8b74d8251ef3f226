"""Invented, restricted surveys beside four states' real plans. Effects are those planted."""

import re
import shutil

import polars as pl
import pytest
from pytest import approx

import warehouse
from tests import surveys
from tests.builds import lay_inputs, shared_build
from tests.support import pensions, shared
from warehouse.querying.queries import ready_queries, run_query

pytestmark = pytest.mark.slow

STUDY = 'dataset = "{}"\n[[model]]\nname = "planted"\nformula = "{}"\nwhere = "{}"\n'
TRACES = re.compile(
    rf"\d{{3}}{surveys.MARK}\.0\b|\b(cem|w):(\d|pera)|Zyxwort|state_survey|boards\.csv"
)


@shared_build
def survey_home(home):
    lay_inputs(home, shared("data/inputs"))
    shutil.rmtree(home.inputs / "panels")
    [release] = (home.inputs / "ppd").iterdir()
    plans = pl.read_csv(release, infer_schema=False)
    plans.filter(pl.col("StateAbbrev").is_in(["CO", "OH", "TX", "LA"])).write_csv(release)
    surveys.write_surveys(home.inputs)
    (home.inputs / "links.csv").write_text("source_fund_id,fund_id\nw:108,ppd:108\n")
    (home.inputs / "corrections.csv").write_text(
        "fund_id,fiscal_year,column_name,value,reason\n"
        f"cem:1,2020,payroll_usd,98765{surveys.MARK},Zyxwort says so\n"
        "ppd:108,2020,discount_rate,0.071,A public reason\n"
    )
    home.settings.write_text("[simulation]\npaths = 100\n")
    home.studies.mkdir()
    (home.studies / "rates.toml").write_text(
        STUDY.format("wilshire", "actual_risky_share ~ discount_rate", "true")
    )
    (home.studies / "maturity.toml").write_text(
        STUDY.format(
            "", "policy_risky_share ~ retired_share + log(market_assets_usd)", "datasets = 'cem'"
        )
    )
    return pensions("refresh", "--offline", "--home", home.root)


def query(home, sql):
    with warehouse.connect(home) as connection:
        return connection.sql(sql).fetchall()


def as_text(home):
    tables = query(home, "select schema_name || '.' || table_name from duckdb_tables()")
    with warehouse.connect(home) as connection:
        return "\n".join(
            connection.sql(f"select string_agg(t::varchar, ' ') from {table} as t").fetchall()[0][0]
            or ""
            for (table,) in tables
        )


def test_no_plan_counts_twice(survey_home):
    totals = """select fiscal_year, fund_count, actuarial_liability_usd, funded_ratio, is_partial
    from annual_totals where fiscal_year >= 2010 order by all"""
    assert query(survey_home, totals) == query(survey_home.public, totals)
    assert query(survey_home, "select distinct source from funds where in_totals") == [("ppd",)]
    assert query(survey_home, "select status from fund_links where fund_id = 'w:pera'") == [
        ("system",)
    ]


@pytest.mark.parametrize("table", ["nowcast_totals", "stress_totals", "simulation_total_risks"])
def test_the_outlook_totals_only_the_plans_in_totals(survey_home, table):
    counts = f"select peer_group, max(fund_count) from {table} group by all"
    assert query(survey_home, counts) == query(survey_home.public, counts)


@pytest.mark.parametrize(
    ("study", "term", "effect"),
    [
        ("rates", "discount_rate", surveys.RATE_EFFECT),
        ("maturity", "retired_share", surveys.MATURITY_EFFECT),
    ],
)
def test_the_planted_effects_are_recovered(survey_home, study, term, effect):
    found = f"select estimate from regression_coefficients where (study, term) = {study, term}"
    assert query(survey_home, found) == [(approx(effect, rel=0.05),)]


def test_a_datasets_risk_measures_follow_its_own_weights(survey_home):
    # In two classes, risk against bond-like liabilities rises almost in step with equity.
    [(own, merged)] = query(
        survey_home,
        """select corr(own.nominal_tracking_error, own.actual_risky_share),
            corr(merged.nominal_tracking_error, own.actual_risky_share)
        from dataset_panels as own join analysis_panel as merged using (fund_id, fiscal_year)
        where fiscal_year = 2008 and merged.source = 'ppd'""",
    )
    assert own > 0.6 > merged


def test_table_6_runs_on_the_survey_and_another_dataset_gets_advice(survey_home):
    command = ("study", "pennacchi_table_6", "--home", survey_home.root, "--dataset")
    assert 'dataset "wilshire"' in pensions(*command, "wilshire").stdout
    assert 'studied = ["cem"]' in pensions(*command, "cem").stderr


def test_a_survey_is_reconciled_with_the_ppd(survey_home):
    with warehouse.connect(survey_home) as connection:
        rows = run_query(connection, ready_queries()["reconcile"], {"dataset": "wilshire"}).pl()
    assets = rows.filter(column_name="market_assets_usd")
    assert assets["median_difference"].item() == approx(0.02, abs=1e-4)


def test_the_public_edition_holds_nothing_restricted(survey_home):
    for edition, is_full in ((survey_home, True), (survey_home.public, False)):
        report = edition.report.read_text(encoding="utf-8")
        assert bool(TRACES.search(as_text(edition))) == is_full
        assert ("Zyxwort" in report, "RESTRICTED DATA" in report) == (is_full, is_full)
    corrected = "select detail from data_issues where rule = 'correction'"
    [(reason,)] = query(survey_home.public, corrected)
    assert reason.startswith("A public reason")
