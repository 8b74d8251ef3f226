"""Bringing PostgreSQL's tables to the marts' shape, and touching no table that is not ours."""

from psycopg import Connection, sql

from warehouse.errors import PensionsError
from warehouse.exports.marts import Mart
from warehouse.querying.connection import identifier

SIGNATURE = "Published by Pension Warehouse."
RETIRED = "No longer published."
_LOADED_AS = "Loaded as marts."

# DuckDB's types that PostgreSQL's catalogue spells otherwise.
_TYPES = {
    "varchar": "text",
    "double": "double precision",
    "timestamp": "timestamp without time zone",
}

_TABLES = """
    select relname, coalesce(obj_description(oid, 'pg_class'), ''), (
        select min(conrelid::regclass::text) from pg_constraint where confrelid = pg_class.oid
    )
    from pg_class where relnamespace = 'marts'::regnamespace and relkind in ('r', 'p', 'v', 'm')"""
_COLUMNS = """
    select attname, format_type(atttypid, atttypmod) from pg_attribute
    where attrelid = %s::regclass and attnum > 0 and not attisdropped"""
_UNDESCRIBED = """
    select attname from pg_attribute
    where attrelid = %s::regclass and attnum > 0 and not attisdropped and attgenerated = ''
        and col_description(attrelid, attnum) is null"""
_KEY = """
    select conname, array(
        select attname::text from pg_attribute where attrelid = conrelid and attnum = any(conkey)
    )
    from pg_constraint where conrelid = %s::regclass and contype = 'p'"""


def empty_tables(target: Connection, marts: list[Mart]) -> None:
    """Delete the rows of every table that an earlier load made, under the name that it has now.

    A comment follows its table through a renaming, so ours names the table. An older release's
    did not, and counts only on a table with a mart's name.
    """
    # `if not exists` would still need the right to create schemas.
    if target.execute("select to_regnamespace('marts')").fetchone() == (None,):
        target.execute("create schema marts")
    marts_by_name = {mart.name: mart for mart in marts}
    for name, comment, referrer in target.execute(_TABLES).fetchall():
        table = f"marts.{identifier(name)}"
        is_unnamed = SIGNATURE in comment and _LOADED_AS not in comment
        if _signature(name) not in comment and not (is_unnamed and name in marts_by_name):
            if name in marts_by_name:
                raise PensionsError(
                    f"PostgreSQL already has a marts.{name}, and its comment lacks "
                    f'"{_signature(name)}"\n'
                    "Nothing was changed. Rename that table, or publish to another database."
                )
            continue
        if referrer:
            raise PensionsError(
                f"{referrer} has a foreign key to marts.{name}, whose rows each load replaces.\n"
                "Nothing was changed. Drop that constraint."
            )
        _refuse_added_values(target, table, marts_by_name.get(name))
        target.execute(f"delete from only {table}")
        if name not in marts_by_name:
            _comment(target, f"table {table}", f"{RETIRED} {_signature(name)}")


def _signature(name: str) -> str:
    return f"{SIGNATURE} {_LOADED_AS}{name}."


def _refuse_added_values(target: Connection, table: str, mart: Mart | None) -> None:
    """Each column of ours has a comment, so one without is an analyst's."""
    ours = {column.name for column in mart.columns} if mart else set()
    for (name,) in target.execute(_UNDESCRIBED, [table]).fetchall():
        filled = f"select from only {table} where {identifier(name)} is not null limit 1"
        if name not in ours and target.execute(filled).fetchall():
            raise PensionsError(
                f"Someone has added the column {name} to {table}, whose rows each load replaces.\n"
                "Nothing was changed. Move its values to a table of their own, and drop it."
            )


def shape_table(target: Connection, mart: Mart) -> None:
    """Create or alter the table. A column that the mart has lost stays, empty, for views on it."""
    target.execute(f"create table if not exists {mart.table} ()")
    present: dict[str, str] = dict(target.execute(_COLUMNS, [mart.table]).fetchall())
    for column in mart.columns:
        name, wanted = identifier(column.name), _TYPES.get(column.data_type, column.data_type)
        found = present.pop(column.name, None)
        if found is None:
            target.execute(f"alter table {mart.table} add column {name} {wanted}")
        elif found != wanted:
            target.execute(f"alter table {mart.table} alter {name} type {wanted} using null")
        _comment(target, f"column {mart.table}.{name}", column.description)
    added = {name for (name,) in target.execute(_UNDESCRIBED, [mart.table])}
    for name in present.keys() - added:
        _comment(target, f"column {mart.table}.{identifier(name)}", RETIRED)
    _comment(target, f"table {mart.table}", f"{mart.description} {_signature(mart.name)}")
    _set_key(target, mart)


def _set_key(target: Connection, mart: Mart) -> None:
    constraint, key = target.execute(_KEY, [mart.table]).fetchone() or (None, [])
    if set(key) == set(mart.key):
        return
    changes = [f"drop constraint {identifier(constraint)}"] if constraint else []
    changes += [f"alter {identifier(name)} drop not null" for name in key]
    if mart.key:
        changes.append(f"add primary key ({', '.join(map(identifier, mart.key))})")
    for change in changes:
        target.execute(f"alter table {mart.table} {change}")


def _comment(target: Connection, subject: str, text: str) -> None:
    target.execute(sql.SQL("comment on {} is {}").format(sql.SQL(subject), text))
