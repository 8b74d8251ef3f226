"""One night: download, build if anything changed, publish, and tell whoever needs to know."""

from dataclasses import asdict
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any

import click

from flows.orchestration import flow_runner, post_summary, run_task
from flows.progress import progress
from warehouse.downloads import download_all
from warehouse.errors import PensionsError
from warehouse.fingerprint import fingerprint
from warehouse.home import SYNTHETIC_MARKER, Home
from warehouse.required_inputs import require_folder
from warehouse.runs import Run, log_file, read_runs, recorded_run, stamp_of
from warehouse.settings import Settings, load_settings, load_webhook
from warehouse.summary import summarise

RETRIES = 2  # for steps that another program can get in the way of


def refresh(
    home: Home,
    *,
    inputs: Path | None = None,
    offline: bool = False,
    force: bool = False,
    accept: bool = False,
) -> Run:
    """Refresh the home's warehouse. A failure raises PensionsError, and is in the run log.

    `force` builds even if nothing changed, and `accept` publishes what would be held back.
    """
    inputs = (inputs or home.inputs).resolve()
    run = None
    try:
        with recorded_run(home, "refresh") as run:
            settings = load_settings(home)
            run.is_synthetic = (inputs / SYNTHETIC_MARKER).exists()
            click.echo(f"Refreshing {home.root}" + " with synthetic data" * run.is_synthetic)
            if not (offline or run.is_synthetic):
                with progress("Downloading"):
                    run_task("Downloading", partial(_download, home, run, inputs, settings))
            built_from = fingerprint(home, inputs)
            if not force and _is_published(home, built_from):
                run.status = "unchanged"
                _deliver(home, run, settings)
            else:
                _rebuild(home, run, inputs, settings, built_from=built_from, accept=accept)
    finally:
        if run and (run.status in ("failed", "held back") or run.stale_sources):
            _call_webhook(home, run)
    return run


def _download(home: Home, run: Run, inputs: Path, settings: Settings) -> None:
    statuses = download_all(inputs, home.state, settings.downloads, datetime.now(UTC).date())
    run.downloads = [asdict(status) for status in statuses]
    for status in statuses:
        if status.status in ("stale", "missing"):
            run.warn(f"{status.source} is {status.status}: {status.detail}")


def _is_published(home: Home, built_from: str) -> bool:
    published = (built_from, stamp_of(home.warehouse))
    return home.report.exists() and any(
        (run.fingerprint, run.stamp) == published for run in read_runs(home)
    )


def _rebuild(
    home: Home, run: Run, inputs: Path, settings: Settings, *, built_from: str, accept: bool
) -> None:
    require_folder(inputs)
    with flow_runner(home, log_file=log_file(home, run)) as run_flow:
        # These imports are slow, and overlap with the start of Prefect's server.
        with progress("Starting Prefect and dbt"):
            from flows.build import Build
            from warehouse.publishing import publish

            build = Build(home, inputs, settings)
        guard = None if accept else settings.guard

        def build_and_publish() -> None:
            built = build.run()
            with progress("Writing the report and publishing"):
                work = partial(publish, home, run, source=build.database, guard=guard)
                published = run_task("Publishing", work, after=[built], retries=RETRIES)
            run.fingerprint = built_from
            _deliver(home, run, settings, published)

        run_flow(build_and_publish)


def _deliver(home: Home, run: Run, settings: Settings, *after: Any) -> None:
    """Copy the marts to each target, also on a quiet night: the last copy may have failed."""
    for number, target in enumerate(settings.publish.targets, 1):
        run_task(
            f"Copying to target {number}",
            partial(_export, home, target.get_secret_value()),
            after=after,
            retries=RETRIES,
        )
    summary = summarise(home, run)
    click.echo(f"\n{summary}")
    post_summary(summary)


def _export(home: Home, target: str) -> None:
    from warehouse.exports import export

    click.echo(f"  {export(home.warehouse, target)}")


def _call_webhook(home: Home, run: Run) -> None:
    address = load_webhook(home)
    if not address:
        return
    from warehouse.webhook import notify

    status = run.status if run.status in ("failed", "held back") else "stale"
    payload = {
        "text": f"Pension Warehouse in {home.root}: {status}.\n{run.message}",
        "status": status,
        "run_id": run.run_id,
        "stale_sources": [source["source"] for source in run.stale_sources],
    }
    try:
        notify(address, payload)
    except PensionsError as error:
        click.echo(f"Warning: {error}", err=True)
