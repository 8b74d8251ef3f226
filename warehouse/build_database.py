"""The database in which a refresh works. It is opened briefly, since dbt needs it in between."""

from pathlib import Path

import duckdb
import polars as pl

from pyengine.analysis import Tables
from warehouse.querying.connection import identifier


def connect(database: Path | str = ":memory:") -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(database, config={"autoinstall_known_extensions": False})
    connection.execute("set enable_progress_bar = false")
    return connection


def write_tables(database: Path, schema: str, tables: Tables) -> None:
    with connect(database) as connection:
        connection.execute(f"create schema if not exists {schema}")
        for name, table in tables.items():
            connection.register("frame", table)
            connection.execute(f"create or replace table {schema}.{identifier(name)} as from frame")


def read_mart(database: Path, name: str) -> pl.DataFrame:
    """A mart or an intermediate model, sorted so that no result depends on its storage."""
    with connect(database) as connection:
        connection.execute("set search_path = 'marts,intermediate'")
        return connection.sql(f"from {identifier(name)} order by all").pl()
