"""The whole pipeline finds what warehouse/demo/planted.py hides, on the demo's default seed."""

import numpy as np
import polars as pl
import pytest

from pyengine.risk.category_indexes import TERMS, index_returns
from pyengine.weights import weight_matrix
from warehouse.demo import planted

STANDARD_ERRORS = 3
TRACKING, RISKY, RATE = planted.TRACKING_ERROR, planted.RISKY_SHARE, planted.DISCOUNT_RATE
# By study and model: each term as the formula writes it, and what was planted.
EFFECTS = {
    ("pennacchi_table_6", "nominal_fund_effects_2000_2009"): {
        "lag(market_funded_ratio)": TRACKING["lagged_market_funded_ratio"],
        "lag(return_less_peers)": TRACKING["lagged_return_less_peers"],
        "lag(discount_rate)": TRACKING["lagged_discount_rate"],
    },
    ("pennacchi_table_6", "nominal_governance_2000_2009"): {
        "participant_share": TRACKING["participant_share"]
    },
    ("andonov_b2", "column_2_1993_2012"): {
        "retired_share": RISKY["retired_share"],
        "retired_share:is_public": RISKY["retired_share_if_us_public"],
    },
    ("andonov_c1", "column_6"): {
        "policy_risky_share": RATE["risky_share"],
        "annual_treasury_yield_10y:is_public": RATE["yield_if_us_public"],
    },
}


@pytest.mark.parametrize(
    ("study", "model", "term", "effect"),
    [(*model, *effect) for model, effects in EFFECTS.items() for effect in effects.items()],
)
def test_a_built_in_model_recovers_the_planted_effect(demo, study, model, term, effect):
    coefficients = demo.sql("from marts.regression_coefficients").pl()
    row = coefficients.filter(study=study, model=model, term=term).row(0, named=True)
    assert row["estimate"] == pytest.approx(effect, abs=STANDARD_ERRORS * row["std_error"])
    assert abs(effect) > 2 * row["std_error"], "so wide an error would also accept no effect"


def test_the_yearly_cross_sections_recover_the_reach_for_yield(demo):
    coefficients = demo.sql("from marts.regression_coefficients").pl()
    slopes = coefficients.filter(
        pl.col("model").str.tail(4).cast(int, strict=False) > planted.LAST_TRACKING_YEAR,
        ~pl.col("model").str.contains("same_month"),
        study="lu_cross_sections",
        term="lag(treasury_funded_ratio)",
    )
    misses = (slopes["estimate"] - planted.VALUE_AT_RISK_ON_FUNDING) / slopes["std_error"]
    assert len(slopes) == 16
    assert misses.abs().max() < STANDARD_ERRORS
    # One year's error is wide, but the noise planted in a year's slope is only about 0.002.
    assert slopes["estimate"].median() == pytest.approx(planted.VALUE_AT_RISK_ON_FUNDING, abs=0.006)


@pytest.fixture
def fitted(demo):
    return demo.sql("from marts.category_loadings where series != 'cash'").pl()


@pytest.mark.parametrize(
    ("name", "series"),
    [
        (name, series)
        for name, mix in planted.LOADINGS.items()
        for series in mix
        if mix[series] != 1
    ],
)
def test_post_lasso_recovers_a_planted_loading(fitted, name, series):
    row = fitted.filter(asset_class=name, series=series).row(0, named=True)
    # A small class's term varies by about 0.012, which gives the error of least squares.
    error = planted.RESIDUAL_VOLATILITY / 0.012 / row["observation_count"] ** 0.5
    assert row["loading"] == pytest.approx(
        planted.LOADINGS[name][series], abs=STANDARD_ERRORS * error
    )
    assert row["residual_volatility"] == pytest.approx(planted.RESIDUAL_VOLATILITY, rel=0.05)


def test_whatever_else_post_lasso_selects_is_within_the_noise(demo, fitted):
    """Collinear terms can swap loadings, so judge all of them together, by the returns implied."""
    fund_years, risk_weights, market_returns = (
        demo.table(f"marts.{name}").pl()
        for name in ("fund_years", "risk_weights", "market_returns")
    )
    rows = weight_matrix(risk_weights).join(fund_years, on=["fund_id", "fiscal_year"])
    series, ends = [*fitted["series"].unique(), "cash"], rows["fiscal_year_end"]
    returns = index_returns(market_returns, series, starts=ends.dt.offset_by("-1y"), ends=ends)
    excess = dict(zip(series, np.nan_to_num(returns - returns[:, -1:]).T, strict=True))

    def miss(column):
        gaps = sum(
            (loading - planted.LOADINGS.get(name, {name: 1}).get(index, 0))
            * rows[name].to_numpy()
            * excess[index]
            for name, index, loading in fitted.select("asset_class", "series", column).rows()
        )
        return np.sqrt(np.mean(gaps**2))

    # What least squares on every candidate would be expected to miss by.
    noise = planted.RESIDUAL_VOLATILITY * np.sqrt(len(TERMS) / fitted["observation_count"][0])
    assert miss("loading") < noise < miss("prior_loading") / 3


def test_every_built_in_model_is_identified(demo):
    statuses = demo.sql("select study, model, status, reason from marts.regression_models").pl()
    assert not statuses.is_empty()
    assert statuses.filter(pl.col("status") != "estimated").rows() == []


def test_every_mart_has_rows(demo):
    marts = demo.sql("select table_name from duckdb_tables() where schema_name = 'marts'").pl()
    assert len(marts) > 20
    empty = {name for name in marts["table_name"] if not len(demo.table(f"marts.{name}"))}
    # Invented data judge no paper, and invented plans have no nickname and no survey of systems.
    assert empty == {"findings", "finding_variants", "plan_names", "system_links"}


def test_the_planted_errors_are_caught_and_no_sound_value_is(demo):
    caught = demo.sql(
        "select fund_id, fiscal_year, rule from audit.data_issues where fund_id is not null"
    ).fetchall()
    expected = [(*cell[:2], "out_of_range") for cell in planted.IMPOSSIBLE_VALUES] + [
        (*planted.CORRECTED_VALUE[:2], "correction"),
        (*planted.STALE_VALUATION, "stale_value"),
        (*planted.SWAPPED_SENSITIVITIES, "sensitivity_not_monotone"),
        (planted.PLAN_WITH_ONLY_A_LINE, 2026, "unknown_fund_year"),
    ]
    assert set(caught) == {(f"ppd:{ppd_id}", year, rule) for ppd_id, year, rule in expected}


def test_the_restated_value_is_the_only_one(demo):
    restated = demo.sql("select fund_id, fiscal_year, old_value::double from audit.restatements")
    cell = planted.RESTATED_VALUE
    assert restated.fetchall() == [(f"ppd:{cell.ppd_id}", cell.fiscal_year, cell.value)]


def test_every_name_links_to_its_own_place_and_a_countys_to_none(demo):
    links = demo.sql("from marts.fund_links where not starts_with(source_fund_id, 'cost:')").pl()
    place = pl.col("candidate_name").str.split(" ").list.first()
    linked = links.filter(status="linked")
    assert linked.filter(~pl.col("source_name").str.contains(place)).is_empty()
    assert linked["source_fund_id"].str.starts_with("survey:").sum() == 110
    boards = links.filter(~pl.col("source_fund_id").str.starts_with("survey:"))
    assert boards["source_name"].str.contains("County").equals(boards["status"] != "linked")
