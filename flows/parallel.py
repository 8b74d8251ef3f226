"""Where the simulation's tasks run: on this process's threads, or on a Dask cluster."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.util import find_spec
from typing import Any

from pyengine.outlook.settings import OutlookSettings
from warehouse.errors import PensionsError

MAX_THREADS = 4  # each holds the paths of a few plans, so this also bounds memory


def parallel_map(settings: OutlookSettings) -> Callable[..., list[Any]]:
    """A `map(function, items) -> list` that runs where the setting `simulation.dask` says."""
    cluster = settings.simulation.dask
    if cluster == "off":
        return _map_on_threads
    if find_spec("prefect_dask") is None:
        raise PensionsError(
            f'simulation.dask is "{cluster}", but Dask is not installed.\n'
            'Run pip install "pension-warehouse[dask]", or set dask = "off".'
        )
    return partial(_map_on_dask, cluster=cluster)


def _map_on_threads(function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    with ThreadPoolExecutor(min(os.cpu_count() or 1, MAX_THREADS)) as pool:
        return list(pool.map(function, items))


def _map_on_dask(
    function: Callable[[Any], Any], items: Sequence[Any], *, cluster: str
) -> list[Any]:
    """Run each item as a Prefect task, in a subflow whose task runner is Dask."""
    from prefect import flow, task
    from prefect.cache_policies import NO_CACHE
    from prefect_dask import DaskTaskRunner

    if not items:
        return []
    runner: Any
    if cluster == "local":
        runner = DaskTaskRunner(cluster_kwargs=_local_cluster(len(items)))
    else:
        _check_scheduler(cluster)
        runner = DaskTaskRunner(address=cluster)
    run_item = task(cache_policy=NO_CACHE, persist_result=False)(function)

    # The items are not the flow's parameters, which Prefect would store on its server.
    @flow(name="simulate-on-dask", task_runner=runner)
    def run_all() -> list[Any]:
        return run_item.map(items).result()

    return run_all()


def _check_scheduler(address: str) -> None:
    from distributed import Client

    try:
        Client(address, set_as_default=False).close()
    except OSError as error:
        raise PensionsError(
            f"No Dask scheduler answers at {address}.\n"
            'Start it, or set simulation.dask to "local" or "off".'
        ) from error


def _local_cluster(task_count: int) -> dict[str, Any]:
    """One process a core, listening on loopback alone, with no dashboard."""
    return {
        "n_workers": min(os.cpu_count() or 1, task_count),
        "threads_per_worker": 1,
        # Workers share the terminal, where their notes would break into the progress lines.
        "preload": ["import logging; logging.disable(logging.INFO)"],
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
