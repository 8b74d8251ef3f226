"""Queries, ready or the user's own, and their parameters.

A file's first comment line is its question. A comment `-- $year = 2021: what it means` describes
a parameter and gives its default: with nothing after `=` that is null, and with no `=` there is
none. A `$plan` that is described in this way may be given by name, and is bound as its id; a
`$state`, as its code. For a `$name`, the variable `plans_named` holds the plans that it could mean.
"""

import difflib
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import duckdb

from pyengine.us_states import state_code
from warehouse.bundle import READY_QUERIES
from warehouse.errors import PensionsError
from warehouse.querying.connection import literal
from warehouse.querying.plans import find_plan, find_plans

_PARAMETER = re.compile(r"^-- \$(\w+)( =)? ?(.*?): (.+)$", re.MULTILINE)


@dataclass(frozen=True)
class Query:
    sql: str

    @property
    def question(self) -> str:
        return self.sql.partition("\n")[0].removeprefix("-- ")

    @property
    def meanings(self) -> dict[str, str]:
        return {name: meaning for name, _, _, meaning in _PARAMETER.findall(self.sql)}

    @property
    def defaults(self) -> dict[str, str | None]:
        found = _PARAMETER.findall(self.sql)
        return {name: default or None for name, has_default, default, _ in found if has_default}


def ready_queries() -> dict[str, Query]:
    return {path.stem: _read(path) for path in sorted(READY_QUERIES.glob("*.sql"))}


def listing() -> str:
    """Each ready query with its parameters, the optional ones in brackets, and its question."""
    lines = []
    for name, query in ready_queries().items():
        parameters = [
            f"[{key}={query.defaults[key] or '...'}]" if key in query.defaults else f"{key}=..."
            for key in query.meanings
        ]
        lines += [" ".join([name, *parameters]), f"    {query.question}"]
    return "\n".join(lines)


def find_query(text: str) -> Query:
    """The query that a user means by a ready query's name, a file's path or SQL itself."""
    word = text.strip()
    if re.fullmatch(r"[^\n]+\.sql", word) and not re.match(r"(select|from|with)\s", word, re.I):
        return _read(Path(word))
    if not re.fullmatch(r"\w[\w-]*", word):
        return Query(text)
    ready = ready_queries()
    if word not in ready:
        hint = "".join(f" Did you mean {n}?" for n in difflib.get_close_matches(word, ready, n=1))
        raise PensionsError(f"No ready query is named {word}.{hint} See `pensions sql --list`.")
    return ready[word]


def parse_parameters(words: Iterable[str]) -> dict[str, str]:
    parameters = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals:
            raise PensionsError(
                f'"{word}" is not of the form NAME=VALUE. Put quotes around SQL, and around a '
                "value with spaces."
            )
        parameters[name] = value
    return parameters


def run_query(
    connection: duckdb.DuckDBPyConnection, query: Query, parameters: dict[str, str]
) -> duckdb.DuckDBPyRelation | None:
    """Run each statement, and return the last one's result if it has one.

    Parameters are bound as text, never pasted into the SQL.
    """
    statements = connection.extract_statements(query.sql)
    wanted = {name for statement in statements for name in statement.named_parameters}
    values = query.defaults | parameters
    if unknown := sorted(parameters.keys() - wanted):
        takes = ", ".join(sorted(wanted)) or "none"
        raise PensionsError(f"The query has no parameter {unknown[0]}. It takes {takes}.")
    if missing := sorted(wanted - values.keys()):
        meaning = query.meanings.get(missing[0], f"the value of ${missing[0]}")
        raise PensionsError(f"The query needs {missing[0]}=..., which is {meaning}.")
    if "plan" in query.meanings and (plan := values.get("plan")) is not None:
        values["plan"] = find_plan(connection, plan)
    if "two-letter code" in query.meanings.get("state", "") and (state := values.get("state")):
        values["state"] = state if len(state) == 2 else state_code(state) or state
    if "plans_named" in query.sql and (name := values.get("name")) is not None:
        # A single letter is no word, and only the query's own search can use it.
        named = json.dumps(find_plans(connection, name) if len(name) > 1 else [])
        connection.execute(f"set variable plans_named = {literal(named)}::json::varchar[]")

    result = None
    for statement in statements:
        bound = {name: values[name] for name in statement.named_parameters}
        result = connection.sql(statement.query, params=bound or None)
        if statement.type != duckdb.StatementType.SELECT and _only_reports_success(result):
            result = None
    return result


def _only_reports_success(result: duckdb.DuckDBPyRelation | None) -> bool:
    return result is not None and result.columns == ["Success"]


def _read(path: Path) -> Query:
    try:
        return Query(path.read_text(encoding="utf-8-sig"))
    except (OSError, UnicodeError) as error:
        raise PensionsError(f"{path} cannot be read as UTF-8 text: {error}") from None
