"""What each plan's position today would become in a crisis, and what fall it could withstand."""

import numpy as np
import polars as pl

from pyengine.analysis import Floats, Tables, omissions, writes
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.hedging.amortization import amortization_payment
from pyengine.markets.compounding import compound
from pyengine.markets.yield_curves import yield_at
from pyengine.outlook.areas import area_members, area_totals, known_share, scaled_sum
from pyengine.outlook.indexes import portfolio_return
from pyengine.outlook.market_liability import market_liability
from pyengine.outlook.projection import project_funding, project_obligations
from pyengine.outlook.reports import FLAGS, WEIGHT_COLUMNS
from pyengine.outlook.settings import BUILT_IN_SCENARIOS, OutlookSettings, Policy, Scenario

EQUITY_CLASSES = ("us_equity", "non_us_equity", "private_equity")
# A stress test compares two states of a plan, each of which is these amounts.
AMOUNTS = [
    "market_assets_usd",
    "actuarial_liability_usd",
    "market_liability_usd",
    "required_contribution_usd",
]


@writes("stress_tests", "stress_totals", "reverse_stress_tests", "omissions")
def stress_tests(
    *,
    current_positions: pl.DataFrame,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    market_returns: pl.DataFrame,
    yield_curves: pl.DataFrame,
    settings: OutlookSettings,
) -> Tables:
    """Every scenario on every plan, the totals by area, and the reverse stress test."""
    plans = current_positions.sort("fund_id")
    rows = pl.concat(
        _run(scenario, plans, market_returns, yield_curves, settings)
        for scenario in BUILT_IN_SCENARIOS + settings.stress.scenarios
    )
    is_priced = pl.col("market_assets_usd").is_not_null()
    unpriced = rows.filter(~is_priced).with_columns(
        reason=pl.lit("the market series do not cover the scenario's dates")
    )
    size = "actuarial_liability_usd"
    sums = [scaled_sum(state + amount, by=size) for state in ("", "base_") for amount in AMOUNTS]
    sums.append(known_share("market_liability_usd", by=size).alias("rediscounted_share"))
    members = area_members(funds, fund_years)
    totals = area_totals(rows.filter(is_priced), members, *sums, by=["scenario", "as_of", "years"])
    return {
        "stress_tests": _with_changes(rows.filter(is_priced)),
        "stress_totals": _with_changes(totals),
        "reverse_stress_tests": reverse_stress_tests(plans, settings.stress.critical_funded_ratio),
        "omissions": omissions(unpriced, "stress_test").with_columns(
            measure="stress_test:" + unpriced["scenario"]
        ),
    }


def reverse_stress_tests(plans: pl.DataFrame, critical_funded_ratio: float) -> pl.DataFrame:
    """The fall in listed and private equity that takes each plan to the critical funded ratio."""
    equity_share = pl.sum_horizontal(f"{name}_weight" for name in EQUITY_CLASSES)
    cushion = 1 - critical_funded_ratio / pl.col("funded_ratio")
    status = (
        pl.when(cushion <= 0)
        .then(pl.lit("already_below"))
        .when(cushion <= equity_share)
        .then(pl.lit("reachable"))
        .otherwise(pl.lit("out_of_reach"))
    )
    return plans.select(
        "fund_id",
        "as_of",
        "funded_ratio",
        *FLAGS,
        critical_funded_ratio=pl.lit(critical_funded_ratio),
        equity_share=equity_share,
        equity_fall=pl.when(cushion <= 0)
        .then(0.0)
        .when(cushion <= equity_share)
        .then(cushion / equity_share),
        status=status,
    )


def shock_returns(scenario: Scenario, bond_durations: dict[str, float]) -> Floats:
    """The return of each of `PRICED_CLASSES` in an instant shock."""
    implied = {
        name: (scenario.equity_return if name in EQUITY_CLASSES else 0.0)
        - bond_durations.get(name, 0.0) * scenario.rate_change
        for name in PRICED_CLASSES
    }
    return np.maximum(list((implied | scenario.returns).values()), -1)


