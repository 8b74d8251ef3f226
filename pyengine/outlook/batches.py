"""The simulation's unit of work: some plans on every path, summarised before it returns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.outlook.market_paths import Market, portfolio_returns
from pyengine.outlook.obligations import project_obligations
from pyengine.outlook.path_summary import (
    DEPLETION_COLUMNS,
    PERCENTILE_COLUMNS,
    RISK_COLUMNS,
    path_depletion,
    path_risks,
    percentiles_of,
)
from pyengine.outlook.projection import Paths, project_funding
from pyengine.outlook.reports import WEIGHT_COLUMNS
from pyengine.outlook.settings import Policy, SimulationSettings
from pyengine.outlook.terms import terms_of

# Plans are projected a few at a time, so that a year of their paths stays in the cache.
BLOCK_CELLS = 40_000
SUMMARY_COLUMNS = RISK_COLUMNS + DEPLETION_COLUMNS


@dataclass(frozen=True)
class Batch:
    """One task: some of `plan_positions`, of one peer group."""

    plans: pl.DataFrame
    market: Market
    settings: SimulationSettings
    policies: Sequence[Policy | str]
    in_total: Collection[str] = ()  # the plans that its sums take in


@dataclass(frozen=True)
class Outcome:
    """The percentiles, as (policies, plans, years, columns), and the summaries of all years."""

    percentiles: Floats
    summaries: Floats


def simulate_batch(batch: Batch) -> tuple[Outcome, Floats]:
    """Run every policy on a batch of plans, holding the paths of only a few plans at a time.

    Also gives the plans' sums, as (policies, 3, years, paths): of assets, of what is paid to plans
    that have a payroll, and of what is paid to the rest. Whole dollars add up exactly, so a total
    is the same however the plans were batched.
    """
    options, plans = batch.settings, batch.plans
    outcome = _blank_outcome(len(batch.policies), len(plans), options.years)
    sums = np.zeros((len(batch.policies), 3, options.years, options.paths))
    everyone = project_obligations(
        plans, years=options.years, payroll_growth=options.payroll_growth
    )
    all_terms = [terms_of(policy, plans, everyone) for policy in batch.policies]
    weights = plans[WEIGHT_COLUMNS].to_numpy()
    is_summed = np.array([fund_id in batch.in_total for fund_id in plans["fund_id"]])
    block_size = ceil(BLOCK_CELLS / options.paths)
    for first in range(0, len(plans), block_size):
        block = slice(first, first + block_size)
        owed = everyone.of(block)
        returns = portfolio_returns(weights[block], batch.market.class_returns)
        liabilities, as_paid = owed.liabilities[1:], 1 / owed.to_year_end
        # A share of a payroll that is dwindling to nothing says nothing.
        payrolls = np.where(owed.is_closed, np.nan, owed.payrolls * as_paid)
        net_benefits = (owed.benefits - owed.employee_contributions) * as_paid
        for index, terms in enumerate(all_terms):
            assets, paid = project_funding(owed, returns, policy=terms.of(block))
            paid *= as_paid[:, None].astype(paid.dtype)
            outcome.percentiles[index, block] = _percentiles(assets, paid, liabilities, payrolls)
            outcome.summaries[index, block] = np.hstack(
                [
                    path_risks(assets, paid, liabilities=liabilities, payrolls=payrolls),
                    path_depletion(assets, net_benefits=net_benefits, payrolls=payrolls),
                ]
            )
            for plan in np.flatnonzero(is_summed[block]):
                lacks_payroll = int(np.isnan(owed.payrolls[0, plan]))
                sums[index, 0] += np.rint(assets[:, plan], out=assets[:, plan])
                sums[index, 1 + lacks_payroll] += np.rint(paid[:, plan], out=paid[:, plan])
    return outcome, sums


def pool(plans: pl.DataFrame, sums: Floats, options: SimulationSettings) -> Outcome:
    """The outcome of `plans` taken as one plan, path by path, from the sums of their batches."""
    owed = project_obligations(plans, years=options.years, payroll_growth=options.payroll_growth)
    liabilities = owed.liabilities[1:].sum(axis=1, keepdims=True)
    payrolls = np.nansum(owed.payrolls / owed.to_year_end, axis=1, keepdims=True)
    payrolls = np.where((payrolls > 0) & ~np.all(owed.is_closed), payrolls, np.nan)
    outcome = _blank_outcome(len(sums), 1, options.years)
    for index, (assets, paid, paid_to_rest) in enumerate(sums[:, :, :, None]):
        outcome.percentiles[index] = _percentiles(
            assets, paid, liabilities, payrolls, costs=paid + paid_to_rest
        )
        outcome.summaries[index, :, : len(RISK_COLUMNS)] = path_risks(
            assets, paid, liabilities=liabilities, payrolls=payrolls
        )
    return outcome


def _percentiles(
    assets: Paths, paid: Paths, liabilities: Floats, payrolls: Floats, costs: Paths | None = None
) -> Floats:
    payments = percentiles_of(paid)
    return np.concatenate(
        [
            percentiles_of(assets) / liabilities.T[..., None],
            payments / payrolls.T[..., None],
            payments if costs is None else percentiles_of(costs),
        ],
        axis=-1,
    )


def _blank_outcome(policy_count: int, plan_count: int, years: int) -> Outcome:
    return Outcome(
        percentiles=np.empty((policy_count, plan_count, years, len(PERCENTILE_COLUMNS))),
        summaries=np.full((policy_count, plan_count, len(SUMMARY_COLUMNS)), np.nan),
    )
