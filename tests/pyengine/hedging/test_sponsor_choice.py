import numpy as np
import polars as pl
import pytest

from pyengine.hedging.settings import HedgingSettings
from pyengine.hedging.sponsor_choice import sponsor_choice_grid, sponsor_choices


@pytest.fixture(scope="module")
def grid():
    return sponsor_choice_grid(settings=HedgingSettings())["sponsor_choice_grid"]


@pytest.mark.parametrize("channel", ["funding", "premium", "both"])
def test_lower_rates_raise_risk_through_each_channel(grid, channel):
    rows = grid.filter(channel=channel, reference_funded_ratio=0.8, state_debt=0.05)
    shares = rows.sort("risk_free_rate")["risky_share"]
    assert shares.is_sorted(descending=True)
    assert shares[0] > shares[3] == pytest.approx(0.42)  # the check value, at the reference rate


def test_each_channel_moves_only_its_own_input(grid):
    rows = grid.filter(reference_funded_ratio=0.8, state_debt=0.05, risk_free_rate=0.01)
    # By hand: two points less for ten years, and half of two points more premium.
    lower = 0.8 * np.exp(-0.2)
    assert rows["channel"].to_list() == ["funding", "premium", "both"]
    assert rows["funded_ratio"].to_list() == pytest.approx([lower, 0.8, lower])
    assert rows["risk_premium"].to_list() == pytest.approx([0.04, 0.05, 0.05])


@pytest.fixture
def choose(funds):
    states = pl.DataFrame(
        {
            "state": "OH",
            "year": [2016, 2020, 2021],
            "personal_income_usd": [800.0, 1000.0, 1100.0],
            "debt_usd": [40.0, None, 500.0],
        }
    )

    def run(fund_years, funds=funds):
        rediscounted = fund_years.select(
            "fund_id",
            "fiscal_year",
            curve=pl.lit("treasury"),
            is_imputed=True,
            market_rate=0.03,
            liability_usd=1.5 * pl.col("actuarial_liability_usd"),
        )
        return sponsor_choices(
            funds=funds,
            fund_years=fund_years,
            rediscounted_liabilities=rediscounted,
            state_years=states,
            settings=HedgingSettings(),
        )

    return run


def test_a_plan_bears_its_states_debts_as_last_known(choose, plans):
    table = choose(plans({}, {"fund_id": "b"}))["sponsor_choices"].filter(fund_id="a")
    reported, treasury = table.sort("liability_basis").rows(named=True)
    assert (reported["pension_debt"], reported["state_debt"]) == pytest.approx((0.2, 0.05))
    assert (reported["state_year"], reported["is_state_debt_carried"]) == (2016, True)
    assert reported["risky_share"] == pytest.approx(0.67)  # these are the check value's inputs
    assert (treasury["funded_ratio"], treasury["pension_debt"]) == pytest.approx((70 / 150, 0.3))


def test_a_possible_twin_adds_nothing_to_its_states_debt(choose, plans, funds):
    marked = funds.with_columns(in_totals=pl.col("fund_id") != "b")
    table = choose(plans({}, {"fund_id": "b"}), marked)["sponsor_choices"]
    debt = table.filter(fund_id="a", liability_basis="reported")["pension_debt"].item()
    assert debt == pytest.approx(100 / 1000)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"fund_id": "abroad"}, "not a US public plan"),
        ({"fund_id": "c"}, "no state debt and income"),
        ({"market_assets_usd": None}, "no market assets"),
        ({"actuarial_liability_usd": 0}, "no usable liability"),
        ({"actuarial_liability_usd": 990}, "debts exceed income"),
    ],
)
def test_a_missing_input_gives_a_reason(choose, plans, change, reason):
    tables = choose(plans(change))
    assert tables["sponsor_choices"].is_empty()
    assert tables["omissions"]["reason"].to_list() == [reason]
