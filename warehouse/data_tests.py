"""What a failed dbt test tells the user."""

from pathlib import Path
from typing import Any

from warehouse.build_database import connect

ROWS_SHOWN = 3


def explain_failure(test: Any, failure_count: int, database: Path) -> str:
    """The table, and the first rows that break the test, each with its key and its fault."""
    table = test.attached_node.rpartition(".")[2]
    with connect(database) as connection:
        failures = connection.sql(f"from ({test.compiled_code}) order by all limit {ROWS_SHOWN}")
        columns, rows = failures.columns, failures.fetchall()
    if test.test_metadata.name == "grain":
        lines = [f"{key}: {fault}." for key, fault in rows]
    else:
        rule = test.test_metadata.kwargs.get("condition", test.name)
        keys = (", ".join(map("{} {}".format, columns, row)) for row in rows)
        lines = [f"{key}: it breaks the rule {rule}." for key in keys]
    count = "1 impossible row" if failure_count == 1 else f"{failure_count:,} impossible rows"
    return "\n  ".join([f"The table {table} has {count}, so nothing was published.", *lines])
