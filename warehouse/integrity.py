"""Reading every block of a warehouse. DuckDB checks a block only when a query needs it."""

import re
from pathlib import Path

import duckdb

from warehouse.querying.connection import identifier, literal

_IN_USE = re.compile(r"set lock|conflicting lock|another process|already open|file handle", re.I)
# A user's generated column can fail in a sound file.
_STORED_COLUMNS = """
select schema_name, table_name, list(column_name) from duckdb_columns()
where not is_generated and database_name = 'checked'
    and table_oid in (select table_oid from duckdb_tables())
group by all
"""
_OBJECTS = """
from (
    select database_name from duckdb_tables() union all select database_name from duckdb_views()
) where database_name = 'checked'
"""


def is_in_use(error: duckdb.Error) -> bool:
    return bool(_IN_USE.search(str(error)))


def is_blank(database: Path) -> bool:
    """Whether it has no table or view, as when a client opened a missing file and so made it."""
    try:
        with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
            connection.execute(f"attach {literal(str(database))} as checked (read_only)")
            return not connection.sql(_OBJECTS).fetchall()
    except duckdb.Error:
        return False


def is_damaged(database: Path) -> bool:
    """A file that is locked, or that we may not read, is not thereby damaged."""
    database.open("rb").close()
    try:
        with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
            connection.execute(f"attach {literal(str(database))} as checked (read_only)")
            for schema, name, columns in connection.sql(_STORED_COLUMNS).fetchall():
                table = f"checked.{identifier(schema)}.{identifier(name)}"
                row = ", ".join(map(identifier, columns))
                connection.sql(f"select bit_xor(hash({row})) from {table}").fetchall()
    except (duckdb.OutOfMemoryException, duckdb.InterruptException):
        raise
    except duckdb.Error as error:
        return not is_in_use(error)
    return False
