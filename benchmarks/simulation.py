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
from pyengine.analysis import Analysis, Tables
from pyengine.outlook.nowcast import NowcastAndRiskSettings, nowcast
from pyengine.outlook.settings import OutlookSettings, SimulationSettings
from pyengine.outlook.simulation import simulation

SHARED_INPUTS = ("funds", "fund_years")
NOWCAST_INPUTS = (
    "risk_weights",
    "market_returns",
    "yield_curves",
    "category_loadings",
    "rediscounted_liabilities",
)
COPIES = 10


def measure(warehouse: Path) -> list[tuple[str, float, float]]:
    """Each figure's name, its value, and its target."""
    tables = _simulation_inputs(warehouse)
    # The first default policy, with its layers and smoothing, is the slowest kind.
    options = SimulationSettings(policies=SimulationSettings().policies[:1])
    settings = OutlookSettings(simulation=options)
    simulate: Analysis = partial(simulation, settings=settings, parallel_map=parallel_map(settings))

    def draw() -> None:
        random = np.random.default_rng(0)
        for _ in range(len(tables["current_positions"])):
            random.standard_normal((options.paths, options.years))

    ratio = _cpu_seconds(lambda: simulate(**tables)) / _cpu_seconds(draw)

    many = pl.concat(
        tables["current_positions"].with_columns(pl.col("fund_id") + "+" * copy)
        for copy in range(COPIES)
    )
    tracemalloc.start()
    simulate(**tables | {"current_positions": many})
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return [
        ("simulation: CPU time of one policy over NumPy's draws", ratio, 3),
        (f"simulation: peak GB of arrays with {len(many):,} plans", peak / 1e9, 1),
    ]


def _simulation_inputs(warehouse: Path) -> Tables:
    with duckdb.connect(warehouse, read_only=True) as connection:

        def marts(*names: str) -> Tables:
            return {name: connection.table(f"marts.{name}").pl() for name in names}

        inputs = marts(*SHARED_INPUTS, *NOWCAST_INPUTS)
        # Past errors only size the intervals, which the simulation does not read.
        no_scores = inputs["fund_years"].clear().select("fund_id", "fiscal_year", score=0.0)
        today = nowcast(**inputs, nowcast_scores=no_scores, settings=NowcastAndRiskSettings())
        return marts(*SHARED_INPUTS, "covariances") | {
            "current_positions": today["current_positions"]
        }


def _cpu_seconds(work: Callable[[], object]) -> float:
    """The best of three, over all threads, so that more cores do not flatter the figure."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)
