import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
from polars.testing import assert_frame_equal

from flows import parallel
from flows.prefect_environment import configure
from flows.temporary_server import temporary_server
from pyengine.outlook.settings import OutlookSettings
from pyengine.outlook.simulation import simulation
from tests.pyengine.outlook.positions import run, varied_positions
from tests.support import ROOT, require
from warehouse.errors import PensionsError
from warehouse.home import Home

pytestmark = pytest.mark.slow


def simulate(**options):
    options |= {"paths": 1000}
    mapper = parallel.parallel_map(OutlookSettings(simulation=options))
    return run(simulation, varied_positions(9) | {"parallel_map": mapper}, simulation=options)


def test_dask_without_the_extra_says_what_to_install(monkeypatch):
    monkeypatch.setattr(parallel, "find_spec", lambda name: None)
    with pytest.raises(PensionsError, match=r"pension-warehouse\[dask\]"):
        parallel.parallel_map(OutlookSettings(simulation={"dask": "local"}))


def test_a_real_cluster_gives_identical_results_whatever_its_workers_and_tasks(tmp_path):
    """Prefect reads its settings once, on import, so the check has a process of its own."""
    require(find_spec("prefect_dask"), "the dask extra is not installed")
    environment = {name: value for name, value in os.environ.items() if "PREFECT" not in name}
    result = subprocess.run(
        [sys.executable, "-m", "tests.flows.test_parallel", tmp_path],
        cwd=ROOT,
        env=environment,
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )
    assert result.returncode == 0, result.stderr[-3000:]


def check_on_clusters(folder):
    configure(Home(folder))
    with temporary_server(folder / "server", log=folder / "server.log") as address:
        expected = simulate(tasks=1)
        os.environ["PREFECT_API_URL"] = address()
        from distributed import LocalCluster

        outcomes = [simulate(dask="local", tasks=2)]
        options = parallel._local_cluster(1) | {"n_workers": 3, "processes": False}
        with LocalCluster(**options, protocol="tcp") as cluster:
            outcomes.append(simulate(dask=cluster.scheduler_address, tasks=5))
            assert sum(worker.state.executed_count for worker in cluster.workers.values()) == 5
            closed = cluster.scheduler_address
        for tables in outcomes:
            for name, table in expected.items():
                assert_frame_equal(tables[name], table, check_exact=True)

        import dask

        with (
            dask.config.set({"distributed.comm.timeouts.connect": "1s"}),
            pytest.raises(PensionsError, match="No Dask scheduler answers"),
        ):
            simulate(dask=closed)


if __name__ == "__main__":
    check_on_clusters(Path(sys.argv[1]))
