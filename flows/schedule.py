"""Refreshing on a schedule: a Prefect deployment, and the runner that starts its runs."""

import asyncio
import hashlib
import re
import signal
import socket
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import click
from prefect import Flow, flow
from prefect.runner import Runner
from prefect.schedules import Cron
from prefect.server.schemas.schedules import CronSchedule
from prefect.states import Completed, Failed, State

from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.operations_settings import ScheduleSettings


def next_run(schedule: ScheduleSettings, after: datetime) -> datetime:
    """When Prefect will next start a refresh. Refuses a cron by which it never would."""
    try:
        cron = CronSchedule(cron=schedule.cron, timezone=schedule.timezone)
        return asyncio.run(cron.get_dates(n=1, start=after))[0]
    except (ValueError, IndexError):
        raise PensionsError(
            f'pensions.toml: cron = "{schedule.cron}" under [schedule] names no time that comes.\n'
            "Its fields are minute (0-59), hour (0-23), day of the month (1-31), month (1-12) and "
            'day of the week (0-6). "0 2 * * *" is each night at two.'
        ) from None


def nightly_flow(home: Home, *, inputs: Path | None, offline: bool) -> Flow[Any, Any]:
    """The folders are not the flow's parameters, which anyone at Prefect's page may change."""

    @flow(name="pensions-nightly", flow_run_name=_run_name)
    def nightly(force: bool = False) -> State:
        """Refresh the warehouse. `force` rebuilds it even if nothing has changed."""
        from flows.refresh import refresh  # each run's process needs it, and the runner does not

        try:
            refresh(home, inputs=inputs, offline=offline, force=force)
        except PensionsError as error:
            click.echo(f"Error: {error}", err=True)
            return Failed(message=str(error))
        return Completed()

    return nightly


def serve(nightly: Flow[Any, Any], schedule: ScheduleSettings, home: Home) -> None:
    """Start each run in a process of its own, one at a time, until SIGINT or SIGTERM."""
    runner = Runner(name="pensions", limit=1)
    runner.add_flow(
        nightly,
        name=_deployment_name(home),
        schedule=Cron(schedule.cron, timezone=schedule.timezone),
        description=f"Refreshes the warehouse in {home.root}, on {socket.gethostname()}.",
    )
    signal.signal(signal.SIGINT, runner.handle_sigterm)  # cancel the run and pause the schedule
    asyncio.run(runner.start())


def _run_name() -> str:
    return f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC"


def _deployment_name(home: Home) -> str:
    """Homes that share a server must not take each other's runs."""
    digest = hashlib.sha256(f"{socket.gethostname()}:{home.root}".encode()).hexdigest()
    return re.sub(r"\W+", "-", f"{home.root.name}-{digest[:6]}")
