"""The health of a home: its last runs, the age of each source, and what was set aside."""

import textwrap
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import duckdb
from cronsim import CronSim, CronSimError

from warehouse.errors import PensionsError
from warehouse.freshness import Age, explain, source_ages
from warehouse.home import Home
from warehouse.integrity import is_damaged
from warehouse.querying.connection import is_synthetic, open_published
from warehouse.runs import GOOD, Run, read_runs
from warehouse.settings import Settings, load_settings
from warehouse.summary import SYNTHETIC_NOTICE, describe_funds, describe_issues

RUNS_SHOWN = 5
HOUR = timedelta(hours=1)
GRACE = 2 * HOUR  # for a late start, a slow run and a change of the clocks


def describe_status(home: Home, now: datetime | None = None) -> tuple[str, list[str]]:
    """The status as text, and the problems that make the home unhealthy."""
    now, runs = now or datetime.now(UTC), read_runs(home)
    lines = [f"Home: {home.root}", "", "Last runs (UTC):" if runs else "No run is on record."]
    for run in reversed(runs[-RUNS_SHOWN:]):
        lines.append(f"  {run.started_at}  {run.command:<8} {run.status}")
        if run.message:
            lines.append(textwrap.indent(run.message, " " * 6))
    ended = [run for run in runs if run.status != "running"]
    refreshes = [run for run in ended if run.command == "refresh"]
    last = refreshes[-1] if refreshes else Run("", "refresh", "")
    problems = []
    if ended and ended[-1].status not in GOOD:
        problems.append(f"The last run's status is: {ended[-1].status}.")
    problems += [f"The source {source.get('source')} is stale." for source in last.stale_sources]
    try:
        settings = load_settings(home)
    except PensionsError as error:
        settings = Settings()
        problems.append(str(error))
    try:
        if home.warehouse.is_file() and is_damaged(home.warehouse):
            raise PensionsError(
                f"{home.warehouse} is damaged.\n"
                "`pensions refresh` sets it aside, puts back the last good copy, and builds anew."
            )
        with open_published(home.warehouse) as connection:
            ages, synthetic = (
                source_ages(connection, settings, now.date()),
                is_synthetic(connection),
            )
            lines += ["", *[SYNTHETIC_NOTICE] * synthetic]
            lines += [describe_funds(connection), describe_issues(connection), "", "Sources:"]
        lines += _sources(ages, last)
        problems += _overdue(refreshes, settings, now)
        problems += [explain(age, settings) for age in ages if age.is_stale and not synthetic]
    except PensionsError as error:
        problems.append(str(error))
    except (duckdb.Error, OSError) as error:
        problems.append(f"{home.warehouse} cannot be read: {str(error).splitlines()[0]}")
    return "\n".join(lines), problems


def _sources(ages: list[Age], last: Run) -> list[str]:
    downloads = {str(source.get("source")): source for source in last.downloads}
    by_source, lines = {age.source: age for age in ages}, []
    for source in sorted({*by_source, *downloads}):
        age, download = by_source.get(source), downloads.get(source)
        line = f"  {source:<13} " + (
            f"data to {age.newest} ({age.days:,} days old)" if age else "no dated values"
        )
        if download:
            line += f"; download {download.get('status')}"
            line += f", last good on {day}" if (day := download.get("last_success")) else ""
        lines.append(line)
    return lines


def _overdue(refreshes: list[Run], settings: Settings, now: datetime) -> list[str]:
    good = [run.started_at for run in refreshes if run.status in GOOD]
    if not good:
        return ["No good refresh is on record, so the warehouse's age is unknown. Refresh it."]
    started = datetime.fromisoformat(good[-1]).replace(tzinfo=UTC)
    if started > now + GRACE:
        return [
            f"The last good refresh is dated {good[-1]} UTC, which is still to come. "
            "Check this machine's clock, and refresh."
        ]
    hours = settings.guard.stale_after_hours
    if (now - started) / HOUR <= (hours or (_interval(settings, started) + GRACE) / HOUR):
        return []
    return [
        f"The warehouse is stale: the last good refresh was {(now - started) / HOUR:.0f} hours "
        "ago, so one was missed. Check that cron or `pensions serve` is running."
    ]


def _interval(settings: Settings, moment: datetime) -> timedelta:
    """The time between the scheduled runs on either side. Plain cron may keep another hour."""
    schedule = settings.schedule
    local = moment.astimezone(UTC if schedule.timezone == "UTC" else ZoneInfo(schedule.timezone))
    local += timedelta(seconds=1)
    try:
        return next(CronSim(schedule.cron, local)) - next(
            CronSim(schedule.cron, local, reverse=True)
        )
    except (CronSimError, StopIteration):
        return 24 * HOUR
