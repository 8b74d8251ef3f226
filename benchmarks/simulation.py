"""The simulation's time beside NumPy's bare draws, and its memory with many plans."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import duckdb
import numpy as np
import polars as pl

from flows.parallel import parallel_map
from pyengine.outlook.batches import Batch, simulate_batch
from pyengine.outlook.market_paths import assumed_market
from pyengine.outlook.settings import OutlookSettings, Policy, name_of
from pyengine.outlook.simulation import simulation

INPUTS = ("plan_positions", "funds", "fund_years", "covariances", "return_moments")
COPIES = 10


def measure(warehouse: Path) -> list[tuple[str, float, float | None]]:
    """Each figure's name, its value, and its target."""
    with duckdb.connect(warehouse, read_only=True) as connection:
        tables = {name: connection.table(f"marts.{name}").pl() for name in INPUTS}
    settings = OutlookSettings()
    options, plans = settings.simulation, tables["plan_positions"]

    def draw() -> None:
        random = np.random.default_rng(0)
        for _ in range(len(plans)):
            random.standard_normal((options.paths, options.years))

    def run(*policies: Policy | str) -> None:
        market = assumed_market(tables["covariances"], tables["return_moments"], options)
        simulate_batch(Batch(plans, market, options, policies, frozenset(plans["fund_id"])))

    unit = _cpu_seconds(draw)
    # With its layers and smoothing, this is the slowest kind.
    (closed,) = (policy for policy in options.policies if name_of(policy) == "closed_20")
    one, every = (
        _cpu_seconds(partial(run, *policies)) / unit
        for policies in ([closed], options.all_policies)
    )

    many = pl.concat(plans.with_columns(pl.col("fund_id") + "+" * copy) for copy in range(COPIES))
    tracemalloc.start()
    simulation(
        **tables | {"plan_positions": many}, settings=settings, parallel_map=parallel_map(settings)
    )
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return [
        ("simulation: CPU time of closed_20 over NumPy's draws", one, 3),
        ("simulation: the same for all the default policies", every, None),
        (f"simulation: peak GB of arrays with {len(many):,} plans", peak / 1e9, 1),
    ]


def _cpu_seconds(work: Callable[[], object]) -> float:
    """The best of three, over all threads, so that more cores do not flatter the figure."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)
