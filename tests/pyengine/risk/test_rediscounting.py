import pytest

from pyengine.risk.rediscounting import rediscounted_liabilities
from tests.pyengine.risk import world

TREASURY = world.curve(level=0.025)


def run(*years, funds=(), curves=TREASURY, report=None):
    return rediscounted_liabilities(
        funds=world.funds(*funds),
        fund_years=world.fund_years(*years),
        liability_sensitivities=world.sensitivities(report or {}),
        yield_curves=curves,
    )


def test_the_check_case():
    # 112, 100 and 90 at 6.5%, 7.5% and 8.5% give duration 11, convexity 200, and 180 at 2.5%.
    row = run({})["rediscounted_liabilities"].row(0, named=True)
    assert (row["duration"], row["convexity"], row["liability_usd"]) == pytest.approx(
        (11, 200, 180)
    )
    assert (row["funded_ratio"], row["market_funded_ratio"]) == pytest.approx((75 / 180, 80 / 180))
    assert not row["is_imputed"]


def test_each_curve_is_read_at_the_duration():
    curves = world.curve(level=0.01, slope=0.001).vstack(world.curve("corporate", level=0.04))
    rates = run({}, curves=curves)["rediscounted_liabilities"].select("curve", "market_rate")
    assert dict(rates.rows()) == pytest.approx({"treasury": 0.021, "corporate": 0.04})


def test_a_curve_that_has_ended_is_not_carried_forward():
    ended = world.curve("corporate", days=world.DAYS[world.between("2010-01-01", "2014-12-31")])
    tables = run({}, curves=TREASURY.vstack(ended))
    assert tables["rediscounted_liabilities"]["curve"].to_list() == ["treasury"]
    assert world.reasons(tables, "corporate_liability") == [
        "no corporate yield at the fiscal year's end"
    ]


@pytest.mark.parametrize(
    ("year", "fund", "reason"),
    [
        ({"actuarial_liability_usd": 0.0}, {}, "no actuarial liability"),
        ({"actuarial_liability_usd": None}, {}, "no actuarial liability"),
        ({"is_actuarial_stale": True}, {}, "the valuation repeats the previous year's"),
        ({"discount_rate": None}, {}, "no discount rate"),
        ({}, {"country": "CA"}, "US yields do not price another country's liability"),
    ],
)
def test_a_missing_input_gives_a_reason(year, fund, reason):
    tables = run(year, funds=[fund])
    assert tables["rediscounted_liabilities"].is_empty()
    assert world.reasons(tables, "treasury_liability") == [reason]


def test_the_parabola_is_not_followed_past_its_turning_point():
    # With duration 11 and convexity 200 it turns up 5.5 points above the discount rate.
    tables = run({}, curves=world.curve(level=0.14))
    assert world.reasons(tables, "treasury_liability") == [
        "the yield is too far above the discount rate"
    ]


def test_the_low_default_risk_liability_and_market_duration_come_from_the_payment_profile():
    row = run({})["rediscounted_liabilities"].row(0, named=True)
    down, level, up = (world.gamma_factor(0.075, rate) for rate in (0.0249, 0.025, 0.0251))
    assert row["low_default_risk_liability_usd"] == pytest.approx(100 * level, rel=1e-3)
    assert row["market_assets_to_low_default_risk_liability"] == pytest.approx(0.8 / level, 1e-3)
    assert row["market_duration"] == pytest.approx((down - up) / (0.0002 * level), rel=5e-3)


def test_a_duration_that_no_payments_have_gives_a_reason():
    # Duration 0.1 and convexity 0.02: the whole liability would be paid in five weeks.
    report = {"liability_rate_down_usd": 100.1001, "liability_rate_up_usd": 99.9001}
    assert world.reasons(run({}, report=report), "treasury_liability") == [
        "no pension's payments have this duration"
    ]
