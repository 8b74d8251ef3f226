from datetime import date

import pytest

from pyengine.risk.performance import performance
from tests.pyengine.risk import world

HOLDING = world.KEY | {
    "asset_class": "us_equity",
    "value_usd": 60.0,
    "gross_return": 0.10,
    "benchmark_return": 0.09,
    "cost": 0.002,
    "passive_share": 0.5,
    "external_share": 1.0,
}
PRIVATE = {"asset_class": "private_equity", "value_usd": 40.0, "cost": 0.03, "passive_share": 0.0}


def run(*years, holdings=()):
    return performance(fund_years=world.fund_years(*years), holdings=world.table(HOLDING, holdings))


def by_class(tables, column):
    return dict(tables["performance"].select("asset_class", column).rows())


def test_classes_are_netted_and_then_weighted_by_value():
    tables = run({}, holdings=[{}, PRIVATE])
    assert by_class(tables, "net_benchmark_adjusted_return") == pytest.approx(
        {
            "us_equity": 0.008,
            "all_equity": 0.008,
            "private_equity": -0.02,
            "all_alternatives": -0.02,
            "total": 0.6 * 0.008 + 0.4 * -0.02,
        }
    )
    assert by_class(tables, "passive_share")["total"] == pytest.approx(0.3)


@pytest.mark.parametrize(("value", "total"), [(5.0, pytest.approx(0.008)), (40.0, None)])
def test_a_total_needs_nine_tenths_of_the_value(value, total):
    tables = run({}, holdings=[{}, PRIVATE | {"value_usd": value, "benchmark_return": None}])
    assert by_class(tables, "net_benchmark_adjusted_return")["total"] == total


def test_holdings_without_returns_leave_the_total_to_the_funds_own_report():
    tables = run({}, holdings=[{"gross_return": None}])
    assert tables["performance"].filter(asset_class="total").select(
        "net_return", "passive_share"
    ).rows() == [(0.05, 0.5)]


def test_costs_come_off_gross_returns_only():
    # Each return is 5%, and costs are 0.4 / 80 = 0.5%.
    tables = run(
        {"fiscal_year": 2013, "is_return_net": None},
        {"fiscal_year": 2014, "is_return_net": False},
        {"fiscal_year": 2015, "is_return_net": True},
        {"fund_id": "b", "is_return_net": None},
    )
    rows = tables["performance"].sort("fund_id", "fiscal_year")
    assert rows["net_return"].to_list() == pytest.approx([0.045, 0.045, 0.05, 0.05])
    assert rows["gross_return"].to_list() == pytest.approx([0.05, 0.05, 0.055, 0.055])
    assert rows["is_fee_basis_assumed"].to_list() == [True, False, False, True]


@pytest.mark.parametrize(
    ("year", "reason"),
    [
        ({"is_return_estimated": True}, "no return reported"),
        ({"benchmark_return": None}, "no benchmark return"),
        (
            {"is_return_net": False, "investment_expense_usd": None},
            "no cost to take off the gross return",
        ),
    ],
)
def test_a_missing_input_gives_a_reason(year, reason):
    assert world.reasons(run(year), "net_benchmark_adjusted_return") == [reason]


def test_a_hurdle_rate_is_not_a_benchmark_unless_the_user_says_so():
    hurdle = {"benchmark_return": 0.075}
    tables = run(hurdle, hurdle | {"fund_id": "b", "source_file": "panels/mine.csv"})
    adjusted = tables["performance"].sort("fund_id")["net_benchmark_adjusted_return"]
    assert adjusted.to_list() == [None, pytest.approx(-0.025)]
    assert world.reasons(tables, "net_benchmark_adjusted_return") == [
        "the benchmark is the assumed return"
    ]


def test_a_benchmark_far_from_those_with_the_same_year_end_is_flagged():
    years = [{"fund_id": str(i), "benchmark_return": -0.1 + i / 100} for i in range(4)]
    odd = {"fund_id": "odd", "benchmark_return": 0.06}
    december = odd | {"fund_id": "december", "fiscal_year_end": date(2015, 12, 31)}
    flagged = run(*years, odd, december)["performance"].filter("is_benchmark_unusual")
    assert flagged["fund_id"].to_list() == ["odd"]


def test_a_fund_with_one_dollar_has_no_cost_and_says_why():
    tables = run(
        {"market_assets_usd": 1.0, "opening_market_assets_usd": 1.0, "investment_expense_usd": 5e4}
    )
    assert tables["performance"].select("net_return", "gross_return", "cost").rows() == [
        (0.05, None, None)
    ]
    assert tables["omissions"].filter(measure="investment_cost")["reason"].to_list() == [
        "expenses are over a quarter of assets"
    ]


@pytest.mark.parametrize(("short", "net"), [(-59.9, None), (-10.0, pytest.approx(0.1036))])
def test_holdings_that_nearly_cancel_have_no_total(short, net):
    # By hand: (60 * 0.098 - 10 * 0.07) / 50.
    tables = run({"investment_return": None}, holdings=[{}, PRIVATE | {"value_usd": short}])
    assert by_class(tables, "net_return").get("total") == net
    assert by_class(tables, "passive_share").get("total") == (None if net is None else 0.5)
    assert ("long and short holdings nearly cancel" in tables["omissions"]["reason"]) == (
        net is None
    )
