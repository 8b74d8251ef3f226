"""Every plan's funding over the coming decades, on market paths that all plans share."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats, Tables
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.covariance import Covariance
from pyengine.outlook.areas import NATIONAL, area_members, area_totals
from pyengine.outlook.market_paths import Market, portfolio_returns
from pyengine.outlook.path_summary import (
    PERCENTILE_COLUMNS,
    RISK_COLUMNS,
    path_percentiles,
    path_risks,
)
from pyengine.outlook.projection import Obligations, project_funding, project_obligations
from pyengine.outlook.reports import WEIGHT_COLUMNS
from pyengine.outlook.settings import OutlookSettings, SimulationSettings

# Plans are projected a few at a time, so that a year of their paths stays in the cache.
BLOCK_CELLS = 20_000


@dataclass(frozen=True)
class Batch:
    """One task's work: some plans of one peer group."""

    plans: pl.DataFrame
    market: Market
    settings: SimulationSettings


@dataclass(frozen=True)
class Outcome:
    """What comes back of a batch; each array's first axis is the policy."""

    percentiles: Floats
    risks: Floats
    # Assets and contributions summed over plans, (policies, 2, years, paths). Whole dollars add
    # up to the same total in any order, however the plans were batched.
    sums: NDArray[np.int64]


def simulation(
    *,
    current_positions: pl.DataFrame,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    covariances: pl.DataFrame,
    settings: OutlookSettings,
    parallel_map: Callable[..., list[Outcome]],
) -> Tables:
    """Percentiles and risks of each plan, and of each peer group's plans together."""
    options = settings.simulation
    market = assumed_market(covariances, options)
    plans = current_positions.sort("peer_group", "fund_id")
    groups = plans.partition_by("peer_group", maintain_order=True)
    batches = [
        Batch(part, market, options)
        for group in groups
        for part in group.iter_slices(ceil(len(plans) / options.tasks))
    ]
    outcomes = parallel_map(simulate_batch, batches)
    totals = [
        _pooled(group, _sums_of(group["peer_group"][0], batches, outcomes), options)
        for group in groups
    ]

    nations = area_members(funds, fund_years).filter(area=NATIONAL)
    coverage = area_totals(plans, nations, pl.col("as_of").max()).drop("area")
    total_percentiles, total_risks = _tabulate(coverage, totals, options)
    percentiles, risks = _tabulate(plans.select("fund_id", "as_of"), outcomes, options)
    return {
        "simulation_percentiles": percentiles,
        "simulation_risks": risks.join(_starting_points(plans, market), on="fund_id"),
        "simulation_total_percentiles": total_percentiles,
        "simulation_total_risks": total_risks,
    }


def assumed_market(covariances: pl.DataFrame, options: SimulationSettings) -> Market:
    """The expected returns of the settings, with the covariance of history."""
    covariance = Covariance.from_table(covariances).select(PRICED_CLASSES)
    return Market(
        compound_returns=np.array([options.expected_returns[name] for name in PRICED_CLASSES]),
        log_covariance=covariance.matrix * options.volatility_scale**2,
        years=options.years,
        paths=options.paths,
        seed=options.seed,
    )


def simulate_batch(batch: Batch) -> Outcome:
    """Run every policy on a batch of plans, holding the paths of only a few plans at a time."""
    options, class_returns = batch.settings, batch.market.draw()
    outcome = _blank_outcome(len(batch.plans), options)
    all_obligations, weights = _obligations(batch.plans, options), batch.plans[WEIGHT_COLUMNS]
    block_size = ceil(BLOCK_CELLS / options.paths)
    for first in range(0, len(batch.plans), block_size):
        block = slice(first, first + block_size)
        obligations = all_obligations.of(block)
        returns = portfolio_returns(weights[block].to_numpy(), class_returns)
        scales = _scales(obligations.liabilities, obligations.payrolls)
        for index, policy in enumerate(options.policies):
            paths = project_funding(obligations, returns, policy=policy)
            for total, amounts in zip(outcome.sums[index], paths, strict=True):
                total += amounts.sum(axis=1, dtype=np.int64)
            outcome.risks[index, block] = path_risks(*paths, **scales)
            outcome.percentiles[index, block] = path_percentiles(*paths, **scales)
    return outcome


def _obligations(plans: pl.DataFrame, options: SimulationSettings) -> Obligations:
    return project_obligations(plans, years=options.years, payroll_growth=options.payroll_growth)


def _scales(liabilities: Floats, payrolls: Floats) -> dict[str, Floats]:
    """What closing assets and contributions are divided by. With no payroll there is no rate."""
    return {"liabilities": liabilities[1:], "payrolls": np.where(payrolls > 0, payrolls, np.nan)}


def _blank_outcome(plan_count: int, options: SimulationSettings) -> Outcome:
    policy_count = len(options.policies)
    return Outcome(
        percentiles=np.empty((policy_count, plan_count, options.years, len(PERCENTILE_COLUMNS))),
        risks=np.empty((policy_count, plan_count, len(RISK_COLUMNS))),
        sums=np.zeros((policy_count, 2, options.years, options.paths), dtype=np.int64),
    )


def _sums_of(peer_group: str, batches: list[Batch], outcomes: list[Outcome]) -> list[NDArray]:
    return [
        outcome.sums
        for batch, outcome in zip(batches, outcomes, strict=True)
        if batch.plans["peer_group"][0] == peer_group
    ]


def _pooled(plans: pl.DataFrame, sums: list[NDArray], options: SimulationSettings) -> Outcome:
    """The outcome of `plans` taken as one plan, path by path."""
    obligations = _obligations(plans, options)
    scales = _scales(
        obligations.liabilities.sum(axis=1, keepdims=True),
        obligations.payrolls.sum(axis=1, keepdims=True),
    )
    outcome = _blank_outcome(1, options)
    for index in range(len(options.policies)):
        paths = np.sum([part[index] for part in sums], axis=0)[:, :, None].astype(float)
        outcome.risks[index] = path_risks(*paths, **scales)
        outcome.percentiles[index] = path_percentiles(*paths, **scales)
    return outcome


def _tabulate(
    keys: pl.DataFrame, outcomes: list[Outcome], options: SimulationSettings
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The percentiles and the risks as tables, for outcomes whose plans are the rows of `keys`."""

    def table(rows: pl.DataFrame, parts: list[Floats], columns: list[str]) -> pl.DataFrame:
        values = (
            np.hstack(parts).reshape(-1, len(columns)) if parts else np.empty((0, len(columns)))
        )
        return rows.hstack(pl.DataFrame(values, schema=columns, orient="row").fill_nan(None))

    policies = pl.DataFrame({"policy": pl.Series([p.name for p in options.policies], dtype=str)})
    years = pl.DataFrame({"year": range(1, options.years + 1)})
    rows = policies.join(keys, how="cross", maintain_order="left_right")
    yearly_rows = rows.join(years, how="cross", maintain_order="left_right")
    return (
        table(yearly_rows, [outcome.percentiles for outcome in outcomes], PERCENTILE_COLUMNS),
        table(rows, [outcome.risks for outcome in outcomes], RISK_COLUMNS),
    )


def _starting_points(plans: pl.DataFrame, market: Market) -> pl.DataFrame:
    expected_return, volatility = market.portfolio_moments(plans[WEIGHT_COLUMNS].to_numpy())
    return plans.select(
        "fund_id",
        "discount_rate",
        "is_allocation_assumed",
        "is_flow_assumed",
        starting_funded_ratio="funded_ratio",
        expected_return=expected_return,
        volatility=volatility,
    )
