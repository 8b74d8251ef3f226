"""The simulation's unit of work: some plans on every path, summarised before it returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.outlook.market_paths import Market, portfolio_returns
from pyengine.outlook.path_summary import (
    PERCENTILE_COLUMNS,
    RISK_COLUMNS,
    path_percentiles,
    path_risks,
)
from pyengine.outlook.projection import Obligations, project_funding, project_obligations
from pyengine.outlook.reports import WEIGHT_COLUMNS
from pyengine.outlook.settings import SimulationSettings

# Plans are projected a few at a time, so that a year of their paths stays in the cache.
BLOCK_CELLS = 40_000


@dataclass(frozen=True)
class Batch:
    """One task: some plans of one peer group."""

    plans: pl.DataFrame
    market: Market
    settings: SimulationSettings


@dataclass(frozen=True)
class Outcome:
    """What comes back of a batch; each array's first axis is the policy."""

    percentiles: Floats
    risks: Floats
    # Assets and contributions summed over plans, (policies, 2, years, paths). Whole dollars add
    # up exactly, so the total is the same however the plans were batched.
    sums: Floats


def simulate_batch(batch: Batch) -> Outcome:
    """Run every policy on a batch of plans, holding the paths of only a few plans at a time."""
    options, class_returns = batch.settings, batch.market.class_returns
    outcome = _blank_outcome(len(batch.plans), options)
    all_obligations = _obligations(batch.plans, options)
    weights = batch.plans[WEIGHT_COLUMNS].to_numpy()
    block_size = ceil(BLOCK_CELLS / options.paths)
    for first in range(0, len(batch.plans), block_size):
        block = slice(first, first + block_size)
        obligations = all_obligations.of(block)
        returns = portfolio_returns(weights[block], class_returns)
        scales = {"liabilities": obligations.liabilities[1:], "payrolls": obligations.payrolls}
        for index, policy in enumerate(options.policies):
            assets, paid = project_funding(obligations, returns, policy=policy)
            outcome.risks[index, block] = path_risks(assets, paid, **scales)
            outcome.percentiles[index, block] = path_percentiles(assets, paid, **scales)
            for plan, has_payroll in enumerate(np.isfinite(obligations.payrolls[0])):
                outcome.sums[index, 0] += np.rint(assets[:, plan], out=assets[:, plan])
                if has_payroll:
                    outcome.sums[index, 1] += np.rint(paid[:, plan], out=paid[:, plan])
    return outcome


def pool(plans: pl.DataFrame, parts: Sequence[Outcome], options: SimulationSettings) -> Outcome:
    """The outcome of `plans` taken as one plan, path by path, from those of their batches."""
    obligations = _obligations(plans, options)
    payrolls = np.nansum(obligations.payrolls, axis=1, keepdims=True)
    scales = {
        "liabilities": obligations.liabilities[1:].sum(axis=1, keepdims=True),
        "payrolls": np.where(payrolls > 0, payrolls, np.nan),
    }
    outcome = _blank_outcome(1, options)
    for part in parts:
        np.add(outcome.sums, part.sums, out=outcome.sums)
    for index, (assets, paid) in enumerate(outcome.sums[:, :, :, None]):
        outcome.risks[index] = path_risks(assets, paid, **scales)
        outcome.percentiles[index] = path_percentiles(assets, paid, **scales)
    return outcome


def _obligations(plans: pl.DataFrame, options: SimulationSettings) -> Obligations:
    return project_obligations(plans, years=options.years, payroll_growth=options.payroll_growth)


def _blank_outcome(plan_count: int, options: SimulationSettings) -> Outcome:
    policy_count = len(options.policies)
    return Outcome(
        percentiles=np.empty((policy_count, plan_count, options.years, len(PERCENTILE_COLUMNS))),
        risks=np.empty((policy_count, plan_count, len(RISK_COLUMNS))),
        sums=np.zeros((policy_count, 2, options.years, options.paths)),
    )