def _run(
    scenario: Scenario,
    plans: pl.DataFrame,
    market_returns: pl.DataFrame,
    yield_curves: pl.DataFrame,
    settings: OutlookSettings,
) -> pl.DataFrame:
    """Each plan's `AMOUNTS` in the scenario, and without it under the prefix `base_`."""
    if scenario.years:
        rate_change, earned = np.zeros(len(plans)), np.full(len(plans), scenario.annual_return)
        base = _after_years(plans, plans["discount_rate"].to_numpy(), scenario.years, settings)
        stressed = _after_years(plans, earned, scenario.years, settings)
    else:
        if scenario.start:
            returns, rate_change = _replay(scenario, plans, market_returns, yield_curves)
        else:
            returns = shock_returns(scenario, settings.stress.bond_durations)
            rate_change = np.full(len(plans), scenario.rate_change)
        earned = portfolio_return(plans[WEIGHT_COLUMNS].to_numpy(), returns).clip(-1)
        base = plans
        stressed = plans.with_columns(
            market_assets_usd=pl.col("market_assets_usd") * (1 + earned),
            market_rate=pl.col("market_rate") + rate_change,
        )
    return plans.select(
        "fund_id",
        "fiscal_year",
        "as_of",
        *FLAGS,
        *_amounts(stressed, settings),
        *_amounts(base, settings).rename(lambda name: f"base_{name}"),
        scenario=pl.lit(scenario.name),
        years=pl.lit(scenario.years or 0),
        portfolio_return=earned,
        rate_change=rate_change,
    ).fill_nan(None)


def _replay(
    scenario: Scenario,
    plans: pl.DataFrame,
    market_returns: pl.DataFrame,
    yield_curves: pl.DataFrame,
) -> tuple[Floats, Floats]:
    """Each class's return between the two dates, and the move in yields at each plan's duration."""
    start, end = np.array([[scenario.start], [scenario.end]], dtype="datetime64[D]")
    returns = compound(market_returns, series=PRICED_CLASSES, starts=start, ends=end)[0]
    before, after = yield_at(
        yield_curves, curve="nominal", dates=[start, end], maturities=plans["duration"]
    )
    return returns, after - before


def _after_years(
    plans: pl.DataFrame, earned: Floats, years: int, settings: OutlookSettings
) -> pl.DataFrame:
    """The plans after years of one return, in which the required contribution is always paid."""
    growth = settings.simulation.payroll_growth
    policy = Policy(name="stress", amortization_years=settings.stress.amortization_years)
    obligations = project_obligations(plans, years=years, payroll_growth=growth)
    assets, _ = project_funding(obligations, np.tile(earned[:, None], (years, 1, 1)), policy=policy)
    return plans.with_columns(
        pl.col("normal_cost_usd", "employee_contributions_usd") * (1 + growth) ** years,
        market_assets_usd=assets[-1, :, 0],
        actuarial_liability_usd=obligations.liabilities[-1],
    )


def _amounts(plans: pl.DataFrame, settings: OutlookSettings) -> pl.DataFrame:
    """`AMOUNTS`. The employer owes its normal cost and amortisation, paid through the year."""
    rate = plans["discount_rate"].to_numpy()
    amortization = amortization_payment(
        (plans["actuarial_liability_usd"] - plans["market_assets_usd"]).to_numpy(),
        rate=rate,
        years=settings.stress.amortization_years,
        growth=settings.simulation.payroll_growth,
    ) / np.sqrt(1 + rate)
    employer_cost = (plans["normal_cost_usd"] - plans["employee_contributions_usd"]).to_numpy()
    return plans.with_columns(
        market_liability_usd=market_liability(plans),
        required_contribution_usd=np.maximum(employer_cost + amortization, 0),
    ).select(AMOUNTS)


def _with_changes(rows: pl.DataFrame) -> pl.DataFrame:
    def change(name: str) -> pl.Expr:
        return pl.col(name) - pl.col(f"base_{name}")

    ratios = {
        f"{state}{ratio}": pl.col(f"{state}market_assets_usd") / pl.col(f"{state}{liability}")
        for state in ("", "base_")
        for ratio, liability in [
            ("funded_ratio", "actuarial_liability_usd"),
            ("rediscounted_funded_ratio", "market_liability_usd"),
        ]
    }
    return rows.with_columns(**ratios).with_columns(
        assets_change_usd=change("market_assets_usd"),
        market_liability_change_usd=change("market_liability_usd"),
        funded_ratio_change=change("funded_ratio"),
        rediscounted_funded_ratio_change=change("rediscounted_funded_ratio"),
        required_contribution_change_usd=change("required_contribution_usd"),
    )
