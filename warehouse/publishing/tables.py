"""Filling the new `warehouse`: our tables from `built`, and whatever users made from `old`."""

from itertools import groupby
from pathlib import Path

import duckdb

from warehouse.errors import PensionsError
from warehouse.querying.connection import identifier, literal


def attach_draft(connection: duckdb.DuckDBPyConnection, draft: Path) -> None:
    """A new file as `warehouse`. Older BI drivers read no later format."""
    draft.unlink(missing_ok=True)
    connection.execute(f"attach {literal(str(draft))} as warehouse (storage_version 'v1.4.0')")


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
    ours, coming = our_tables(connection, "old"), our_tables(connection, "built")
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
            try:
                _copy_rows(connection, schema, name)
            except duckdb.Error as error:
                raise PensionsError(
                    f"Your table {schema}.{name} cannot be carried over: {error}\n"
                    "Mend it or move it to another file, and refresh again."
                ) from error


def our_tables(connection: duckdb.DuckDBPyConnection, database: str) -> set[tuple[str, str]]:
    query = f"select distinct table_schema, table_name from {database}.audit.data_dictionary"
    try:
        return set(connection.sql(query).fetchall())
    except duckdb.Error:  # it is absent, or damaged
        return set()


def _copy_rows(connection: duckdb.DuckDBPyConnection, schema: str, name: str) -> None:
    stored = connection.execute(
        """select column_name from duckdb_columns()
        where (database_name, schema_name, table_name) = ('old', ?, ?) and not is_generated""",
        [schema, name],
    ).fetchall()
    table = f"{identifier(schema)}.{identifier(name)}"
    columns = ", ".join(identifier(column) for (column,) in stored)
    insert = f"insert into warehouse.{table} ({columns}) select {columns} from old.{table}"
    own_keys = connection.execute(
        """select constraint_column_names, referenced_column_names from duckdb_constraints()
        where (database_name, schema_name, table_name) = ('old', ?, ?)
            and lower(referenced_table) = lower(table_name)""",
        [schema, name],
    ).fetchall()
    if own_keys:
        _copy_parents_first(connection, table, insert, own_keys)
    else:
        connection.execute(insert)


def _copy_parents_first(
    connection: duckdb.DuckDBPyConnection, table: str, insert: str, keys: list[tuple[list, list]]
) -> None:
    """DuckDB checks a table's key to itself against the rows of earlier statements only."""
    orphans = []
    for children, parents in keys:
        pairs = list(zip(map(identifier, children), map(identifier, parents), strict=True))
        is_set = " and ".join(f"child.{own} is not null" for own, _ in pairs)
        matches = " and ".join(f"child.{own} = parent.{other}" for own, other in pairs)
        orphans.append(f"{is_set} and not exists (from warehouse.{table} parent where {matches})")
    connection.execute(f"create or replace temp table waiting as select rowid id from old.{table}")
    while connection.execute(
        f"""create or replace temp table ready as select rowid as id from old.{table} as child
        where rowid in (from temp.waiting) and not ({" or ".join(orphans)});
        {insert} where rowid in (from temp.ready);
        delete from temp.waiting where id in (from temp.ready)"""
    ).fetchall() != [(0,)]:
        pass
    connection.execute(f"{insert} where rowid in (from temp.waiting)")  # a circle fails here
