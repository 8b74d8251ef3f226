"""The plan reported on 30 June 2019, a year and a half before today. Values are worked by hand."""

from datetime import date

import polars as pl
import pytest

from pyengine.outlook.positions import plan_positions
from tests.pyengine.outlook.positions import NOWCAST, REPORT, run
from tests.pyengine.risk import world

BLANK = dict.fromkeys(list(REPORT)[2:])
TERMS = ("amortization", "payments", "amortization_years", "smoothing_years", "share_paid")
ASSUMED = (
    "is_method_assumed",
    "is_period_assumed",
    "is_smoothing_assumed",
    "is_share_paid_assumed",
)


def position(*reports, **today):
    years = world.table(REPORT, reports).with_columns(fiscal_year_end=pl.date("fiscal_year", 6, 30))
    nowcast = NOWCAST | {"actuarial_assets_usd": 75e9, "contributions_usd": 4.5e9}
    tables = {
        "current_positions": world.table(nowcast, [today]),
        "funds": pl.DataFrame({"fund_id": "a", "peer_group": "US public"}),
        "fund_years": years,
        "risk_weights": world.weights({"fund_id": "a", "fiscal_year": 2019, "us_equity": 1.0}),
    }
    return run(plan_positions, tables)["plan_positions"].row(0, named=True)


def pick(row, *names):
    return tuple(row[name] for name in names)


def test_terms_are_the_last_reported_though_a_later_report_is_partial():
    row = position({}, BLANK | {"fiscal_year": 2020})
    assert pick(row, *TERMS) == ("closed", "level_dollar", 24, 4, 0.75)
    assert not any(pick(row, *ASSUMED))
    assert row["deferred_gains_usd"] == 5e9
    assert row["employer_cost_usd"] == pytest.approx(3 / 16 * 20e9)


def test_what_was_never_reported_is_the_usual_and_flagged():
    row = position(BLANK)
    assert pick(row, *TERMS) == ("closed", "level_percent", 20, 5, 1)
    assert all(pick(row, *ASSUMED))
    assert pick(row, "employer_cost_usd", "scheduled_years", "bill_share") == (3.5e9, 0, 1)


def test_a_plan_that_is_valued_at_market_does_not_smooth():
    assert position({"is_valued_at_market": True})["smoothing_years"] == 1


def test_a_later_payment_without_its_payroll_is_set_against_the_last_one_grown():
    row = position({}, BLANK | {"fiscal_year": 2020, "employer_contributions_usd": 3.3e9})
    assert row["reported_employer_rate"] == pytest.approx(3.3 / (16 * 1.03))


@pytest.mark.parametrize(("before", "paid"), [(3e9, 3.708e9), (1e9, 3e9)])
def test_regular_contributions_alone_serve_only_if_they_used_to_be_nearly_all(before, paid):
    name = "regular_employer_contributions_usd"
    row = position({name: before}, BLANK | {"fiscal_year": 2020, name: 3.708e9})
    assert row["reported_employer_cost_usd"] == paid
    assert row["share_paid"] == pytest.approx(0.9 if before == 3e9 else 0.75)


def test_regular_contributions_that_have_halved_are_not_taken_for_the_whole_payment():
    name = "regular_employer_contributions_usd"
    row = position({name: 3e9}, BLANK | {"fiscal_year": 2020, name: 1e9})
    assert row["reported_employer_cost_usd"] == 3e9


def test_a_bill_from_long_ago_is_not_used():
    row = position({"fiscal_year": 2012}, {"required_contribution_usd": None})
    assert pick(row, "share_paid", "is_share_paid_assumed", "scheduled_years") == (1, True, 0)


def test_a_pension_bond_is_reported_but_not_held():
    usual = [{"fiscal_year": year} for year in range(2015, 2019)]
    row = position(*usual, {"employer_contributions_usd": 12e9})
    assert pick(row, "reported_employer_rate", "share_paid") == (0.75, 1)
    assert row["employer_cost_usd"] == pytest.approx(4 / 16 * 20e9)


def test_the_last_bill_goes_on_until_it_has_cleared_its_deficit():
    """4 less a normal cost of 1.28 is 2.72 a year. Ten such payments are worth 19.8 at 7%."""
    row = position({})
    assert row["scheduled_payment_usd"] == pytest.approx(2.72e9)
    assert row["scheduled_years"] == round(11 - 2.504)
    assert position({}, market_assets_usd=120e9, actuarial_assets_usd=110e9)["scheduled_years"] == 0


def test_a_bill_too_small_for_its_period_is_back_loaded():
    row = position({"required_contribution_usd": 2e9})
    by_rules = 1.28 + 20 / sum(1 / 1.07 ** (year + 0.5) for year in range(24))
    assert pick(row, "scheduled_years", "bill_share") == pytest.approx((0, 2 / by_rules))


def test_a_closed_plan_follows_its_own_payroll_and_not_the_nowcasts():
    reports = [
        {"fiscal_year": 2019 - back, "payroll_usd": 16e9 / 0.9**back, "is_closed": True}
        for back in range(4)
    ]
    row, years = position(*reports), (date(2020, 12, 31) - date(2019, 6, 30)).days / 365.25 + 1
    assert row["payroll_usd"] == pytest.approx(16e9 * 0.9**years)
    assert row["normal_cost_usd"] == pytest.approx(0.13 * row["payroll_usd"])
    assert pick(row, "working_years", "employer_cost_usd") == pytest.approx((20 - years, 3e9))


def test_a_plan_with_no_active_member_is_closed_and_has_no_normal_cost():
    row = position({"active_count": 0, "payroll_usd": 0.0})
    assert pick(row, "is_closed", "normal_cost_usd", "payroll_usd") == (True, 0, 0)
