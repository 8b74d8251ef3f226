"""Opening the warehouse that is about to be replaced, in whatever state it was left."""

import re

import duckdb

from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.publishing.swap import wal_of
from warehouse.querying.connection import literal
from warehouse.runs import Run

_IN_USE = re.compile(r"set lock|conflicting lock|another process|already open|file handle", re.I)


def attach_published(connection: duckdb.DuckDBPyConnection, home: Home, run: Run) -> bool:
    """Attach it read-only as `old`, if there is one. What cannot be read is moved aside."""
    for suspect in (wal_of(home.warehouse), home.warehouse):
        if home.warehouse.exists() and _attach(connection, home):
            return True
        if suspect.exists():
            kept = home.state / f"unreadable-{run.run_id}-{suspect.name}"
            suspect.replace(kept)
            run.warn(f"{suspect.name} could not be read, and was moved to {kept}.")
    return False


def _attach(connection: duckdb.DuckDBPyConnection, home: Home) -> bool:
    home.warehouse.open("rb").close()  # a file that we may not read is not thereby damaged
    try:
        connection.execute(f"attach {literal(str(home.warehouse))} as old (read_only)")
    except duckdb.Error as error:
        if _IN_USE.search(str(error)):
            raise PensionsError(
                f"Another program has {home.warehouse} open for writing, so it was not replaced.\n"
                "Close it there, or make that connection read-only, and refresh again."
            ) from None
        if isinstance(error, duckdb.OutOfMemoryException | duckdb.InterruptException):
            raise
        return False
    return True
