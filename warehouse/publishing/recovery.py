"""Mending a damaged warehouse before anything is compared with it or carried over from it."""

from pathlib import Path

import duckdb

from warehouse.build_database import connect
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.integrity import is_blank, is_damaged
from warehouse.publishing.swap import finish_interrupted_swap, link_or_copy, move_if_present, wal_of
from warehouse.publishing.tables import attach_draft, copy_our_tables, copy_users_objects
from warehouse.querying.connection import literal
from warehouse.replacing import copy_file, place_of, replace_file
from warehouse.runs import Run


def recover(home: Home, run: Run) -> bool:
    """Put the last good publication in the place of a damaged one, which is kept. Says if so."""
    finish_interrupted_swap(home)
    if home.last_good.exists() and is_blank(home.warehouse):
        place_of(home.warehouse).unlink()
    if home.warehouse.exists() and not is_damaged(home.warehouse):
        return False
    kept = home.state / f"unreadable-{run.run_id}-{home.warehouse.name}"
    log = wal_of(home.warehouse)
    had_log = log.exists()
    move_if_present(log, wal_of(kept))
    if not home.warehouse.exists() or not is_damaged(home.warehouse):
        if had_log:
            run.alert(f"{log.name} could not be read, and was moved to {wal_of(kept)}.")
        _put_back_if_gone(home, run)
        return False

    link_or_copy(home.warehouse, kept, scratch=home.build / kept.name)
    copies = (home.last_good, home.previous)
    good = next((file for file in copies if file.exists() and not is_damaged(file)), None)
    draft = home.build / "recovered.duckdb"
    if _salvage(draft, users_from=kept, ours_from=good):
        users = "Your own tables were whole, and are as you left them."
    elif good:
        copy_file(good, draft)
        users = "Your own tables are as they were in that copy, without any later change."
    else:
        _salvage(draft, users_from=None, ours_from=None)
        users = "Any tables of your own are only in the damaged file."
    replace_file(draft, home.warehouse)
    ours = "The last good copy was put back." if good else "There is no good copy to put back."
    run.alert(f"{home.warehouse.name} was damaged, and is kept as {kept}. {ours} {users}")
    return True


def _put_back_if_gone(home: Home, run: Run) -> None:
    """Else the next publication would be unguarded, and end the last copy of users' tables."""
    if not home.warehouse.exists() and home.last_good.exists() and not is_damaged(home.last_good):
        draft = home.build / "recovered.duckdb"
        copy_file(home.last_good, draft)
        replace_file(draft, home.warehouse)
        run.warn(
            f"{home.warehouse.name} was gone, so its last good copy was put back. "
            f"To start afresh, remove {home.last_good} too."
        )


def _salvage(draft: Path, *, users_from: Path | None, ours_from: Path | None) -> bool:
    """Join what is sound in two files. False if the users' tables cannot be read whole."""
    try:
        with connect() as connection:
            attach_draft(connection, draft)
            if ours_from:
                connection.execute(f"attach {literal(str(ours_from))} as built (read_only)")
            if users_from:
                connection.execute(f"attach {literal(str(users_from))} as old (read_only)")
                copy_users_objects(connection)
            if ours_from:
                copy_our_tables(connection)
    except (duckdb.Error, PensionsError):
        for file in (draft, wal_of(draft)):
            file.unlink(missing_ok=True)
        return False
    return True
