"""The editions' past: what the public one may start from, and what the full one must forget."""

import hashlib
import shutil
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import duckdb

from warehouse.build_database import connect
from warehouse.home import Home
from warehouse.publishing.swap import move_if_present, wal_of
from warehouse.publishing.tables import attach_draft, copy_our_tables
from warehouse.querying.connection import literal
from warehouse.restricted import published_files
from warehouse.runs import read_runs, save_run

# Refusals and warnings quote cells, and the guard quotes totals.
ERASED = "Its message was erased, since it may have quoted restricted data."


def start_public_edition(home: Home, newly_restricted: dict[str, Path], *, is_first: bool) -> None:
    """The first goes on from the home's own past. A past that has seen these files is dropped."""
    past = published_files(home if is_first else home.public)
    has_seen = any(
        name in past["file"] or _hash(path) in past["sha256"]
        for name, path in newly_restricted.items()
    )
    if is_first or has_seen:
        _withdraw_public_edition(home)
    if is_first and not has_seen and not past.is_empty():
        _copy_past(home)


def _hash(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _withdraw_public_edition(home: Home) -> None:
    """Its warehouse is kept out of sight, since it may hold tables of the user's."""
    public, kept = home.public, home.state / "withdrawn-public.duckdb"
    if public.warehouse.exists():
        wal_of(kept).unlink(missing_ok=True)
        move_if_present(wal_of(public.warehouse), wal_of(kept))
        shutil.move(public.warehouse, kept)
    public.report.unlink(missing_ok=True)
    for folder in filter(Path.exists, (public.state, public.logs)):
        shutil.rmtree(folder)


def _copy_past(home: Home) -> None:
    """Our tables only: the user's own could be made from anything."""
    draft = home.build / "public-past.duckdb"
    with suppress(duckdb.Error):  # a damaged warehouse has no past to give
        with connect() as connection:
            connection.execute(f"attach {literal(str(home.warehouse))} as built (read_only)")
            attach_draft(connection, draft)
            copy_our_tables(connection)
            _erase_published_messages(connection)
        home.public.root.mkdir(exist_ok=True)
        shutil.move(draft, home.public.warehouse)


def erase_messages(home: Home, removed: Collection[str]) -> None:
    """In the run log, from which each publication takes its `audit.runs`."""
    note = f"{ERASED} Removed: {', '.join(sorted(removed))}."
    for run in read_runs(home):
        if run.message:
            save_run(home, replace(run, message=note))


def _erase_published_messages(connection: duckdb.DuckDBPyConnection) -> None:
    """The last run, which built the warehouse, read only the files that it lists."""
    connection.execute(
        """update warehouse.audit.runs set message = ?
        where message is not null and run_id < (select max(run_id) from warehouse.audit.runs)""",
        [ERASED],
    )


def forget_removed_files(connection: duckdb.DuckDBPyConnection, home: Home) -> None:
    """If the new `warehouse` lacks a restricted file of the `old`, give it the public past."""
    try:
        removed = connection.sql(
            """from old.audit.source_files
            anti join (from warehouse.audit.source_files where is_read) using (file)
            where is_restricted"""
        ).fetchall()
    except (duckdb.CatalogException, duckdb.BinderException):  # no old one, or one that had none
        return
    if not removed:
        return
    _erase_published_messages(connection)
    connection.execute("delete from warehouse.audit.changes")
    with suppress(duckdb.Error):  # without a public edition, no record is known to be clean
        connection.execute(f"attach {literal(str(home.public.warehouse))} as public (read_only)")
        # Each of its runs began within one of the home's.
        connection.execute(
            """insert into warehouse.audit.changes by name
            select changes.* replace (runs.run_id as run_id) from public.audit.changes
            asof join warehouse.audit.runs on changes.run_id >= runs.run_id order by all"""
        )
