"""The size of Prefect's database over a simulated year of `pensions serve`.

    python -m benchmarks.year

One flow with a refresh's number of tasks runs on the real server. Its rows are then copied for each
night of a year, while the server's own clean-up runs on a clock that keeps pace.
"""

import os
import re
import sqlite3
import tempfile
import time
from collections import defaultdict
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from unittest import mock
from uuid import uuid4

from flows.prefect_environment import (
    RUNS_KEPT_DAYS,
    configure,
    configure_own_server,
    forget_other_projects,
)
from tests.ports import free_port
from warehouse.home import Home

TASKS, NIGHTS_A_STEP, PATIENCE_SECONDS = 45, 28, 120
TABLES = "flow_run flow_run_state task_run task_run_state log artifact events event_resources"
UUID = re.compile(r"[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}")


def run_a_night() -> None:
    from prefect import flow
    from prefect.events.worker import EventsWorker

    from flows.orchestration import post_summary, run_task

    @flow
    def night() -> None:
        for number in range(TASKS):
            run_task(f"Step {number}", lambda: None)
        post_summary("A line of the summary.\n" * 15)

    night()
    EventsWorker.drain_all(timeout=30)
    time.sleep(15)  # the server stores events in batches


def copy_night(
    database: sqlite3.Connection, rows: dict[str, list[tuple]], later: timedelta
) -> None:
    today = datetime.now(UTC).date()
    ids = defaultdict(lambda: str(uuid4()), database.execute("select id, id from flow"))

    def moved(value: object) -> object:
        if not isinstance(value, str):
            return value
        value = UUID.sub(lambda found: ids[found[0]], value)
        return value.replace(str(today), str(today + later))

    with database:
        for table, copies in rows.items():
            marks = ", ".join("?" * len(copies[0]))
            values = [tuple(map(moved, row)) for row in copies]
            database.executemany(f"insert into {table} values ({marks})", values)


def simulate(home: Home) -> None:
    port = free_port()
    forget_other_projects()
    configure_own_server(home, f"http://127.0.0.1:{port}")
    configure(home)
    os.environ["PREFECT_SERVER_SERVICES_DB_VACUUM_LOOP_SECONDS"] = "2"  # and not each hour
    os.environ["PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL"] = "WARNING"
    home.state.mkdir()
    from prefect.server.services import db_vacuum

    from flows.prefect_server import running_server

    file, start = home.state / "prefect" / "prefect.db", datetime.now(UTC)
    with (
        running_server("127.0.0.1", port, log=home.state / "server.log"),
        closing(sqlite3.connect(file, timeout=60)) as database,
        mock.patch.object(db_vacuum, "now", return_value=start) as clock,
    ):
        run_a_night()
        rows = {
            name: database.execute(f"select * from {name}").fetchall() for name in TABLES.split()
        }
        print("A night's rows:", {name: len(copies) for name, copies in rows.items()})
        for night in range(1, 365):
            copy_night(database, rows, timedelta(days=night))
            if night % NIGHTS_A_STEP == 0:
                clock.return_value = start + timedelta(days=night)
                wait_for_clean_up(database, clock.return_value)
                [(runs,)] = database.execute("select count(*) from flow_run")
                print(
                    f"night {night:>3}: {runs} runs, {file.stat().st_size / 1e6:.0f} MB", flush=True
                )


def wait_for_clean_up(database: sqlite3.Connection, now: datetime) -> None:
    old = """select (select count(*) from log where timestamp < :day)
        + (select count(*) from flow_run where end_time < :day)
        + (select count(*) from events where occurred < :week)"""
    limits = {"day": RUNS_KEPT_DAYS + 1, "week": 8}
    days = {name: str((now - timedelta(days=age)).date()) for name, age in limits.items()}
    deadline = time.monotonic() + PATIENCE_SECONDS
    while database.execute(old, days).fetchall() != [(0,)]:
        assert time.monotonic() < deadline, "The server deleted no old runs."
        time.sleep(0.5)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        simulate(Home(Path(folder)))
