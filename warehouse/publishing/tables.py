"""Filling the new `warehouse`: our tables from `built`, and whatever users made from `old`."""

from itertools import groupby

import duckdb

from warehouse.errors import PensionsError
from warehouse.querying.connection import identifier, literal


def copy_our_tables(connection: duckdb.DuckDBPyConnection) -> None:
    """Copy each table of the data dictionary in the order of its key, with its comments."""
    columns = connection.sql(
        """select table_schema, table_name, table_description, column_name, description, is_key
        from built.audit.data_dictionary order by table_schema, table_name, position"""
    ).fetchall()
    statements = []
    for (schema, name, description), group in groupby(columns, key=lambda row: row[:3]):
        rows, table = list(group), f"{identifier(schema)}.{identifier(name)}"
        names = ", ".join(identifier(row[3]) for row in rows)
        key = ", ".join(identifier(row[3]) for row in rows if row[5])
        statements += [
            f"create schema if not exists warehouse.{identifier(schema)}",
            f"create table warehouse.{table} as select {names} from built.{table} order by {key}",
            f"comment on table warehouse.{table} is {literal(description)}",
            *(
                f"comment on column warehouse.{table}.{identifier(row[3])} is {literal(row[4])}"
                for row in rows
            ),
        ]
    connection.execute(";\n".join(["begin", *statements, "commit"]))


def copy_users_objects(connection: duckdb.DuckDBPyConnection) -> None:
    """Copy the tables, views, macros, sequences and types that are not ours."""
    ours, coming = _our_tables(connection, "old"), _our_tables(connection, "built")
    relations = connection.sql(
        """select schema_name, table_name, 'table', table_oid as oid
        from duckdb_tables() where database_name = 'old'
        union all select schema_name, view_name, 'view', view_oid
        from duckdb_views() where database_name = 'old' order by oid"""
    ).fetchall()
    # Without its dictionary, the old warehouse is taken to hold the tables that the new one does.
    ours = ours or coming
    connection.execute("copy from database old to warehouse (schema)")
    for schema, name, kind, _ in relations:
        table = f"{identifier(schema)}.{identifier(name)}"
        if (schema, name) in ours:
            connection.execute(f"drop {kind} warehouse.{table}")
        elif (schema.lower(), name.lower()) in coming:
            raise PensionsError(
                f"Your {kind} {schema}.{name} has the name of a new table of the warehouse.\n"
                "Rename it, and refresh again."
            )
        elif kind == "table":
            _copy_rows(connection, schema, name)


def _our_tables(connection: duckdb.DuckDBPyConnection, database: str) -> set[tuple[str, str]]:
    query = f"select distinct table_schema, table_name from {database}.audit.data_dictionary"
    try:
        return set(connection.sql(query).fetchall())
    except duckdb.CatalogException:
        return set()


def _copy_rows(connection: duckdb.DuckDBPyConnection, schema: str, name: str) -> None:
    stored = connection.execute(
        """select column_name from duckdb_columns()
        where (database_name, schema_name, table_name) = ('old', ?, ?) and not is_generated""",
        [schema, name],
    ).fetchall()
    table = f"{identifier(schema)}.{identifier(name)}"
    columns = ", ".join(identifier(column) for (column,) in stored)
    connection.execute(
        f"insert into warehouse.{table} ({columns}) select {columns} from old.{table}"
    )
