"""The real refresh, with Prefect and dbt, of a user's home as the first release made it.

Each run is slow, so each is asked many things. What the user put there is in tests/release.py.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import psutil
import pytest

import warehouse
from flows.temporary_server import temporary_server
from tests.proxy import Proxy
from tests.support import ABROAD, AWKWARD_NAME, ROOT, pensions, pensions_command
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.runs import read_runs, stamp_of

pytestmark = pytest.mark.slow

OTHER_PROJECTS = {
    "DBT_EXCLUDE": "fund_years",
    "DBT_EMPTY": "true",
    "DBT_DEFER": "true",
    "DBT_ENGINE_WARN_ERROR": "not a flag",
    "PREFECT_PROFILE": "absent",
    "PREFECT_LOGGING_LEVEL": "not a level",
}

# It has the file open nearly all the time, and looks once more when it is told to stop.
KILLED = re.compile(r"(Warning: )?The run of .* was killed before it ended.\n?")

READER = """
import duckdb, select, sys
seen, stops = set(), 0
while stops < 2:
    with duckdb.connect(sys.argv[1], read_only=True) as connection:
        stops += bool(select.select([sys.stdin], [], [], 3)[0])
        seen |= set(connection.sql("select max(run_id) from audit.runs").fetchall())
        assert connection.sql("select count(*) > 1000 from marts.analysis_panel").fetchall()[0][0]
