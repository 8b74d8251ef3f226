"""Expected values are worked by hand, beside each assertion."""

from datetime import date

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from pyengine.outlook.backtest import nowcast_backtest
from pyengine.outlook.nowcast import nowcast
from pyengine.outlook.positions import plan_positions
from pyengine.outlook.simulation import simulation
from pyengine.outlook.stress import stress_tests
from tests.pyengine.outlook import plans, positions
from tests.pyengine.outlook.plans import TODAY, reported
from tests.pyengine.outlook.positions import run
from tests.pyengine.risk import world

LAST_YEAR = {"fiscal_year": 2019, "fiscal_year_end": date(2019, 12, 31), "investment_return": None}


def latest(tables, **settings):
    return run(nowcast, tables, **settings)["nowcast"].row(
        by_predicate=pl.col("is_latest"), named=True
    )


def test_a_year_rolls_forward_with_mid_year_flows():
    jump = np.where(np.datetime64("2020-05-04") == world.DAYS, 0.1, 0)
    row = latest(reported(LAST_YEAR, market_returns=plans.market(us_equity=jump)))
    # With no history, contributions of 4 grow 4%, payments of 6 grow 5% and normal cost of 3 grows
    # 3%. The leap year's extra day is within the tolerance.
    assert row["market_assets_usd"] == pytest.approx(88 + (4.16 - 6.3) * 1.1**0.5, rel=3e-4)
    liability = 107.5 + (3.09 - 6.3) * 1.075**0.5
    assert row["actuarial_liability_usd"] == pytest.approx(liability, rel=3e-4)
    factor = row["market_liability_usd"] / row["actuarial_liability_usd"]
    assert factor == pytest.approx(world.gamma_factor(0.075, 0.025), rel=1e-3)
    assert row["funded_ratio"] == pytest.approx(factor * row["rediscounted_funded_ratio"])
    expected = 75 * 1.075 + (4.16 - 6.3) * 1.075**0.5
    smoothed = expected + (row["market_assets_usd"] - expected) / 4
    assert row["actuarial_assets_usd"] == pytest.approx(smoothed, rel=3e-4)
    # One return of 10% among the year's 262 weekdays.
    assert row["value_at_risk"] == pytest.approx(1.65 * (250 * 0.1**2 / 262) ** 0.5)


def test_rows_run_from_the_report_through_month_ends_to_the_last_market_day():
    short = plans.market().filter(pl.col("period_end") <= date(2020, 9, 17))
    report = {"fiscal_year": 2020, "fiscal_year_end": date(2020, 7, 1)}
    rows = run(nowcast, reported(report, market_returns=short))["nowcast"]
    assert rows["as_of"].cast(str).to_list() == [
        "2020-07-01",
        "2020-07-31",
        "2020-08-31",
        "2020-09-17",
    ]
    assert rows["is_estimated"].to_list() == [False, True, True, True]
    first = rows.select(
        "market_assets_usd", "actuarial_liability_usd", "^funded_ratio(_low|_high)?$"
    )
    assert first.row(0) == (80, 100, 0.8, 0.8, 0.8)


def test_the_interval_widens_and_old_flows_grow():
    rows = run(nowcast, reported({"fiscal_year": 2016}))["nowcast"]
    width = rows["funded_ratio_high"] / rows["funded_ratio_low"]
    assert (width.diff().drop_nulls() > 0).all()
    # The year from 31 December 2020 is centred 5.5 years after that of the report.
    assert rows["benefits_usd"][-1] == pytest.approx(6 * 1.05**5.5, rel=1e-3)


def test_a_stale_valuation_is_passed_over_but_its_market_assets_are_used():
    stale = {"fiscal_year": 2019, "is_actuarial_stale": True, "market_assets_usd": 83.0}
    rows = run(nowcast, reported({"fiscal_year": 2018}, stale))["nowcast"]
    assert rows["as_of"][0] == date(2018, 6, 30)
    row = rows.row(by_predicate=pl.col("as_of") == date(2019, 6, 30), named=True)
    assert (row["market_assets_usd"], row["is_estimated"]) == (83, True)
    assert row["actuarial_liability_usd"] == pytest.approx(107.5 - 3 * 1.075**0.5, abs=0.1)


def test_a_reported_return_replaces_the_estimate_where_assets_are_missing():
    no_assets = {"fiscal_year": 2019, "market_assets_usd": None, "investment_return": 0.21}
    rows = run(nowcast, reported({"fiscal_year": 2018}, no_assets))["nowcast"]
    assets = rows.filter(as_of=date(2019, 6, 30))["market_assets_usd"].item()
    assert assets == pytest.approx(80 * 1.21 - 2 * 1.1, abs=0.01)


