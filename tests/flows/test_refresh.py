"""The real refresh, with Prefect and dbt. Each run is slow, so each is asked many things."""

import csv
import os
import random
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager

import psutil
import pytest
from polars.testing import assert_frame_equal

import warehouse
from flows.temporary_server import temporary_server
from tests.support import ROOT, pensions, pensions_command
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.runs import read_runs, stamp_of

ABROAD = {"TZ": "Pacific/Kiritimati", "LC_ALL": "C"}

READER = """
import duckdb, select, sys
seen = set()
while not select.select([sys.stdin], [], [], 0.5)[0]:
    with duckdb.connect(sys.argv[1], read_only=True) as connection:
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


def shuffle_rows(file):
    with file.open(encoding="latin-1", newline="") as stream:
        header, *rows = csv.reader(stream)
    random.Random(0).shuffle(rows)
    with file.open("w", encoding="latin-1", newline="") as stream:
        csv.writer(stream).writerows([header, *rows])


@pytest.fixture(scope="module")
def home(demo_home, tmp_path_factory):
    """The demo, moved to an awkward path."""
    folder = tmp_path_factory.mktemp("moved") / 'l\'état de "Zoë" #1 {{x}} 100%'
    return Home(shutil.copytree(demo_home.root, folder))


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


def test_the_next_run_gives_the_same_tables_from_shuffled_rows_under_readers(home, demo):
    for kind in ("ppd", "panels", "holdings", "governance", "gasb67", "states"):
        for file in (home.inputs / kind).glob("*.csv"):
            shuffle_rows(file)
    inputs_before = {file: stamp_of(file) for file in home.inputs.rglob("*")}
    readers = [
        subprocess.Popen(
            [sys.executable, "-c", READER, home.warehouse],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        for _ in range(4)
    ]
    result = pensions("refresh", "--home", home.root, "--offline", env=ABROAD)
    again = pensions("refresh", "--home", home.root, "--offline")
    publications_seen = [reader.communicate(b"\n")[0].strip() for reader in readers]

    assert (result.returncode, result.stderr) == (0, "")
    assert "SYNTHETIC" in result.stdout
    assert "Nothing has changed" in again.stdout
    assert publications_seen == [b"2"] * 4
    assert {file: stamp_of(file) for file in home.inputs.rglob("*")} == inputs_before
    tables = demo.sql(
        "select distinct table_name from data_dictionary where table_schema = 'marts'"
    )
    with warehouse.connect(home) as shuffled:
        for (name,) in tables.fetchall():
            ours, theirs = (side.sql(f"from marts.{name}").pl() for side in (shuffled, demo))
            assert_frame_equal(ours, theirs, rel_tol=1e-9, abs_tol=1e-12)


def test_a_prefect_server_that_does_not_start(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", shutil.which("false"))
    with (
        temporary_server(tmp_path / "prefect", log=tmp_path / "log") as address,
        pytest.raises(PensionsError, match="server did not start"),
    ):
        address()


def test_a_prefect_server_that_does_not_answer(home):
    before = stamp_of(home.warehouse)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"http://me:s3cret@127.0.0.1:{unused.getsockname()[1]}/api"
        result = pensions(
            "refresh", "--home", home.root, "--offline", "--force", env={"PREFECT_API_URL": address}
        )
    assert (result.returncode, read_runs(home)[-1].status) == (1, "failed")
    assert "The Prefect server does not answer" in result.stderr
    assert "s3cret" not in result.stderr + "".join(log.read_text() for log in home.logs.iterdir())
    assert stamp_of(home.warehouse) == before


def test_every_published_column_is_described_as_the_dictionary_says(real):
    stored = real.sql(
        """select schema_name, table_name, column_name, data_type, comment from duckdb_columns()
        where database_name = 'warehouse' order by all"""
    ).fetchall()
    declared = real.sql(
        """select table_schema, table_name, column_name, upper(data_type), description
        from data_dictionary order by all"""
    ).fetchall()
    assert stored == declared
    assert all(description for *_, description in stored)
    grains = real.sql("select comment from duckdb_tables()").fetchall()
    assert all("One row" in comment for (comment,) in grains)
