"""Making a finished build the published warehouse, or leaving the old one as it is."""

from dataclasses import asdict, replace
from pathlib import Path

import duckdb
import polars as pl

from warehouse.build_database import connect
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.publishing.changes import record_changes
from warehouse.publishing.guard import hold_back_if_implausible
from warehouse.publishing.published import attach_published
from warehouse.publishing.swap import finish_interrupted_swap, swap
from warehouse.publishing.tables import copy_our_tables, copy_users_objects
from warehouse.querying.connection import literal
from warehouse.report import write_report
from warehouse.runs import Run, now, read_runs, save_run, stamp_of
from warehouse.settings import GuardSettings


def publish(home: Home, run: Run, *, source: Path, guard: GuardSettings | None) -> None:
    """Publish the marts and audit tables of `source` with their report, keeping users' tables."""
    finish_interrupted_swap(home)
    draft, report = home.build / "publication.duckdb", home.build / "index.html"
    draft.unlink(missing_ok=True)
    with connect() as connection:
        connection.execute(f"set temp_directory = {literal(str(home.build / 'spill'))}")
        # While it is attached, no other process can begin to write what the swap would lose.
        has_old = attach_published(connection, home, run)
        connection.execute(f"attach {literal(str(source))} as built (read_only)")
        # Older BI drivers read no later format.
        connection.execute(f"attach {literal(str(draft))} as warehouse (storage_version 'v1.4.0')")
        if has_old:
            copy_users_objects(connection)
        copy_our_tables(connection)
        if has_old:
            try:
                if guard:
                    hold_back_if_implausible(connection, guard)
                record_changes(connection, run.run_id)
            except (duckdb.CatalogException, duckdb.BinderException):
                run.warn("Tables of the old warehouse had been altered, so it was not compared.")
        _record_runs(connection, home, run)
        connection.execute("detach built; detach warehouse")
        write_report(draft, report)
        run.stamp = stamp_of(draft)
        save_run(home, run)
        swap(home, warehouse=draft, report=report, release_old=connection.close)


def restore(home: Home, run: Run) -> None:
    """Publish the previous warehouse again. The one that it replaces becomes the previous."""
    finish_interrupted_swap(home)
    if not home.previous.is_file():
        raise PensionsError("There is no previous warehouse: each refresh keeps the one before it.")
    publish(home, run, source=home.previous, guard=None)


def _record_runs(connection: duckdb.DuckDBPyConnection, home: Home, run: Run) -> None:
    earlier = [other for other in read_runs(home) if other.run_id != run.run_id]
    runs = [*earlier, replace(run, status="succeeded", finished_at=now())]
    columns = ["run_id", "command", "started_at", "finished_at", "status", "message"]
    connection.register("runs", pl.DataFrame(map(asdict, runs), dict.fromkeys(columns, pl.String)))
    connection.execute("delete from warehouse.audit.runs")
    connection.execute(
        """insert into warehouse.audit.runs by name
        select * replace (nullif(started_at, '') as started_at) from runs"""
    )
