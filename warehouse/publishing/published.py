"""The warehouse that is about to be replaced, attached as `old`."""

import duckdb

from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.integrity import is_in_use
from warehouse.querying.connection import identifier, literal

FILES_NAMED = 5

# Tables that tell of runs differ on every night.
_FIGURES = """
select table_schema, table_name, list([column_name, lower(data_type)] order by position)
from {}.audit.data_dictionary where table_schema != 'audit'
group by all having not bool_or(column_name = 'run_id') order by all
"""
# A file that was only renamed has not vanished.
_VANISHED = """
select file from old.audit.source_files as before
where is_read and not exists (
    from warehouse.audit.source_files as after
    where after.file = before.file or after.sha256 = before.sha256
) order by file
"""


def attach_published(connection: duckdb.DuckDBPyConnection, home: Home) -> bool:
    """Attach it read-only, if there is one."""
    if not home.warehouse.exists():
        return False
    try:
        connection.execute(f"attach {literal(str(home.warehouse))} as old (read_only)")
    except duckdb.Error as error:
        if is_in_use(error):
            raise PensionsError(
                f"Another program has {home.warehouse} open for writing, so it was not replaced.\n"
                "Close it there, or make that connection read-only, and refresh again."
            ) from None
        raise
    return True


def has_same_figures(connection: duckdb.DuckDBPyConnection) -> bool:
    """Whether the new `warehouse` repeats the old one, but for the last digits of its sums."""
    tables = connection.sql(_FIGURES.format("warehouse")).fetchall()
    if tables != connection.sql(_FIGURES.format("old")).fetchall():
        return False
    for schema, name, columns in tables:
        row = ", ".join(
            f"try_cast(round({identifier(column)}, 9) as float)"
            if kind == "double"
            else identifier(column)
            for column, kind in columns
        )
        table = f"{identifier(schema)}.{identifier(name)}"
        before, after = (
            connection.sql(f"select sum(hash({row})) from {database}.{table}").fetchall()
            for database in ("old", "warehouse")
        )
        if before != after:
            return False
    return True


def describe_vanished(connection: duckdb.DuckDBPyConnection) -> str | None:
    """The inputs that the old warehouse was built from, and the new one lacks."""
    files = [file for (file,) in connection.sql(_VANISHED).fetchall()]
    if not files:
        return None
    rest = f" and {len(files) - FILES_NAMED} more" * (len(files) > FILES_NAMED)
    return (
        f"Inputs have vanished since the last publication: {', '.join(files[:FILES_NAMED])}{rest}. "
        "The warehouse was built without them. If that is a mistake, put them back and refresh."
    )
