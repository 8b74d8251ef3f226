"""Loading the marts into PostgreSQL, in one transaction.

Tables are altered and refilled in place, because dropping or swapping them would lose grants and
analysts' views. Rows go by DELETE: TRUNCATE would block readers, and show an empty table to those
whose snapshot is older.
"""

import re
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psycopg
from duckdb import DuckDBPyConnection
from psycopg.conninfo import conninfo_to_dict

from warehouse.errors import PensionsError
from warehouse.exports.marts import Mart
from warehouse.exports.postgres_tables import empty_tables, shape_table
from warehouse.querying.connection import literal

# Only a change of columns waits for readers, and new readers queue behind it while it does.
LOCK_TIMEOUT = "30s"


def load_postgres(source: DuckDBPyConnection, marts: list[Mart], url: str) -> str:
    """Load the marts, and return the database's name and host for a message."""
    options = {"connect_timeout": 15, **_parse(url), "client_encoding": "utf8"}
    try:
        with psycopg.connect(**options, autocommit=True) as target:
            with target.transaction():
                target.execute("select pg_advisory_xact_lock(hashtext('pension-warehouse'))")
                target.execute(f"set local lock_timeout = '{LOCK_TIMEOUT}'")
                empty_tables(target, marts)
                for mart in marts:
                    shape_table(target, mart)
                    _copy(source, target, mart)
            place = f'PostgreSQL database "{target.info.dbname}" on {target.info.host}'
            with suppress(psycopg.Error):  # the load stands, and autovacuum does this in time
                target.execute(f"vacuum analyze {', '.join(mart.table for mart in marts)}")
            return place
    except psycopg.Error as error:
        message = str(error).strip()
        if password := options.get("password"):
            message = message.replace(password, "***")
        raise PensionsError(f"PostgreSQL keeps its old data. The load failed: {message}") from None


def _parse(url: str) -> dict[str, Any]:
    """Refuse a doubtful address unseen: libpq would quote part of the password as the host."""
    if re.fullmatch(r"postgresql://([^@/]*@)?[^@]*", url):
        with suppress(psycopg.Error, UnicodeError):
            options = conninfo_to_dict(url)
            if re.fullmatch(r"[\d,]*", str(options.get("port", ""))):
                return options
    raise PensionsError(
        "The address is not of the form postgresql://user:password@host:port/database.\n"
        "In a password, write @ as %40, / as %2F and % as %25, or put it in PGPASSWORD."
    )


def _copy(source: DuckDBPyConnection, target: psycopg.Connection, mart: Mart) -> None:
    with TemporaryDirectory() as folder:
        file = Path(folder) / "rows.csv"
        # With every value quoted, only a null is bare, and no text can pass for the end of data.
        source.execute(
            f"copy (select {mart.column_list} from {mart.table}) to {literal(str(file))} "
            "(format csv, header false, force_quote *)"
        )
        statement = f"copy {mart.table} ({mart.column_list}) from stdin (format csv)"
        with file.open("rb") as rows, target.cursor().copy(statement) as copy:
            while block := rows.read(1 << 20):
                copy.write(block)