@pytest.mark.parametrize(
    ("misprint", "reason"),
    [({"market_assets_usd": 45.0}, "jumped"), ({"actuarial_liability_usd": 10.0}, "proportion")],
)
def test_a_false_start_is_passed_over_and_recorded(misprint, reason):
    years = [{"fiscal_year": year} for year in (2016, 2017, 2018)]
    tables = run(nowcast, reported(*years, {"fiscal_year": 2019} | misprint))
    assert tables["nowcast"]["report_date"].unique().to_list() == [date(2018, 6, 30)]
    (recorded,) = world.reasons(tables, "nowcast_starting_point")
    assert reason in recorded


def test_actuarial_assets_close_on_market_ones_and_a_scaled_start_is_marked():
    years = [{"fiscal_year": year, "investment_return": None} for year in range(2013, 2020)]
    alike = [year | {"market_assets_usd": 75.0} for year in years]
    scaled = [year | {"fund_id": "b", "is_scope_matched": True} for year in alike]
    rows = run(nowcast, reported(*alike, *scaled))["nowcast"].filter(as_of=date(2020, 6, 30))
    assert rows["has_asset_mismatch"].to_list() == [False, True]
    row = rows.row(1, named=True)
    expected = 75 * 1.075 + (4.16 - 6 * 1.03) * 1.075**0.5  # its flat payments slow the 5% to 3%
    gap = row["market_assets_usd"] - expected
    assert row["actuarial_assets_usd"] == pytest.approx(
        expected + row["recognition"] * gap, rel=1e-3
    )


def test_a_pension_bond_is_not_issued_again_every_year():
    years = [{"fiscal_year": year} for year in (2016, 2017, 2018)]
    bond = {"fiscal_year": 2019, "contributions_usd": 30.0, "market_assets_usd": 108.0}
    first = run(nowcast, reported(*years, bond))["nowcast"].row(0, named=True)
    assert first["contributions_usd"] == pytest.approx(1.2 * 4 * 1.04)


def test_pay_that_outruns_its_past_raises_the_liability():
    ends = pl.date_range(date(2010, 1, 1), TODAY, "1mo", eager=True).dt.month_end()
    wages = pl.DataFrame({"period_end": ends}).with_columns(
        total_return=np.expm1(np.where(ends.dt.year() < 2020, 0.02, 0.06) / 12),
        frequency=pl.lit("monthly"),
        series=pl.lit("wage_growth"),
    )
    with_wages = pl.concat([plans.market(), wages], how="diagonal")
    before, after = (
        latest(reported(LAST_YEAR, market_returns=returns))["actuarial_liability_usd"]
        for returns in (None, with_wages)
    )
    assert after - before == pytest.approx(100 * 0.35 * 0.04, abs=0.01)


def with_one_revaluation_in_four():
    """Forty plans whose liabilities stood still, but for ten that cut their rate in 2018."""
    cut = {"actuarial_liability_usd": 108.0, "discount_rate": 0.067}
    return reported(
        *(
            {"fund_id": f"plan{plan:02}", "fiscal_year": year}
            | (cut if plan < 10 and year == 2018 else {})
            for plan in range(40)
            for year in (2017, 2018)
        )
    )


def test_rare_revaluations_reach_the_liability_from_its_second_year_but_not_its_market_value():
    rows = run(nowcast, with_one_revaluation_in_four())["nowcast"].filter(fund_id="plan39")
    first, second = (rows.filter(as_of=date(year, 6, 30)).to_dicts()[0] for year in (2019, 2020))
    # The mean is a quarter of the 8% rise and of the 0.8-point cut. The median is neither.
    assert second["liability_drift"] - first["liability_drift"] == pytest.approx(0.02, abs=1e-3)
    assert first["implied_discount_rate"] == 0.075
    assert second["implied_discount_rate"] == pytest.approx(0.073, abs=1e-5)
    net_cost = (3 - 6) * 1.075**0.5
    for row, opening in [(first, 100), (second, first["actuarial_liability_usd"])]:
        expected = opening * (1.075 + row["liability_drift"]) + net_cost
        assert row["actuarial_liability_usd"] == pytest.approx(expected, rel=3e-4)
    # The payments reported at 7.5%, taken from 7.3% to 2.5%.
    assert second["market_liability_usd"] / second["actuarial_liability_usd"] == pytest.approx(
        world.gamma_factor(0.075, 0.025) / world.gamma_factor(0.075, 0.073), rel=1e-3
    )


def test_another_peer_groups_revaluations_leave_a_plan_alone():
    inputs = with_one_revaluation_in_four()
    group = pl.when(pl.col("fund_id") < "plan10").then(pl.lit("US private"))
    inputs["funds"] = inputs["funds"].with_columns(peer_group=group.otherwise("peer_group"))
    rows = run(nowcast, inputs)["nowcast"].filter(fund_id="plan39")[1:]
    assert rows["liability_drift"].to_numpy() == pytest.approx(rows["liability_drift"][0])
    assert rows["implied_discount_rate"].to_numpy() == pytest.approx(0.075)


