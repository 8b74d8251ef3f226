"""What leaves the home after a run: copies of the marts, warnings and the webhook's alert."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import click

from flows.orchestration import run_task
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.runs import Run
from warehouse.settings import Settings, load_webhook

RETRIES = 2  # for steps that another program can get in the way of


def copy_to_targets(home: Home, settings: Settings, after: Sequence[Any] = ()) -> None:
    """One target that fails does not cost the others."""
    failures = []
    for number, target in enumerate(settings.publish.targets, 1):
        work = partial(_export, home, target.get_secret_value())
        try:
            run_task(f"Copying to target {number}", work, after=after, retries=RETRIES)
        except PensionsError as error:
            failures.append(f"Target {number} under [publish] still has its old data. {error}")
    if failures:
        remedy = "`pensions publish TARGET` brings a target into line with the warehouse."
        raise PensionsError("\n".join([*failures, remedy]))


def _export(home: Home, target: str) -> None:
    from warehouse.exports import export

    click.echo(f"  {export(home.warehouse, target)}")


def print_warnings(run: Run) -> None:
    """On standard error, which cron mails even where the rest is discarded."""
    if run.message:
        click.echo(f"Warning: {run.message}", err=True)


def alert_if_needed(home: Home, run: Run, stale: Sequence[str] = ()) -> None:
    """Call the webhook after a bad night. `stale` names the sources whose data are too old."""
    stale = list(dict.fromkeys([*(source["source"] for source in run.stale_sources), *stale]))
    if run.status in ("failed", "held back"):
        status = run.status
    elif run.status != "interrupted" and (stale or run.needs_attention):
        status = "stale" if stale else "warning"
    else:
        return
    if not (address := load_webhook(home)):
        return
    from warehouse.webhook import notify

    payload = {
        "text": f"Pension Warehouse in {home.root}: {status}.\n{run.message}",
        "status": status,
        "run_id": run.run_id or None,
        "stale_sources": stale,
    }
    try:
        notify(address, payload)
    except PensionsError as error:
        click.echo(f"Warning: {error}", err=True)
