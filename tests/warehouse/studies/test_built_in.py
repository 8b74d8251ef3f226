"""The built-in studies, and the marts that they read and fill."""

import polars as pl
import pyfixest
import pytest
from pytest import approx

from pyengine.regression.results import regressions
from pyengine.regression.settings import RegressionSettings
from warehouse.home import Home
from warehouse.studies import load_studies
from warehouse.studies.files import _example_row
from warehouse.studies.printing import render


@pytest.fixture(scope="module")
def studies(tmp_path_factory):
    return load_studies(Home(tmp_path_factory.mktemp("empty")))


@pytest.mark.parametrize("row_count", [0, 1])
def test_on_next_to_no_data_every_model_has_a_reason_and_prints(studies, row_count):
    panel = _example_row().head(row_count)
    for study in studies:
        tables = regressions(analysis_panel=panel, studies=[study], settings=RegressionSettings())
        models = tables["regression_models"]
        assert set(models["specification"]) == {model.name for model in study.models}
        assert (models["status"] == "not_identified").all() and not models["reason"].has_nulls()
        assert study.title in render(study, tables, "table")


def test_the_panel_has_every_fund_year_and_the_types_that_studies_are_checked_against(demo):
    panel = demo.table("marts.analysis_panel").pl()
    assert len(panel) == len(demo.table("marts.fund_years").pl())
    assert (
        panel.cast({pl.Int32: pl.Int64}).schema == _example_row().cast({pl.Int32: pl.Int64}).schema
    )
    assert [column.name for column in panel if column.null_count() == len(panel)] == []


def test_no_fund_changes_the_basis_of_its_policy(real):
    bases = real.sql("""
        select source, max(bases), bool_and(is_assumed) from (
            select source, count(distinct is_policy_assumed) as bases,
                bool_or(is_policy_assumed) as is_assumed
            from marts.analysis_panel group by source, fund_id)
        group by source order by source""")
    assert bases.fetchall() == [("panel", 1, True), ("ppd", 1, False)]


def test_table_6_agrees_with_pyfixest_on_a_sample_built_in_sql(real):
    sample = real.sql("""
        select now.fund_id, now.fiscal_year, funds.system_id, now.tracking_error as y,
            last.market_funded_ratio as funding, returns.return_less_peers as relative,
            ln(last.market_assets_usd) as size, last.discount_rate as rate,
            last.payroll_usd / last.actuarial_liability_usd as payroll
        from marts.tracking_error as now
        join marts.funds using (fund_id)
        join marts.fund_years as last
            on last.fund_id = now.fund_id and last.fiscal_year = now.fiscal_year - 1
        join marts.fund_returns as returns
            on returns.fund_id = now.fund_id and returns.fiscal_year = now.fiscal_year - 1
        where now.benchmark = 'real' and funds.source = 'ppd' and now.fiscal_year <= 2009""")
    theirs = pyfixest.feols(
        "y ~ funding + relative + size + rate + payroll | fund_id + fiscal_year",
        sample.df().dropna(),
        vcov={"CRV1": "system_id"},
        ssc=pyfixest.ssc(k_fixef="full"),
    )
    ours = real.sql("""
        from marts.regression_coefficients
        where study = 'pennacchi_table_6' and model = 'real_fund_effects_2000_2009'
        order by term_number""").pl()
    assert ours["estimate"].to_list() == approx(theirs.coef().to_list(), rel=1e-4)
    assert ours["std_error"].to_list() == approx(theirs.se().to_list(), rel=1e-4)


@pytest.mark.parametrize(
    ("study", "model", "status", "reason"),
    [
        ("pennacchi_table_6", "nominal_governance", "estimated", "no data for participant_share"),
        ("andonov_b2", "column_2", "estimated", "absorbed by the year effects"),
        ("andonov_b2", "column_2_1993_2012", "not_identified", "no private funds loaded for 1993"),
        ("andonov_b3", "column_2", "not_identified", "no Canadian funds loaded"),
        ("andonov_c1", "column_2", "not_identified", "discount_rate among private funds"),
    ],
)
def test_models_say_what_the_public_data_lack(real, study, model, status, reason):
    row = real.table("marts.regression_models").pl().filter(study=study, model=model)
    assert row["status"].item() == status
    assert reason in row["reason"].item()


def test_every_printed_figure_is_on_the_scoreboard_twice(real, studies):
    items = real.table("marts.replication_checks").pl()["item"]
    for study in studies:
        assert items.str.starts_with(f"{study.name}, ").sum() == 2 * len(study.printed)


def test_the_placebo_stores_a_thousand_draws_of_every_term(real):
    counts = real.sql("""
        select distinct count(draw) from marts.regression_coefficients
        left join marts.placebo_draws using (study, model, term)
        where study = 'lu_net_worth' group by model, term""")
    assert counts.fetchall() == [(1000,)]


def estimate_of(real, study, model, term):
    rows = real.table("marts.regression_coefficients").pl()
    return rows.filter(study=study, model=model, term=term).row(0, named=True)


def test_the_traps_of_inference_are_avoided(real):
    """The figures were recomputed independently, on data that the cleaning has since mended."""
    contrast = estimate_of(real, "andonov_b2", "column_3", "retired_share:is_public")
    assert contrast["estimate"] == approx(0.072, abs=0.005) and contrast["robust_p_value"] > 0.1
    term = "demean(lag(treasury_funded_ratio)):treasury_yield_5y"
    across, within = (
        estimate_of(real, "lu_funding_and_rates", f"{name}_2_2001_2016", term)["estimate"] / 100
        for name in ("column", "same_month")
    )
    assert (across, within) == approx((0.0125, 0.0002), abs=0.001)
    debt = "demean(lag(state_debt_to_income))"
    debt = estimate_of(real, "lu_state_finances", "column_1_2001_2016", debt)
    assert debt["std_error"] < 0.02 < 0.032 < debt["robust_std_error"]


def test_each_finding_is_counted_once_and_has_its_studys_own_estimate(real, studies):
    assert len(real.table("marts.findings")) == sum(len(study.printed) for study in studies)
    rows = real.sql("""
        select findings.estimate, own.estimate, first_variant.estimate
        from marts.findings
        join marts.regression_coefficients as own using (study, model, term)
        join marts.finding_variants as first_variant using (study, finding)
        where variant = 1""").fetchall()
    assert len(rows) > 40
    assert all(row == approx([row[0]] * 3) for row in rows)
