"""The nowcast finds the demo's planted shared miss. Expected values are the generator's truth."""

import numpy as np
import polars as pl
import pytest
from pytest import approx

from warehouse.demo import planted
from warehouse.demo.history import LAST_DAY
from warehouse.demo.inputs import invent
from warehouse.demo.later_files import unreported


@pytest.fixture(scope="module")
def truth():
    """The plans whose unreported year is the twelve months of the miss."""
    years = unreported(invent().history).filter(fiscal_year_end=LAST_DAY)
    return years.with_columns(
        fund_id=pl.format("ppd:{}", "number"),
        # What the year's return lost by it. A class's true return is after the miss.
        lost=pl.sum_horizontal(
            pl.col(f"held_{name}") * (1 + pl.col(f"index_{name}")) * np.expm1(-miss)
            for name, miss in planted.SHARED_MISS.items()
        ),
    )


def test_estimated_returns_recover_the_miss(demo, truth):
    rows = demo.sql("from marts.estimated_returns").pl()
    rows = rows.join(truth, on=["fund_id", "fiscal_year"], suffix="_true")
    early = (truth["number"] % planted.EARLY_REPORTERS_ONE_IN == 0).sum()
    assert len(rows) == len(truth) - early

    earned, lost = rows["investment_return_true"], rows["lost"].mean()
    # Three standard errors of what the early reporters' returns alone can tell.
    noise = 3 * planted.RESIDUAL_VOLATILITY * np.sqrt(1 / early + 1 / len(rows))
    assert lost > 2 * noise, "so wide a tolerance would also accept no correction"
    assert (rows["markets_only_return"] - earned).mean() > lost - noise
    assert (rows["investment_return"] - earned).mean() == approx(0, abs=noise)
    assert (
        earned.is_between(rows["investment_return_low"], rows["investment_return_high"]).mean()
        > 0.8
    )


def test_todays_assets_recover_the_miss_and_the_bridge_shows_it(demo, truth):
    today = demo.sql(
        """select fund_id, nowcast.market_assets_usd as estimate_usd, change_usd
        from marts.nowcast join marts.nowcast_bridge using (fund_id, as_of)
        where measure = 'market_assets_usd' and step = 'evidence'"""
    ).pl()
    rows = truth.join(today, on="fund_id")
    assert len(rows) == len(truth)
    # Each plan counts alike, or the luck of the largest few would decide.
    error = (rows["estimate_usd"] / rows["market_assets_usd"] - 1).mean()
    correction = (rows["change_usd"] / rows["opening_market_assets_usd"]).mean()
    lost = rows["lost"].mean()
    assert abs(error) < lost / 3
    assert correction == approx(-lost, rel=1 / 3)


def test_a_lone_gasb67_line_gives_its_plans_balances(demo, truth):
    plan = truth.filter(number=planted.PLAN_WITH_ONLY_A_LINE).row(0, named=True)
    today = demo.sql("from marts.nowcast where is_latest").pl().filter(fund_id=plan["fund_id"])
    for balance in ("market_assets_usd", "actuarial_liability_usd"):
        assert today[balance].item() == approx(plan[balance], rel=1e-3)
