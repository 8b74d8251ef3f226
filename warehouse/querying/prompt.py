"""The interactive prompt of `pensions sql`."""

import shlex
import sys
from contextlib import suppress
from functools import partial

import duckdb

from warehouse.errors import PensionsError
from warehouse.querying.formats import write_table
from warehouse.querying.interruption import run_interruptibly
from warehouse.querying.queries import (
    Query,
    find_query,
    listing,
    parse_parameters,
    ready_queries,
    run_query,
)

HELP = """\
End SQL with a semicolon, or type a ready query's name and parameters. Tab completes names.
  .queries   the ready queries       .columns TABLE   what its columns mean
  .tables    the tables              .help  .quit"""

_TABLES = """
    select distinct table_schema, table_name, split_part(table_description, '. ', 1) as grain
    from audit.data_dictionary order by table_schema desc, table_name"""
_COLUMNS = """
    select column_name, data_type, description from audit.data_dictionary
    where $name in (table_name, table_schema || '.' || table_name) order by position"""
_NAMES = "select table_name from duckdb_tables() union select column_name from duckdb_columns()"


def run_prompt(connection: duckdb.DuckDBPyConnection) -> None:
    _complete([*ready_queries(), *(name for (name,) in connection.sql(_NAMES).fetchall())])
    print(HELP)
    while True:
        try:
            entry = _read_entry()
            if entry.rstrip(";") in {".quit", ".exit", "quit", "exit", r"\q"}:
                return
            run_interruptibly(connection, partial(_answer, connection, entry))
        except EOFError:
            print()
            return
        except KeyboardInterrupt:
            print()
        except (duckdb.Error, PensionsError) as error:
            print(error, file=sys.stderr)


def _read_entry() -> str:
    """One line if it is a command or a ready query; else lines up to the SQL's end."""
    entry = input("pensions> ").strip()
    if not entry or entry in {"quit", "exit", r"\q"} or _is_command(entry):
        return entry
    while not _is_complete(entry):
        entry += "\n" + input("     ...> ")
    return entry


def _is_command(entry: str) -> bool:
    return entry.startswith(".") or entry.split()[0].rstrip(";") in ready_queries()


def _is_complete(sql: str) -> bool:
    """Whether the last token is a semicolon, which one inside a string or comment is not."""
    tokens = [start for start, kind in duckdb.tokenize(sql) if kind != duckdb.token_type.comment]
    return bool(tokens) and sql.encode()[tokens[-1] :].startswith(b";")


def _answer(connection: duckdb.DuckDBPyConnection, entry: str) -> None:
    result = None
    match _words(entry) if entry and _is_command(entry) else None:
        case None:
            result = run_query(connection, Query(entry), {})
        case [".queries"]:
            print(listing())
        case [".tables"]:
            result = connection.sql(_TABLES)
        case [".columns", name]:
            result = connection.sql(_COLUMNS, params={"name": name})
        case [name, *words] if not name.startswith("."):
            result = run_query(connection, find_query(name), parse_parameters(words))
        case _:
            print(HELP)
    if result is not None:
        write_table(result, sys.stdout)


def _words(entry: str) -> list[str]:
    try:
        return shlex.split(entry.rstrip(";"))
    except ValueError as error:
        raise PensionsError(f"{error}. Put double quotes around a value with a ' in it.") from None


def _complete(names: list[str]) -> None:
    """Turn on history and Tab, where Python has readline (Windows has not)."""
    with suppress(ImportError):
        import readline

        readline.set_completer(
            lambda start, index: [*(name for name in names if name.startswith(start)), None][index]
        )
        readline.set_completer_delims(" \n.,()=")
        is_libedit = "libedit" in (readline.__doc__ or "")
        readline.parse_and_bind("bind ^I rl_complete" if is_libedit else "tab: complete")
