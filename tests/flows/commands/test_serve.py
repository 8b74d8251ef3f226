"""`pensions serve` as a user runs it, with Prefect's real server."""

import csv
import os
import random
import signal
import socket
import subprocess
import time
from contextlib import contextmanager, suppress

import httpx
import psutil
import pytest
from polars.testing import assert_frame_equal

import warehouse
from tests.builds import lay_inputs
from tests.ports import free_port
from tests.support import ABROAD, AWKWARD_NAME, ROOT, pensions, pensions_command
from warehouse.home import Home

pytestmark = pytest.mark.slow

PATIENCE_SECONDS = 900


@pytest.fixture(autouse=True)
def no_inherited_server(monkeypatch):
    for name in [name for name in os.environ if name.startswith("PREFECT_")]:
        monkeypatch.delenv(name)


def set_schedule(folder, port, cron="0 2 * * *"):
    folder.mkdir(exist_ok=True)
    (folder / "pensions.toml").write_text(
        f'[schedule]\ncron = "{cron}"\ntimezone = "Asia/Kolkata"\nport = {port}\n'
    )


class Service:
    def __init__(self, process, log, api):
        self.process, self.log, self.api = process, log, api

    def output(self):
        return self.log.read_text(encoding="utf-8")

    def list(self, kind):
        with suppress(httpx.TransportError):
            return httpx.post(f"{self.api}/{kind}/filter", trust_env=False, timeout=60).json()
        return []

    def wait_for(self, kind, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (found := [item for item in self.list(kind) if condition(item)]):
            assert self.process.poll() is None and time.monotonic() < deadline, self.output()
            time.sleep(1)
        return found[0]

    def stop(self, signal_number):
        """Signal it, and see that it ends well and takes its children along."""
        children = self.process.children(recursive=True)
        self.process.send_signal(signal_number)
        assert self.process.wait(120) == 0
        _, left = psutil.wait_procs(children, timeout=10)
        assert not [child for child in left if child.status() != psutil.STATUS_ZOMBIE]
        assert self.output().endswith("Stopped.\n")


@contextmanager
def serving(folder, api, *options, env=None):
    log = folder / "serve.log"
    with log.open("w") as output:
        process = psutil.Popen(
            pensions_command("serve", "--offline", "--home", folder, *options),
            cwd=ROOT,
            env={**os.environ, **(env or {})},
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    try:
        yield Service(process, log, api)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def has_ended(run):
    return run["deployment_id"] and run["state_type"] in {"COMPLETED", "FAILED", "CRASHED"}


def shuffle_rows(file):
    with file.open(encoding="latin-1", newline="") as stream:
        header, *rows = csv.reader(stream)
    random.Random(0).shuffle(rows)
    with file.open("w", encoding="latin-1", newline="") as stream:
        csv.writer(stream).writerows([header, *rows])


@pytest.fixture
def shuffled_inputs(demo_home, tmp_path):
    elsewhere = Home(tmp_path / "elsewhere")
    lay_inputs(elsewhere, demo_home.inputs)
    for kind in ("ppd", "panels", "holdings", "governance", "gasb67", "states"):
        for file in (elsewhere.inputs / kind).glob("*.csv"):
            shuffle_rows(file)
    return elsewhere.inputs


def assert_same_marts(home, demo):
    tables = demo.sql(
        "select distinct table_name from data_dictionary where table_schema = 'marts'"
    )
    with warehouse.connect(home) as connection:
        assert connection.sql("from marts.analysis_panel limit 1").fetchall()
        for (name,) in tables.fetchall():
            ours, theirs = (side.sql(f"from marts.{name}").pl() for side in (connection, demo))
            assert_frame_equal(ours, theirs, rel_tol=1e-9, abs_tol=1e-12)


def test_the_schedule_publishes_the_same_tables_and_a_second_home_shares_the_server(
    tmp_path, shuffled_inputs, demo
):
    """The night rebuilds the demo from shuffled rows, abroad and in an awkward folder."""
    first, second, port = tmp_path / AWKWARD_NAME, tmp_path / "second", free_port()
    api = f"http://127.0.0.1:{port}/api"
    set_schedule(first, port, cron="* * * * *")
    set_schedule(second, port, cron="* * * * *")

    with serving(first, api, "--inputs", shuffled_inputs, env=ABROAD) as owner:
        deployment = owner.wait_for("deployments", bool)
        assert deployment["schedules"][0]["schedule"]["timezone"] == "Asia/Kolkata"

        # This home has no inputs, so its night fails.
        with serving(second, api, env={"PREFECT_API_URL": api}) as guest:
            failed = guest.wait_for(
                "flow_runs", lambda run: has_ended(run) and run["deployment_id"] != deployment["id"]
            )
            assert failed["state_type"] == "FAILED"
            assert "inputs" in failed["state"]["message"]
            assert "Error: " in guest.output()
            guest.stop(signal.SIGTERM)
        paused = {item["id"]: item["paused"] for item in owner.list("deployments")}
        assert paused == {deployment["id"]: False, failed["deployment_id"]: True}

        night = owner.wait_for(
            "flow_runs", lambda run: has_ended(run) and run["deployment_id"] == deployment["id"]
        )
        assert (night["state_type"], night["auto_scheduled"]) == ("COMPLETED", True)
        tasks = {task["id"]: task for task in owner.list("task_runs")}
        waits_for = {
            task["name"]: {tasks[edge["id"]]["name"] for edge in task["task_inputs"]["wait_for"]}
            for task in tasks.values()
            if task["name"] in ("covariances", "Publishing")
        }
        assert waits_for == {
            "covariances": {"market_returns", "assumption_files"},
            "Publishing": {"Building and testing marts"},
        }
        assert owner.list("artifacts")
        owner.stop(signal.SIGINT)
        assert "SYNTHETIC" in owner.output()

    assert_same_marts(first, demo)
    assert pensions("status", "--home", second).returncode != 0


def assert_refused(folder, message, env=None):
    result = pensions("serve", "--offline", "--home", folder, env=env)
    assert result.returncode == 1
    assert message in result.stderr
    assert "Traceback" not in result.stderr
    return result.stderr


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
        set_schedule(tmp_path, port)
        assert_refused(tmp_path, f"cannot listen on port {port}")


def test_a_server_whose_database_is_damaged_says_what_to_do(tmp_path):
    set_schedule(tmp_path, free_port())
    (tmp_path / ".pensions/prefect").mkdir(parents=True)
    (tmp_path / ".pensions/prefect/prefect.db").write_text("not a database")
    assert_refused(tmp_path, f"move {tmp_path / '.pensions/prefect'} aside")


def test_an_absent_server_is_reported_without_its_password(tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"http://ann:hunter2@127.0.0.1:{deaf.getsockname()[1]}/api"
        errors = assert_refused(tmp_path, "server does not answer", {"PREFECT_API_URL": url})
    assert "hunter2" not in errors