print(len(seen))
"""


@contextmanager
def refreshing(home, *, until):
    """A refresh in a process group of its own, given once it has ended the step `until`."""
    with subprocess.Popen(
        pensions_command("refresh", "--home", home.root, "--offline", "--force"),
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        output = b""
        while until.encode() not in output:
            output += (more := process.stdout.read1())
            assert more, process.stderr.read().decode()
        children = psutil.Process(process.pid).children(recursive=True)
        yield process
        process.wait(120)
        assert children
        assert not [
            child for child in psutil.wait_procs(children, 30)[1] if child.status() != "zombie"
        ]


@pytest.fixture(scope="module")
def home(released_home, tmp_path_factory):
    """Moved to an awkward path."""
    return Home(
        shutil.copytree(released_home.root, tmp_path_factory.mktemp("moved") / AWKWARD_NAME)
    )


def test_the_released_home_opens_before_any_refresh(released_home, tmp_path):
    root = shutil.copytree(released_home.root, tmp_path / "home")
    status = pensions("status", "--home", root)
    # Its only fault is the age of the real files, which end in August 2026.
    problems = status.stdout.rpartition("\n\n")[2].splitlines()
    assert all(line.startswith(("The data of", "Share prices end", " ")) for line in problems)
    assert re.findall(r"refresh +(\w+)$", status.stdout, re.M) == ["succeeded", "failed"]
    assert "simulaton is not a setting" in status.stdout
    assert "Zoë's" in pensions("sql", "from watched_names", "--home", root).stdout
    assert "ppd:9" in pensions("sql", "find_plan", "name=our own", "--home", root).stdout
    assert "Investment return" in pensions("study", "my_study", "--home", root).stdout


@pytest.mark.parametrize(
    ("stop", "step"), [(signal.SIGINT, "linking"), (signal.SIGKILL, "linking")]
)
def test_a_stopped_refresh_changes_nothing_and_leaves_no_process(home, stop, step):
    before = stamp_of(home.warehouse), stamp_of(home.report)
    with refreshing(home, until=step) as process:
        os.killpg(process.pid, stop)
        assert b"Traceback" not in process.stderr.read()
    assert (stamp_of(home.warehouse), stamp_of(home.report)) == before
    assert read_runs(home)[-1].status == "interrupted"


def users_files(home):
    files = (home.settings, *home.studies.iterdir(), *home.inputs.rglob("*"))
    return {file: stamp_of(file) for file in files}


@pytest.fixture(scope="module")
def night(home):
    """Today's refresh of that home and the one after it, abroad, in an office and under readers."""
    files_before = users_files(home)
    shutil.rmtree(home.root / "copy")
    readers = [
        subprocess.Popen(
            [sys.executable, "-c", READER, home.warehouse],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        for _ in range(4)
    ]
    with Proxy() as proxy:
        env = ABROAD | OTHER_PROJECTS | proxy.environment
        result = pensions("refresh", "--home", home.root, "--offline", env=env)
    assert proxy.requests == []
    has_copy = (home.root / "copy" / "funds.parquet").exists()
    again = pensions("refresh", "--home", home.root, "--offline")
    publications_seen = [reader.communicate(b"\n")[0].strip() for reader in readers]
    assert (result.returncode, KILLED.sub("", result.stderr)) == (0, ""), result.stderr
    return SimpleNamespace(
        files_before=files_before,
        has_copy=has_copy,
        again=again,
        publications_seen=publications_seen,
    )


@pytest.fixture
def rows(home, night):
    """Queries what today's code published."""
    with warehouse.connect(home) as connection:
        yield lambda sql: connection.sql(sql).fetchall()


def test_the_next_run_publishes_under_readers_and_leaves_the_users_files_alone(home, night):
    assert night.publications_seen == [b"2"] * 4
    assert "Nothing has changed" in night.again.stdout
    assert users_files(home) == night.files_before


def test_the_users_settings_have_effect(night, rows):
    [multipliers] = rows(
        """select min(assets_var / asset_volatility), max(assets_var / asset_volatility)
        from analysis_panel where asset_volatility > 0"""
    )
    assert multipliers == pytest.approx((2.33, 2.33))
    assert rows("select policy, max(year) from simulation_percentiles group by 1 order by 1") == [
        (policy, 12) for policy in ("current_rate", "ours", "own_policy")
    ]
    assert rows("select count(distinct draw) from placebo_draws") == [(20,)]
    assert night.has_copy


def test_the_users_corrections_have_effect(rows):
    reported = "select {} from fund_years where fund_id = 'ppd:9' and fiscal_year = {}"
    assert rows(reported.format("discount_rate", 2019)) == [(pytest.approx(0.0655),)]
    assert rows(reported.format("payroll_usd", 2020)) == [(None,)]
    assert rows("select fund_name from funds where fund_id = 'ppd:9'") == [("Our own plan",)]


def test_the_users_panel_is_read_through_its_mapping(rows):
    assert rows("select market_assets_usd from fund_years where fund_id = 'S1'") == [(1.25e9,)]


def test_the_users_study_is_run(rows):
    """Expected: DuckDB's own least squares."""
    [(slope,)] = rows(
        """select regr_slope(discount_rate, investment_return)
        from analysis_panel where sponsor_type = 'public'"""
    )
    assert rows(
        """select estimate from regression_coefficients
        where study = 'my_study' and term = 'investment_return'"""
    ) == [(pytest.approx(slope),)]


def test_the_users_table_and_view_survive(rows):
    assert rows("from mine.watched") == [("ppd:9", "Zoë's")]
    assert rows("from watched_names") == [("Our own plan", "Zoë's")]


def test_the_run_log_goes_on(released_home, home, rows):
    query = "select run_id, command, started_at, status, message from audit.runs order by run_id"
    with warehouse.connect(released_home) as released:
        earlier = released.sql(query).fetchall()
    assert [status for *_, status, _ in earlier] == ["failed", "succeeded"]
    runs = rows(query)
    assert runs[:2] == earlier
    # Any other warning would say what was not carried over.
    assert (runs[-1][-2], KILLED.sub("", runs[-1][-1] or "")) == ("succeeded", "")
    assert len(runs) > 2
    assert read_runs(home)[:2] == read_runs(released_home)
    for log in released_home.logs.iterdir():
        assert (home.logs / log.name).read_bytes() == log.read_bytes()


def test_the_released_warehouse_can_be_restored(released_home, home, night, tmp_path):
    root = shutil.copytree(home.root, tmp_path / "home")
    result = pensions("restore", "--home", root)
    assert result.returncode == 0, result.stderr
    with warehouse.connect(root) as restored, warehouse.connect(released_home) as released:
        for query in ("from marts.fund_years order by all", "from watched_names"):
            assert restored.sql(query).pl().equals(released.sql(query).pl())


def test_a_prefect_server_that_does_not_start(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", shutil.which("false"))
    with (
        temporary_server(tmp_path / "prefect", log=tmp_path / "log") as address,
        pytest.raises(PensionsError, match="server did not start"),
    ):
        address()
