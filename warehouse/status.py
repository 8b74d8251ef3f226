"""The health of a home: its last runs, the age of each source, and what was set aside."""

import textwrap
from datetime import UTC, datetime, timedelta

from duckdb import DuckDBPyConnection

from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.querying.connection import is_synthetic, open_published
from warehouse.runs import GOOD, Run, read_runs
from warehouse.settings import load_settings
from warehouse.summary import SYNTHETIC_NOTICE, describe_funds, describe_issues

RUNS_SHOWN = 5

_LAST_DATES = """
select source, max(date) from marts.market_series group by source
union all
select split_part(source_file, '/', 1), max(fiscal_year_end) from marts.fund_years
where contains(source_file, '/') group by 1 order by 1
"""


def describe_status(home: Home) -> tuple[str, list[str]]:
    """The status as text, and the problems that make the home unhealthy."""
    runs = read_runs(home)
    lines = [f"Home: {home.root}", "", "Last runs (UTC):" if runs else "No refresh has run yet."]
    for run in reversed(runs[-RUNS_SHOWN:]):
        lines.append(f"  {run.started_at}  {run.command:<8} {run.status}")
        if run.message:
            lines.append(textwrap.indent(run.message, " " * 6))
    ended = [run for run in runs if run.status != "running"]
    problems = []
    if ended and ended[-1].status not in GOOD:
        problems.append(f"The last run's status is: {ended[-1].status}.")
    refreshes = [run for run in ended if run.command == "refresh"]
    for source in refreshes[-1].stale_sources if refreshes else []:
        problems.append(f"The source {source['source']} is stale.")
    try:
        with open_published(home.warehouse) as connection:
            lines += ["", *_contents(connection, refreshes[-1] if refreshes else None)]
        problems += _overdue(ended, load_settings(home).guard.stale_after_hours)
    except PensionsError as error:
        problems.append(str(error))
    return "\n".join(lines), problems


def _contents(connection: DuckDBPyConnection, last: Run | None) -> list[str]:
    today = datetime.now(UTC).date()
    downloads = {source["source"]: source for source in (last.downloads if last else [])}
    last_dates = dict(connection.sql(_LAST_DATES).fetchall())
    lines = [SYNTHETIC_NOTICE] if is_synthetic(connection) else []
    lines += [describe_funds(connection), describe_issues(connection), "", "Sources:"]
    for source in sorted({*last_dates, *downloads}):
        day, download = last_dates.get(source), downloads.get(source)
        line = f"  {source:<10}" + (
            f"data to {day} ({(today - day).days:,} days old)" if day else "no data"
        )
        if download:
            line += f"; download {download['status']}"
            line += f", last good on {download['last_success']}" * bool(download["last_success"])
        lines.append(line)
    return lines


def _overdue(runs: list[Run], hours: float) -> list[str]:
    good = [run.started_at for run in runs if run.status in GOOD]
    if not good:
        return []
    age = datetime.now(UTC) - datetime.fromisoformat(good[-1]).replace(tzinfo=UTC)
    if age <= timedelta(hours=hours):
        return []
    return [
        f"The warehouse is stale: the last good run was {age / timedelta(hours=1):.0f} hours ago."
    ]
