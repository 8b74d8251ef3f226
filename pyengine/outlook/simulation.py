"""Every plan's funding over the coming decades, on market paths that all plans share."""

from collections.abc import Callable, Iterator, Sequence
from math import ceil

import numpy as np
import polars as pl

from pyengine.analysis import Floats, Tables, first_reason, omissions, writes
from pyengine.outlook.areas import NATIONAL, area_members, area_totals
from pyengine.outlook.batches import SUMMARY_COLUMNS, Batch, Outcome, pool, simulate_batch
from pyengine.outlook.market_paths import Market, assumed_market
from pyengine.outlook.path_summary import DEPLETION_YEARS, PERCENTILE_COLUMNS
from pyengine.outlook.reports import FLAGS, WEIGHT_COLUMNS
from pyengine.outlook.settings import OutlookSettings, Policy, SimulationSettings, name_of

ParallelMap = Callable[..., list[tuple[Outcome, Floats]]]
# A first year's payment counts as close within this share of the last one reported.
CLOSE = 0.25


@writes(
    "simulation_percentiles",
    "simulation_risks",
    "simulation_total_percentiles",
    "simulation_total_risks",
    "omissions",
)
def simulation(
    *,
    plan_positions: pl.DataFrame,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    covariances: pl.DataFrame,
    return_moments: pl.DataFrame,
    settings: OutlookSettings,
    parallel_map: ParallelMap,
) -> Tables:
    """Percentiles and risks of each plan, and of each peer group's plans together."""
    options, policies = settings.simulation, settings.simulation.all_policies
    market = assumed_market(covariances, return_moments, options)
    plans = plan_positions.sort("peer_group", "fund_id")
    nations = area_members(funds, fund_years).filter(area=NATIONAL)
    members = frozenset(nations["fund_id"])
    is_member = pl.col("fund_id").is_in(list(members))
    outcomes, totals = [], []
    groups = plans.partition_by("peer_group", maintain_order=True)
    batch_size = ceil(len(plans) / options.tasks)
    batches = [
        Batch(part, market, options, policies, members)
        for group in groups
        for part in group.iter_slices(batch_size)
    ]
    results = _in_rounds(batches, parallel_map, options)
    for group in groups:
        outcome, sums = next(results)
        outcomes.append(outcome)
        for _ in range(1, ceil(len(group) / batch_size)):
            outcome, more = next(results)
            outcomes.append(outcome)
            sums += more
            del more
        if len(counted := group.filter(is_member)):
            totals.append(pool(counted, sums, options))
        del sums

    percentiles, risks = plan_tables(plans, outcomes, market, policies)
    coverage = area_totals(plans, nations, pl.col("as_of").max()).drop("area")
    total_percentiles, total_risks = _tabulate(coverage, totals, market, policies)
    no_rate = plans.with_columns(
        first_reason(
            (pl.col("is_closed"), "the plan is closed, so its bills are given in dollars"),
            (pl.col("payroll_usd").is_null(), "no payroll"),
        )
    )
    return {
        "simulation_percentiles": percentiles,
        "simulation_risks": risks,
        "simulation_total_percentiles": total_percentiles,
        "simulation_total_risks": total_risks.join(
            _first_bills(risks, plans.filter(is_member)), on=["peer_group", "policy"], how="left"
        ),
        "omissions": omissions(no_rate, "simulation_employer_rate"),
    }


def plan_tables(
    plans: pl.DataFrame, outcomes: list[Outcome], market: Market, policies: Sequence[Policy | str]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows of `simulation_percentiles` and `simulation_risks`."""
    percentiles, risks = _tabulate(plans.select("fund_id", "as_of"), outcomes, market, policies)
    expected_return, volatility = market.portfolio_moments(plans[WEIGHT_COLUMNS].to_numpy())
    starting_points = plans.select(
        "fund_id",
        "discount_rate",
        "is_closed",
        "reported_employer_rate",
        "reported_employer_cost_usd",
        *FLAGS,
        starting_funded_ratio="funded_ratio",
        expected_return=expected_return,
        volatility=volatility,
    )
    first_year = percentiles.filter(year=1).select(
        "fund_id",
        "policy",
        first_employer_rate="employer_rate_p50",
        first_employer_cost_usd="employer_cost_p50_usd",
    )
    calendar_years = pl.col(*DEPLETION_YEARS, "pay_as_you_go_year") + pl.col("as_of").dt.year()
    return percentiles, (
        risks.join(starting_points, on="fund_id", maintain_order="left")
        .join(first_year, on=["fund_id", "policy"], maintain_order="left")
        .with_columns(calendar_years.cast(pl.Int32))
    )


def _in_rounds(
    batches: list[Batch], parallel_map: ParallelMap, options: SimulationSettings
) -> Iterator[tuple[Outcome, Floats]]:
    """Each batch's result in turn, with no more of them in memory than there is room for."""
    if batches and options.dask == "off":
        _ = batches[0].market.class_returns  # drawn once, before the threads race to
    for first in range(0, len(batches), options.tasks_at_once):
        results = parallel_map(simulate_batch, batches[first : first + options.tasks_at_once])
        while results:
            yield results.pop(0)


def _tabulate(
    keys: pl.DataFrame, outcomes: list[Outcome], market: Market, policies: Sequence[Policy | str]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The percentiles and the risks as tables, for outcomes whose plans are the rows of `keys`."""

    def table(rows: pl.DataFrame, parts: list[Floats], columns: list[str]) -> pl.DataFrame:
        values = (
            np.hstack(parts).reshape(-1, len(columns)) if parts else np.empty((0, len(columns)))
        )
        return rows.hstack(pl.DataFrame(values, schema=columns, orient="row").fill_nan(None))

    names = pl.DataFrame({"policy": map(name_of, policies), "market_source": market.source})
    years = pl.DataFrame({"year": range(1, market.years + 1)})
    rows = names.join(keys, how="cross", maintain_order="left_right")
    yearly_rows = rows.join(years, how="cross", maintain_order="left_right")
    return (
        table(yearly_rows, [outcome.percentiles for outcome in outcomes], PERCENTILE_COLUMNS),
        table(rows, [outcome.summaries for outcome in outcomes], SUMMARY_COLUMNS),
    )


def _first_bills(risks: pl.DataFrame, plans: pl.DataFrame) -> pl.DataFrame:
    """Each group's first simulated year beside its plans' last reports, over the same plans."""
    first, reported = pl.col("first_employer_cost_usd"), pl.col("reported_employer_cost_usd")
    has_rates = (pl.col("reported_payroll_usd") > 0) & (pl.col("payroll_usd") > 0)
    change = (
        pl.when("is_closed")
        .then(first / reported)
        .otherwise(pl.col("first_employer_rate") / pl.col("reported_employer_rate"))
    )

    def rate(cost: pl.Expr, payroll: str) -> pl.Expr:
        whole = cost.filter(has_rates).round().sum()  # whole dollars add up alike in any order
        return (whole / pl.col(payroll).filter(has_rates).round().sum()).fill_nan(None)

    payrolls = plans.select("fund_id", "peer_group", "payroll_usd", "reported_payroll_usd")
    return (
        risks.filter(reported.is_not_null())
        .join(payrolls, on="fund_id")
        .group_by("peer_group", "policy")
        .agg(
            first_employer_rate=rate(first, "payroll_usd"),
            reported_employer_rate=rate(reported, "reported_payroll_usd"),
            close_share=((change.fill_nan(1) - 1).abs() <= CLOSE).mean(),
        )
    )
