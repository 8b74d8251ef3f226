"""What each plan would become in a crisis and the years after, and what fall it could withstand."""

import numpy as np
import polars as pl

from pyengine.analysis import Floats, Tables, omissions, writes
from pyengine.hedging.amortization import amortization_payment
from pyengine.outlook.areas import area_members, area_totals, known_share, scaled_sum
from pyengine.outlook.fed_scenarios import fed_scenarios
from pyengine.outlook.market_liability import market_liability
from pyengine.outlook.obligations import project_obligations
from pyengine.outlook.projection import project_funding
from pyengine.outlook.reports import FLAGS
from pyengine.outlook.settings import BUILT_IN_SCENARIOS, OutlookSettings, Scenario
from pyengine.outlook.shocks import EQUITY_CLASSES, replay, shock_returns, struck
from pyengine.outlook.terms import own_terms

PATH_YEARS = 10  # or the length of a longer run of years
# A stress test compares two states of a plan, each of which is these amounts.
AMOUNTS = [
    "market_assets_usd",
    "actuarial_liability_usd",
    "market_liability_usd",
    "required_contribution_usd",
]


@writes("stress_tests", "stress_paths", "stress_totals", "reverse_stress_tests", "omissions")
def stress_tests(
    *,
    plan_positions: pl.DataFrame,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    market_returns: pl.DataFrame,
    yield_curves: pl.DataFrame,
    fed_shocks: pl.DataFrame,
    covariances: pl.DataFrame,
    settings: OutlookSettings,
) -> Tables:
    """Every scenario on every plan, the totals by area, and the reverse stress test."""
    plans = plan_positions.sort("fund_id")
    ready_made = BUILT_IN_SCENARIOS + fed_scenarios(fed_shocks, covariances)
    scenarios = {each.name: each for each in ready_made + settings.stress.scenarios}
    runs = [
        _run(scenario, plans, market_returns, yield_curves, settings)
        for scenario in scenarios.values()
    ]
    rows, paths = (pl.concat(tables) for tables in zip(*runs, strict=True))
    is_priced = pl.col("market_assets_usd").is_not_null()
    unpriced = rows.filter(~is_priced).with_columns(
        reason=pl.lit("the market series do not cover the scenario's dates")
    )
    no_start = plans.join(
        fed_shocks.filter(~pl.col("scenario").is_in(list(scenarios))).select("scenario"),
        how="cross",
    ).with_columns(
        reason=pl.lit("the Federal Reserve's historic table for that year is not loaded")
    )
    left_out = pl.concat([unpriced, no_start], how="diagonal_relaxed")
    size = "actuarial_liability_usd"
    sums = [scaled_sum(state + amount, by=size) for state in ("", "base_") for amount in AMOUNTS]
    sums.append(known_share("market_liability_usd", by=size).alias("rediscounted_share"))
    members = area_members(funds, fund_years)
    totals = area_totals(rows.filter(is_priced), members, *sums, by=["scenario", "as_of", "years"])
    return {
        "stress_tests": _with_changes(rows.filter(is_priced)),
        "stress_paths": paths.filter(is_priced),
        "stress_totals": _with_changes(totals),
        "reverse_stress_tests": reverse_stress_tests(plans, settings.stress.critical_funded_ratio),
        "omissions": omissions(left_out, "stress_test").with_columns(
            measure="stress_test:" + left_out["scenario"]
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


def _run(
    scenario: Scenario,
    plans: pl.DataFrame,
    market_returns: pl.DataFrame,
    yield_curves: pl.DataFrame,
    settings: OutlookSettings,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each plan's `AMOUNTS` in the scenario and, under `base_`, without it; and its paths."""
    if scenario.start:
        durations = plans["duration"].to_numpy()
        returns, rate_change = replay(scenario, durations, market_returns, yield_curves)
    else:
        returns = shock_returns(scenario, settings.stress.bond_durations)
        rate_change = np.full(len(plans), scenario.rate_change)
    shocked = struck(plans, returns, rate_change=rate_change, inflation=scenario.inflation)
    years, growth = scenario.years or 0, settings.simulation.payroll_growth
    assumed = np.tile(plans["discount_rate"].to_numpy(), (max(years, PATH_YEARS), 1))
    earned = assumed.copy()
    if years:
        earned[:years] = scenario.annual_return
        shocked = shocked.with_columns(portfolio_return=scenario.annual_return)
    stressed, base = _year_by_year(shocked, earned, growth), _year_by_year(plans, assumed, growth)

    def amounts(start: pl.DataFrame, path: pl.DataFrame) -> pl.DataFrame:
        return _amounts(start.with_columns(*path.filter(year=years).drop("year")), settings)

    named = {"scenario": pl.lit(scenario.name)}
    rows = shocked.select(
        "fund_id",
        "fiscal_year",
        "as_of",
        "portfolio_return",
        "rate_change",
        *FLAGS,
        *amounts(shocked, stressed),
        *amounts(plans, base).rename(lambda name: f"base_{name}"),
        **named,
        years=pl.lit(years),
    )
    baseline = base.drop("fund_id", "as_of", "year").rename(lambda name: f"baseline_{name}")
    return rows.fill_nan(None), stressed.hstack(baseline).with_columns(**named).fill_nan(None)


def _year_by_year(plans: pl.DataFrame, earned: Floats, payroll_growth: float) -> pl.DataFrame:
    """Each plan under its own policy, today and at the end of each of the years of `earned`.

    The employer's cost is that of the year just ended; the other flows are the coming year's.
    """
    years = len(earned)
    owed = project_obligations(plans, years=years + 1, payroll_growth=payroll_growth)
    returns = np.vstack([earned, earned[-1:]])[..., None]
    assets, paid = (
        x[:-1, :, 0] for x in project_funding(owed, returns, policy=own_terms(plans, owed))
    )
    assets, none = np.vstack([owed.opening_assets, assets]), np.full(len(plans), np.nan)
    payrolls = np.where(owed.is_closed, np.nan, owed.payrolls[:-1])
    columns = {
        "market_assets_usd": assets,
        "actuarial_liability_usd": owed.liabilities[:-1],
        "funded_ratio": assets / owed.liabilities[:-1],
        "employer_cost_usd": np.vstack([none, paid / owed.to_year_end]),
        "employer_rate": np.vstack([none, paid / payrolls]),
        "normal_cost_usd": owed.normal_costs / owed.to_year_end,
        "employee_contributions_usd": owed.employee_contributions / owed.to_year_end,
    }
    keys = pl.DataFrame({"year": range(years + 1)}).join(
        plans.select("fund_id", "as_of"), how="cross", maintain_order="left_right"
    )
    return keys.with_columns(**{name: values.ravel() for name, values in columns.items()})


def _amounts(plans: pl.DataFrame, settings: OutlookSettings) -> pl.DataFrame:
    """`AMOUNTS`. The employer owes its normal cost and amortisation, paid through the year."""
    rate = plans["discount_rate"].to_numpy()
    amortization = amortization_payment(
        (plans["actuarial_liability_usd"] - plans["market_assets_usd"]).to_numpy(),
        rate=rate,
        years=settings.stress.amortization_years,
        growth=np.where(plans["is_closed"].to_numpy(), 0, settings.simulation.payroll_growth),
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
