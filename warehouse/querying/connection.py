"""Opening the published warehouse for reading."""

from pathlib import Path

import duckdb

from warehouse.errors import PensionsError


def open_published(database: Path) -> duckdb.DuckDBPyConnection:
    """Read the file that is at this path now. Marts and audit tables need no schema prefix."""
    if not database.is_file():
        raise PensionsError(
            f"There is no warehouse at {database}.\n"
            "Build one with `pensions refresh` or `pensions demo`, or name its folder with --home."
        )
    # Opened by path, the file would be shared with this process's older connections, which
    # still hold the publication before a swap. Attaching it opens it afresh.
    connection = duckdb.connect(config={"autoinstall_known_extensions": False})
    try:
        connection.execute(f"attach {literal(str(database))} as warehouse (read_only)")
        connection.execute("use warehouse; detach memory")
        connection.execute("set search_path = 'main,marts,audit'")
    except duckdb.Error as error:
        connection.close()
        raise PensionsError(
            f"{database} cannot be read: {error}\n"
            "If another program has it open for writing, close it there or make it read-only."
        ) from None
    return connection


def is_synthetic(connection: duckdb.DuckDBPyConnection) -> bool:
    return bool(connection.sql("select 1 from marts.funds where is_synthetic limit 1").fetchall())


def literal(text: str) -> str:
    """Text as an SQL string, for statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
