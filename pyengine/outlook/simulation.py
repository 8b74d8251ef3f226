"""Every plan's funding over the coming decades, on market paths that all plans share."""

from collections.abc import Callable
from itertools import chain, islice
from math import ceil

import numpy as np
import polars as pl

from pyengine.analysis import Floats, Tables, omissions, writes
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.covariance import Covariance
from pyengine.outlook.areas import NATIONAL, area_members, area_totals
from pyengine.outlook.batches import Batch, Outcome, pool, simulate_batch
from pyengine.outlook.market_paths import Market
from pyengine.outlook.path_summary import PERCENTILE_COLUMNS, RISK_COLUMNS
from pyengine.outlook.reports import FLAGS, WEIGHT_COLUMNS
from pyengine.outlook.settings import OutlookSettings, SimulationSettings


@writes(
    "simulation_percentiles",
    "simulation_risks",
    "simulation_total_percentiles",
    "simulation_total_risks",
    "omissions",
)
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
    batch_size = ceil(len(plans) / options.tasks)
    parts = [list(group.iter_slices(batch_size)) for group in groups]
    outcomes = parallel_map(
        simulate_batch, [Batch(part, market, options) for part in chain(*parts)]
    )
    in_turn = iter(outcomes)
    totals = [
        pool(group, list(islice(in_turn, len(own))), options)
        for group, own in zip(groups, parts, strict=True)
    ]

    nations = area_members(funds, fund_years).filter(area=NATIONAL)
    coverage = area_totals(plans, nations, pl.col("as_of").max()).drop("area")
    total_percentiles, total_risks = _tabulate(coverage, totals, options)
    percentiles, risks = _tabulate(plans.select("fund_id", "as_of"), outcomes, options)
    no_payroll = plans.filter(pl.col("payroll_usd").is_null()).with_columns(
        reason=pl.lit("no payroll")
    )
    return {
        "simulation_percentiles": percentiles,
        "simulation_risks": risks.join(_starting_points(plans, market), on="fund_id"),
        "simulation_total_percentiles": total_percentiles,
        "simulation_total_risks": total_risks,
        "omissions": omissions(no_payroll, "simulation_employer_rate"),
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


def _tabulate(
    keys: pl.DataFrame, outcomes: list[Outcome], options: SimulationSettings
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The percentiles and the risks as tables, for outcomes whose plans are the rows of `keys`."""

    def table(rows: pl.DataFrame, parts: list[Floats], columns: list[str]) -> pl.DataFrame:
        values = (
            np.hstack(parts).reshape(-1, len(columns)) if parts else np.empty((0, len(columns)))
        )
        return rows.hstack(pl.DataFrame(values, schema=columns, orient="row").fill_nan(None))

    policies = pl.DataFrame(
        {"policy": pl.Series([p.name for p in options.policies], dtype=pl.String)}
    )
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
        *FLAGS,
        starting_funded_ratio="funded_ratio",
        expected_return=expected_return,
        volatility=volatility,
    )
