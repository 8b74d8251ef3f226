"""The outside world: settings, files, downloads, the database and publishing."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from warehouse.home import Home

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


def connect(home: Home | str | Path | None = None) -> "DuckDBPyConnection":
    """A read-only connection to the newest publication, which it keeps through later refreshes.

    The home is `PENSIONS_HOME`, or the current folder, unless it is given.
    """
    from warehouse.querying.connection import open_published  # DuckDB is slow to import

    if not isinstance(home, Home):
        home = Home(Path(home or os.environ.get("PENSIONS_HOME", ".")).expanduser())
    return open_published(home.warehouse)
