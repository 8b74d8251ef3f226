"""Making a finished build the published warehouse, or leaving the old one as it is."""

from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

import duckdb
import polars as pl

from warehouse.build_database import connect
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.integrity import is_damaged
from warehouse.publishing.changes import record_changes
from warehouse.publishing.editions import forget_removed_files
from warehouse.publishing.guard import hold_back_if_implausible
from warehouse.publishing.published import attach_published, describe_vanished, has_same_figures
from warehouse.publishing.recovery import recover
from warehouse.publishing.swap import finish_interrupted_swap, swap
from warehouse.publishing.tables import (
    attach_draft,
    copy_our_tables,
    copy_users_objects,
    our_tables,
)
from warehouse.querying.connection import literal
from warehouse.report import write_report
from warehouse.runs import Run, now, read_runs
from warehouse.settings import GuardSettings

__all__ = ["publish", "recover", "restore"]


def publish(home: Home, run: Run, *, source: Path, guard: GuardSettings | None) -> None:
    """Publish the marts and audit tables of `source` with their report, keeping users' tables."""
    finish_interrupted_swap(home)
    draft, report = home.build / "publication.duckdb", home.build / "index.html"
    with connect() as connection:
        connection.execute(f"set temp_directory = {literal(str(home.build / 'spill'))}")
        # While it is attached, no other process can begin to write what the swap would lose.
        has_old = attach_published(connection, home)
        connection.execute(f"attach {literal(str(source))} as built (read_only)")
        attach_draft(connection, draft)
        if has_old:
            copy_users_objects(connection)
        copy_our_tables(connection)
        keep_old = bool(our_tables(connection, "old"))
        if has_old:
            try:
                if guard:
                    hold_back_if_implausible(connection, guard)
                record_changes(connection, run.run_id)
                keep_old = not has_same_figures(connection)
                if run.command == "refresh" and (vanished := describe_vanished(connection)):
                    run.alert(vanished)
            except (duckdb.CatalogException, duckdb.BinderException):
                run.alert("The old warehouse had lost tables or columns, so it was not compared.")
        _record_runs(connection, home, run)
        forget_removed_files(connection, home)
        connection.execute("detach built; detach warehouse")
        write_report(draft, report)
        swap(
            home,
            run,
            warehouse=draft,
            report=report,
            keep_old=keep_old,
            release_old=connection.close,
        )


def restore(home: Home, run: Run) -> None:
    """Publish the previous warehouse again. The one that it replaces becomes the previous.

    A damaged warehouse goes back only as far as its last good copy.
    """
    if recover(home, run) and home.last_good.is_file() and not is_damaged(home.last_good):
        source = home.last_good
    elif not home.previous.is_file():
        raise PensionsError(
            "There is no previous warehouse: a refresh keeps one when it changes the figures."
        )
    elif is_damaged(home.previous):
        raise PensionsError(f"The previous warehouse, {home.previous}, is damaged.")
    else:
        source = home.previous
    publish(home, run, source=source, guard=None)


def _record_runs(connection: duckdb.DuckDBPyConnection, home: Home, run: Run) -> None:
    """The home keeps only its latest records, so the earlier ones come from the old warehouse."""
    earlier = [other for other in read_runs(home) if other.run_id != run.run_id]
    logged = [*earlier, replace(run, status="succeeded", finished_at=now())]
    columns = ["run_id", "command", "started_at", "finished_at", "status", "message"]
    connection.register(
        "runs", pl.DataFrame(map(asdict, logged), dict.fromkeys(columns, pl.String))
    )
    connection.execute("delete from warehouse.audit.runs")
    with suppress(duckdb.CatalogException, duckdb.BinderException):
        connection.execute(
            """insert into warehouse.audit.runs by name
            from old.audit.runs where run_id not in (select run_id from runs)"""
        )
    connection.execute("insert into warehouse.audit.runs by name from runs")