def test_rows_that_rest_on_a_bridged_series_say_so():
    bridged = plans.market().with_columns(is_bridged=pl.col("period_end") > date(2020, 10, 31))
    rows = run(nowcast, reported(LAST_YEAR, market_returns=bridged))["nowcast"]
    assert rows.filter("is_bridged")["as_of"].to_list() == [date(2020, 11, 30), TODAY]


def test_missing_weights_and_flows_are_assumed_and_flagged():
    bare = LAST_YEAR | {
        "fund_id": "b",
        "contributions_usd": None,
        "employer_contributions_usd": None,
    }
    tables = reported(LAST_YEAR, bare, weights=[{"fiscal_year": 2019, "us_bonds": 1.0}])
    rows = run(nowcast, tables)["current_positions"]
    assert rows.select("is_allocation_assumed", "is_flow_assumed", "us_bonds_weight").rows() == [
        (False, False, 1),
        (True, True, 1),
    ]


def test_a_plan_with_no_nowcast_has_a_reason_and_lowers_the_coverage():
    tables = run(
        nowcast,
        reported(
            LAST_YEAR,
            LAST_YEAR | {"fund_id": "b", "market_assets_usd": None},
            LAST_YEAR | {"fund_id": "c", "discount_rate": None},
            LAST_YEAR | {"fund_id": "d", "actuarial_liability_usd": None},
            {"fund_id": "e", "fiscal_year": 2010},
            LAST_YEAR | {"fund_id": "f", "market_assets_usd": 1.0},
        ),
    )
    assert world.reasons(tables, "nowcast") == [
        "no market assets above zero",
        "no discount rate",
        "no actuarial liability up to the latest market day",
        "the last sound report is over 7 years old",
        "its last flows would have emptied the fund, or a market series is missing",
    ]
    totals = tables["nowcast_totals"].filter("is_latest")
    assert totals.select("area", "coverage", "is_partial").rows() == [
        ("OH", 0.2, True),
        ("national", 0.2, True),
    ]


def test_totals_weigh_plans_by_size_and_are_surer_than_one_plan():
    inputs = reported(LAST_YEAR, LAST_YEAR | {"fund_id": "b", "market_assets_usd": 70.0})
    inputs["rediscounted_liabilities"] = inputs["rediscounted_liabilities"].filter(fund_id="a")
    tables = run(nowcast, inputs)
    rows = tables["current_positions"]
    (total,) = tables["nowcast_totals"].filter("is_latest", area="national").to_dicts()
    assert total["funded_ratio"] == pytest.approx(rows["funded_ratio"].mean())
    assert rows["funded_ratio_low"].mean() < total["funded_ratio_low"] < total["funded_ratio"]
    assert total["actuarial_funded_ratio"] == pytest.approx(rows["actuarial_funded_ratio"].mean())
    assert total["rediscounted_share"] == pytest.approx(0.5)
    assert total["market_liability_usd"] == pytest.approx(
        world.gamma_factor(0.075, 0.025) * total["actuarial_liability_usd"], rel=1e-3
    )


def test_row_order_does_not_matter():
    tables = plans.panel()
    shuffled = {
        name: rows.sample(fraction=1, shuffle=True, seed=1) for name, rows in tables.items()
    }
    for name in ("nowcast", "nowcast_totals"):
        assert_frame_equal(
            run(nowcast, tables)[name], run(nowcast, shuffled)[name], check_exact=True
        )


@pytest.mark.parametrize("rows", [[], [LAST_YEAR | {"actuarial_liability_usd": None}], [LAST_YEAR]])
def test_every_table_keeps_its_columns_with_few_plans_or_none(rows):
    def all_tables(*years):
        tables, made = positions.positions({}) | reported(*years), {}
        unreported = world.table(positions.REPORT, []).drop(
            tables["fund_years"].columns, strict=False
        )
        tables["fund_years"] = pl.concat([tables["fund_years"], unreported], how="diagonal")
        for analysis in (nowcast_backtest, nowcast):
            made |= run(analysis, tables | made)
        for analysis in (plan_positions, stress_tests, simulation):
            made |= positions.run(analysis, tables | made, simulation={"paths": 10})
        return {name: set(table.columns) for name, table in made.items()}

    assert all_tables(*rows) == all_tables({"fiscal_year": 2018}, {"fiscal_year": 2019})


def test_real_plans_are_all_accounted_for(real):
    unexplained = real.sql("""
        select fund_id from marts.funds
        except select fund_id from marts.nowcast where is_latest
        except select fund_id from audit.omissions where measure = 'nowcast'
    """)
    assert unexplained.fetchall() == []
    coverage = "select coverage from marts.nowcast_totals where is_latest and area = 'national'"
    assert real.sql(f"{coverage} and peer_group = 'US public'").pl().item() > 0.99


def test_california_starts_from_2021_since_its_2022_valuation_is_stale(real):
    query = (
        "select report_date, assets_date from marts.nowcast where is_latest and fund_id = 'ppd:9'"
    )
    assert real.sql(query).fetchall() == [(date(2021, 6, 30), date(2022, 6, 30))]
