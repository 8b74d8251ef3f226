"""Whatever goes wrong, the warehouse is the old or the new, and the log says which."""

import itertools
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.support import ROOT, pensions
from warehouse.home import Home
from warehouse.status import describe_status

CRASHING_WRITER = """
import duckdb, os, sys
connection = duckdb.connect(sys.argv[1])
connection.execute("create table notes as select 42 as answer")
os._exit(0)
"""


def assert_failed_harmlessly(quick, result, message, *, fund_count):
    assert result.returncode == 1
    assert message in result.stderr
    assert "Traceback" not in result.stderr
    assert (quick.fund_count, quick.home.report.read_text()) == (fund_count, f"{fund_count} funds")
    assert quick.runs[-1].status == "failed"
    assert message in describe_status(quick.home)[0]
    assert describe_status(quick.home)[1]


def start_waiting(quick):
    process = subprocess.Popen(
        quick.command("refresh", "--offline", fault="wait"),
        cwd=ROOT,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert any("waiting" in line for line in process.stdout)
    return process


def test_sigkill_before_every_change_to_a_file(new_quick):
    outcomes = set()
    for number in itertools.count(1):
        quick = new_quick()
        old = quick.fund_count
        subprocess.run([sys.executable, "-c", CRASHING_WRITER, quick.home.warehouse], check=True)
        quick.drop_one_fund()
        if quick.refresh(fault=f"kill:{number}").returncode != -signal.SIGKILL:
            break
        is_new, last = quick.fund_count == old - 1, quick.runs[-1]
        assert is_new or quick.fund_count == old
        assert quick.home.report.read_text() in (f"{old} funds", f"{old - 1} funds")
        if len(quick.runs) > 1:  # the first change is the one that records the run
            assert last.status == "interrupted"
            assert ("already been published" in last.message) == is_new
        outcomes.add(is_new)

        assert quick.refresh().returncode == 0
        assert (quick.fund_count, quick.home.report.read_text()) == (old - 1, f"{old - 1} funds")
        assert quick.query("from notes") == [(42,)]
    assert outcomes == {False, True}


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_or_a_shutdown_is_logged_as_an_interruption(quick, stop):
    old = quick.fund_count
    quick.drop_one_fund()
    process = start_waiting(quick)
    process.send_signal(stop)
    assert process.wait(60) != 0
    assert "Traceback" not in process.communicate()[1]
    assert (quick.fund_count, quick.runs[-1].status) == (old, "interrupted")
    assert quick.refresh().returncode == 0


def test_a_second_refresh_is_refused_and_the_first_goes_on(quick):
    quick.drop_one_fund()
    first = start_waiting(quick)
    second = quick.refresh()
    assert (second.returncode, quick.runs[-1].status) == (1, "running")
    assert "Another refresh is already running" in second.stderr
    first.communicate("\n")
    assert [run.status for run in quick.runs] == ["succeeded", "succeeded"]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("disk:100000", "The disk is full"),
        ("refuse:warehouse.duckdb", "could not be replaced: Access is denied"),
        ("crash", "KeyError: 'a bug'"),
    ],
)
def test_a_fault_leaves_the_old_warehouse_and_the_next_run_succeeds(quick, fault, message):
    old = quick.fund_count
    quick.drop_one_fund()
    assert_failed_harmlessly(quick, quick.refresh(fault=fault), message, fund_count=old)
    assert quick.refresh().returncode == 0
    assert quick.query("select status from audit.runs") == [
        ("succeeded",),
        ("failed",),
        ("succeeded",),
    ]
    assert not describe_status(quick.home)[1]


def test_a_report_that_cannot_be_replaced_is_written_by_the_next_run(quick):
    quick.drop_one_fund()
    assert "already been published" in quick.refresh(fault="refuse:index.html").stderr
    assert quick.refresh().returncode == 0
    assert quick.home.report.read_text() == f"{quick.fund_count} funds"


def test_a_writer_stops_the_swap(quick):
    old = quick.fund_count
    quick.drop_one_fund()
    hold = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    with subprocess.Popen(
        [sys.executable, "-c", hold, quick.home.warehouse],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as writer:
        writer.stdout.readline()
        result = quick.refresh()
        writer.communicate(b"\n")
    assert_failed_harmlessly(quick, result, "open for writing", fund_count=old)


def test_a_read_only_home(quick):
    with tempfile.TemporaryDirectory() as folder:  # pytest's own folders admit no other user
        Path(folder).chmod(0o755)
        quick.home = Home(shutil.copytree(quick.home.root, Path(folder, "home")))
        for path in (*quick.home.root.rglob("*"), quick.home.root):
            path.chmod(0o555)
        result = quick.refresh("--force", fault="unprivileged")
        assert (result.returncode, len(quick.runs)) == (1, 1)
        assert f"Cannot write in {quick.home.root}" in result.stderr
        assert quick.fund_count > 0


@pytest.mark.parametrize("damaged", ["warehouse.duckdb.wal", "warehouse.duckdb", ".pensions/lock"])
def test_debris_needs_no_hand(quick, damaged):
    old = quick.fund_count
    (quick.home.root / damaged).write_bytes(b"12345 not what it should be" * 1000)
    quick.drop_one_fund()
    assert quick.refresh().returncode == 0
    assert quick.fund_count == old - 1
    assert not (quick.home.root / "warehouse.duckdb.wal").exists()


def test_a_newer_format_is_refused_by_every_command(quick):
    version = quick.home.state / "format_version"
    assert version.read_text() == "1\n"
    version.write_text("2\n")
    for command in (
        ["refresh", "--offline"],
        ["status"],
        ["sql", "select 1"],
        ["restore"],
        ["demo"],
    ):
        result = pensions(*command, "--home", quick.home.root)
        assert (result.returncode, "format version 2" in result.stderr) == (1, True)
    assert len(quick.runs) == 1
