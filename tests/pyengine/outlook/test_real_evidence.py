"""The estimator against what real plans went on to report. The bounds are the project's targets."""

from datetime import date

import polars as pl
import polars.selectors as cs
import pytest
from polars.testing import assert_frame_equal

from pyengine.outlook.backtest import nowcast_backtest
from pyengine.outlook.national_accounts import NATIONAL_SERIES
from pyengine.outlook.nowcast import nowcast
from tests.pyengine.outlook.positions import run

pytestmark = pytest.mark.slow

MARTS = """funds fund_years risk_weights private_asset_indexes market_series market_returns
yield_curves category_loadings rediscounted_liabilities"""
YEAR = pl.col("fiscal_year")


def tables_of(connection):
    tables = {name: connection.sql(f"from marts.{name}").pl() for name in MARTS.split()}
    lines = connection.sql("from marts.liability_sensitivities").pl()
    return tables | {"int_gasb67_lines": lines.with_columns(assets_usd=pl.lit(None, pl.Float64))}


@pytest.fixture(scope="module")
def everything(later):
    return tables_of(later)


@pytest.fixture(scope="module")
def backtest(everything):
    return run(nowcast_backtest, everything)


def scored(estimates, everything):
    """Fiscal 2024's count, median error, median bias and share inside the interval."""
    rows = estimates.filter(fiscal_year=2024).join(
        everything["fund_years"].select("fund_id", YEAR, true="investment_return").drop_nulls(),
        on=["fund_id", "fiscal_year"],
    )
    error = rows["investment_return"] - rows["true"]
    inside = rows["true"].is_between(rows["investment_return_low"], rows["investment_return_high"])
    return len(rows), error.abs().median(), error.median(), inside.mean()


def test_systems_left_out_of_fiscal_2024_are_estimated_from_the_rest(everything, backtest):
    folds = everything["funds"].group_by(pl.coalesce("system_id", "fund_id").rank("dense") % 3)
    estimates = []
    for _, funds in folds:
        is_left_out = pl.col("fund_id").is_in(funds["fund_id"].implode())
        known = everything["fund_years"].filter(~is_left_out | (YEAR < 2024))
        tables = run(nowcast, everything | backtest | {"fund_years": known})
        estimates.append(tables["estimated_returns"].filter(is_left_out))
    count, error, bias, inside = scored(pl.concat(estimates), everything)
    assert count > 80
    assert error <= 0.011
    assert abs(bias) <= 0.005
    assert 0.8 <= inside <= 0.98


def test_the_national_accounts_alone_correct_fiscal_2024_and_the_total(real, everything, backtest):
    inputs = tables_of(real)
    accounts = everything["market_series"].filter(series=NATIONAL_SERIES)
    inputs["market_series"] = pl.concat([inputs["market_series"], accounts])
    scores = backtest["nowcast_scores"].filter(YEAR <= 2022)
    tables = run(nowcast, inputs | {"nowcast_scores": scores})
    count, error, bias, inside = scored(tables["estimated_returns"], everything)
    assert count > 80
    assert error <= 0.016
    assert abs(bias) <= 0.012
    assert inside >= 0.75

    days = [date(2023, 6, 30), date(2026, 6, 30)]
    totals = tables["nowcast_totals"].filter(pl.col("as_of").is_in(days), area="national")
    ours, theirs = totals["market_assets_usd"], accounts.filter(pl.col("date").is_in(days))["value"]
    assert ours[1] / ours[0] == pytest.approx(theirs[1] / theirs[0], abs=0.03)


def test_nothing_that_came_out_later_changes_an_earlier_prediction(everything, backtest):
    """On 30 June 2020, fiscal 2020 and the June quarter of the national accounts are to come."""
    day, known = date(2020, 6, 30), dict(everything)
    for name in ("risk_weights", "private_asset_indexes", "int_gasb67_lines"):
        known[name] = known[name].filter(YEAR < 2020)
    # The reports of 2020 say which days to predict, so they stay, with other figures.
    known["fund_years"] = (
        known["fund_years"]
        .filter(YEAR <= 2020)
        .with_columns(cs.float() * pl.when(YEAR == 2020).then(0.9).otherwise(1.0))
    )
    known["market_series"] = known["market_series"].filter(pl.col("date") <= date(2020, 3, 31))
    known["market_returns"] = known["market_returns"].filter(pl.col("period_end") <= day)
    then, now = (
        tables["nowcast_backtest"]
        .filter(
            pl.col("fiscal_year_end") <= day,
            YEAR <= 2020,
            pl.col("fiscal_year_end").dt.month() == 6,
        )
        .select("fund_id", YEAR, cs.starts_with("predicted_"))
        for tables in (run(nowcast_backtest, known), backtest)
    )
    assert then["fiscal_year"].max() == 2020
    assert_frame_equal(then, now, rel_tol=1e-7)


def test_the_backtest_reaches_fiscal_2024(later):
    years = later.sql("select max(fiscal_year), max(years_ahead) from marts.nowcast_accuracy")
    assert years.fetchall() == [(2024, 5)]


@pytest.mark.parametrize("home", ["real", "later"])
def test_every_bridge_leads_from_the_plans_first_row_to_today(home, request):
    gaps = request.getfixturevalue(home).sql("""
        with ends as (
            unpivot (
                select fund_id,
                    arg_max(columns('^(market_assets|actuarial_liability)_usd$'), as_of)
                    - arg_min(columns('^(market_assets|actuarial_liability)_usd$'), as_of) as "\\0"
                from marts.nowcast group by fund_id having bool_or(is_latest)
            ) on columns('_usd') into name measure value change
        )
        select count(*), count(*) filter (abs(change - bridged) < 1)
        from ends full join (
            select fund_id, measure, sum(change_usd) as bridged
            from marts.nowcast_bridge group by all
        ) using (fund_id, measure)
    """)
    [(count, agreeing)] = gaps.fetchall()
    assert count == agreeing > 400


def test_a_reported_return_is_never_estimated_and_every_other_year_is(later):
    years = later.sql("""
        select reported.investment_return as reported, estimated.investment_return as estimated
        from (select fund_id, unnest(range(2018, 2026)) as fiscal_year from nowcast where is_latest)
        left join marts.fund_years as reported using (fund_id, fiscal_year)
        left join marts.estimated_returns as estimated using (fund_id, fiscal_year)
    """).pl()
    assert years["estimated"].count() > 300
    assert (years["reported"].is_null() != years["estimated"].is_null()).all()
