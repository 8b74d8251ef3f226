from datetime import date

import numpy as np
import polars as pl
import pytest
from scipy.optimize import minimize_scalar

from pyengine.hedging.settings import HedgingSettings
from pyengine.hedging.surplus_allocations import surplus_allocations

FOREIGN, DOMESTIC, BONDS, WAGES, RATES, INFLATION = np.random.default_rng(1).normal(
    np.c_[[0.09, 0.08, 0.04, 0.03, 0.05, 0.02]], np.c_[[0.2, 0.16, 0.08, 0.02, 0.02, 0.01]], (6, 25)
)


@pytest.fixture
def allocate(annual_market, flat_curve):
    def run(fund_years, **changes):
        series = {
            "non_us_equity": FOREIGN,
            "us_equity": DOMESTIC,
            "treasury_10y": BONDS,
            "wage_growth": WAGES,
            "inflation": INFLATION,
        }
        return surplus_allocations(
            fund_years=fund_years,
            market_returns=annual_market(1995, **series | changes),
            yield_curves=flat_curve({date(y, 12, 31): r for y, r in enumerate(RATES, 1995)}),
            settings=HedgingSettings(),
        )

    return run


@pytest.mark.parametrize("basis", ["nominal", "real"])
def test_a_funds_weight_maximises_its_surplus_in_the_sample(allocate, plans, basis):
    foreign, domestic, wages, rates = (
        (1 + x) / (1 + INFLATION * (basis == "real")) - 1 for x in (FOREIGN, DOMESTIC, WAGES, RATES)
    )

    def loss(weight):  # equations 3 and 4, with the liability projected year by year
        assets = 70 * (1 + weight * foreign + (1 - weight) * domestic) + 0.1 * 20 * (1 + wages)
        surplus = (assets - 100 * (1 + 1 / 10) * (1 + wages) * (1 + rates)) / 70
        return 3 / 2 * surplus.var(ddof=1) - surplus.mean()

    row = allocate(plans({}))["fund_surplus_allocations"].filter(
        moments="estimated", basis=basis, asset_count=2, allows_short_sales=True, risk_aversion=3
    )
    assert row["foreign_equity_weight"].item() == pytest.approx(minimize_scalar(loss).x, abs=1e-6)


def test_home_bias_of_the_papers_plan(allocate, plans):
    typical = {"market_assets_usd": 100, "average_active_tenure": None}
    table = allocate(plans(typical, {"fund_id": "b", "payroll_usd": None}))["home_bias"]
    whole, partial = table.filter(moments="printed", basis="real").rows(named=True)
    # Table 5, real, λ = 3: 33.68% with liabilities and 29.39% without, against 20% held.
    assert whole["asset_liability_gap"] == pytest.approx(0.1368, abs=0.0015)
    assert whole["is_tenure_assumed"]
    assert partial["asset_only_gap"] == pytest.approx(0.0939, abs=0.0015)
    assert partial["asset_liability_gap"] is None


def test_the_latest_usable_year_is_taken(allocate, plans):
    zero_liability = {"fiscal_year": 2021, "actuarial_liability_usd": 0}
    tables = allocate(
        plans({"fiscal_year": 2019, "foreign_equity_share": None}, {}, zero_liability)
    )
    assert set(tables["fund_surplus_allocations"]["fiscal_year"]) == {2020}
    assert tables["omissions"].select("fiscal_year", "reason").rows() == [
        (2021, "no actuarial liability"),
        (2019, "no reported foreign share"),
    ]


def test_weights_are_negative_only_with_short_sales(allocate, plans):
    table = allocate(plans({}))["surplus_allocations"].with_columns(
        least=pl.min_horizontal("^.*_weight$"), total=pl.sum_horizontal("^.*_weight$")
    )
    assert table.filter(allows_short_sales=False)["least"].min() == 0 > table["least"].min()
    assert table["total"].to_numpy() == pytest.approx(1)


def test_a_series_that_ends_early_shortens_the_sample(allocate, plans):
    table = allocate(plans({}), wage_growth=WAGES[:12])["surplus_allocations"]
    assert set(table.filter(moments="estimated")["last_year"]) == {2006}


@pytest.mark.parametrize("change", [{"non_us_equity": DOMESTIC}, {"wage_growth": WAGES[:9]}])
def test_singular_or_short_data_leave_only_the_printed_moments(allocate, plans, change):
    assert set(allocate(plans({}), **change)["surplus_allocations"]["moments"]) == {"printed"}
