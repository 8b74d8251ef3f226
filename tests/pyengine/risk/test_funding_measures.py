import pytest

from pyengine.risk.funding_measures import funding_measures
from tests.pyengine.risk import world

OPENING = {"fiscal_year": 2014, "actuarial_liability_usd": 95.0, "discount_rate": 0.08}


def run(*years, country="US"):
    return funding_measures(
        funds=world.funds({"country": country}),
        fund_years=world.fund_years(*years),
        yield_curves=world.curve(),
        settings=world.SETTINGS,
    )


def figures(tables):
    return tables["funding_measures"].filter(fiscal_year=2015).drop(world.KEY).row(0, named=True)


def test_every_measure_by_hand():
    assert figures(run(OPENING, {})) == pytest.approx(
        {
            "assets_to_payroll": 4,
            "liabilities_to_payroll": 5,
            "retirees_per_active": 4 / 6,
            "retired_share": 0.4,
            "net_cash_flow_to_assets": -2 / 80,
            "tread_water_usd": 0.1 * 20 + 0.08 * (95 - 75),
            "tread_water_paid_share": 3 / 3.6,
            "underfunding_per_participant_usd": (0.85 * 100 * (1.075 / 1.025) ** 10 - 75) / 10,
        }
    )


def test_the_employers_normal_cost_is_otherwise_the_total_less_the_employees():
    found = figures(run(OPENING, {"employer_normal_cost_rate": None}))
    assert found["tread_water_usd"] == pytest.approx(0.09 * 20 + 1.6)


@pytest.mark.parametrize(("employers_paid", "counted"), [(2.0, 2.0), (None, 3.0)])
def test_employers_paid_what_is_given_or_else_what_members_did_not(employers_paid, counted):
    year = {"employer_contributions_usd": employers_paid}
    assert figures(run(OPENING, year))["tread_water_paid_share"] == pytest.approx(counted / 3.6)


def test_a_treasury_yield_does_not_price_a_foreign_liability():
    tables = run({}, country="CA")
    assert figures(tables)["assets_to_payroll"] == 4
    assert world.reasons(tables, "underfunding_per_participant_usd") == ["no treasury_yield"]


@pytest.mark.parametrize(
    ("year", "measure", "reason"),
    [
        ({"active_count": 0.0}, "retirees_per_active", "its divisor is not positive"),
        ({"payroll_usd": None}, "assets_to_payroll", "no payroll_usd"),
        ({"discount_rate": None}, "underfunding_per_participant_usd", "no discount_rate"),
        ({"actuarial_liability_usd": 0.0}, "liabilities_to_payroll", "no actuarial_liability_usd"),
        ({}, "tread_water_usd", "no previous_actuarial_assets_usd"),
    ],
)
def test_a_missing_input_gives_a_reason_and_spares_the_other_measures(year, measure, reason):
    tables = run(year)
    assert figures(tables)[measure] is None
    assert figures(tables)["net_cash_flow_to_assets"] == -0.025
    assert world.reasons(tables, measure) == [reason]
