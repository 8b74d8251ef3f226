import pytest

from pyengine.risk.durations import unused_reports, with_durations
from tests.pyengine.risk import world


def durations(years, reports=()):
    rows = with_durations(world.fund_years(*years), world.sensitivities(*reports))
    return rows.select("duration", "convexity", "is_imputed").rows()


def test_a_plans_own_reports_set_its_other_years_and_no_other_plans():
    report = {"liability_rate_down_usd": 116.0, "liability_rate_up_usd": 88.0}
    own, earlier, other = durations([{}, {"fiscal_year": 2005}, {"fund_id": "b"}], [report])
    assert own == pytest.approx((14, 400, False))
    assert earlier == pytest.approx((14, 400, True))
    assert other == durations([{}])[0]


def test_duration_is_longer_for_a_younger_plan_and_at_a_lower_rate():
    typical, young, low_rate = durations([{}, {"benefits_usd": 3.0}, {"discount_rate": 0.05}])
    assert young[0] > typical[0] < low_rate[0]


def test_a_plan_with_no_demographics_is_given_the_typical_plans():
    bare, typical = durations([{"benefits_usd": None, "average_active_age": None}, {}])
    assert bare == pytest.approx(typical)


def test_a_report_at_a_far_lower_blended_rate_is_moved_to_the_funding_rate():
    ((duration, _, is_imputed),) = durations([{}], [{"discount_rate": 0.04}])
    assert is_imputed
    # By hand, for payments spread as a gamma distribution with duration 11 and convexity 200 at
    # 4%: its scale is 200 / 11 - 11, and 3.5 points more give 11 / (1 + 0.035 x 7.18) = 8.79.
    assert duration == pytest.approx(8.79, rel=0.03)


@pytest.mark.parametrize(
    "report",
    [{"liability_rate_down_usd": 110.0}, {"liability_rate_up_usd": 99.0}, {"liability_usd": 0.0}],
)
def test_a_report_that_no_stream_of_benefits_could_give_is_not_used(report):
    assert durations([{}], [report]) == durations([{}])


def test_a_report_that_is_not_used_is_recorded_with_its_reason():
    reports = world.sensitivities(
        {"fund_id": "a"},
        {"fund_id": "b", "discount_rate": 0.04},
        {"fund_id": "c", "liability_rate_up_usd": 99.0},
    )
    rows = with_durations(world.fund_years(*({"fund_id": name} for name in "abcd")), reports)
    assert dict(unused_reports(rows, reports).select("fund_id", "reason").rows()) == {
        "b": "the GASB 67 rate is over a point from the discount rate",
        "c": "the GASB 67 liabilities are implausible",
    }
