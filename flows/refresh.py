"""One night: download, build if anything changed, publish, and tell whoever needs to know."""

from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path
from typing import Any

import click

from flows.delivery import RETRIES, alert_if_needed, copy_to_targets, print_warnings
from flows.orchestration import flow_runner, post_summary, run_task
from flows.progress import echoing, progress
from flows.public_edition import refresh_public_edition
from warehouse.downloads import download_all
from warehouse.downloads.status import progress_log
from warehouse.errors import PensionsError
from warehouse.fingerprint import fingerprint, is_published, traces
from warehouse.freshness import explain, source_ages
from warehouse.home import SYNTHETIC_MARKER, Home
from warehouse.querying.connection import open_published
from warehouse.required_inputs import require_folder
from warehouse.runs import Run, log_file, now, recorded_run
from warehouse.settings import Settings, load_settings
from warehouse.summary import summarise


@dataclass(frozen=True)
class _Start:
    """The user's files as a build finds them. It holds only while their traces stay the same."""

    traces: dict[Path, tuple[int, ...]]
    fingerprint: str
    settings: Settings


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
            is_online = not (offline or run.is_synthetic)
            if is_online:
                with progress("Downloading"):
                    run_task("Downloading", partial(_download, home, run, inputs, settings))
            start = _start(home, inputs)
            accept |= refresh_public_edition(
                home, run, inputs, start.settings, force=force, accept=accept
            )
            if not force and is_published(home, start.fingerprint):
                run.status = "unchanged"
                _deliver(home, run, start.settings)
            else:
                _rebuild(home, run, inputs, start, accept=accept)
            stale = _warn_of_old_data(home, run, settings) if is_online else []
    except PensionsError as error:
        unrecorded = Run("", "refresh", now(), status="failed", message=str(error))
        alert_if_needed(home, run or unrecorded)
        raise
    alert_if_needed(home, run, stale)
    print_warnings(run)
    return run


def _download(home: Home, run: Run, inputs: Path, settings: Settings) -> None:
    with echoing(progress_log):
        statuses = download_all(inputs, home.state, settings.downloads, _today())
    run.downloads = [asdict(status) for status in statuses]
    for status in statuses:
        if status.status in ("stale", "missing"):
            run.warn(f"{status.source} is {status.status}: {status.detail}")
        if status.warning:
            run.alert(f"{status.source} was saved, but {status.warning}")


def _today() -> date:
    return datetime.now(UTC).date()


def _start(home: Home, inputs: Path) -> _Start:
    return _Start(traces(home, inputs), fingerprint(home, inputs), load_settings(home))


def _rebuild(home: Home, run: Run, inputs: Path, start: _Start, *, accept: bool) -> None:
    from warehouse.publishing import recover

    recover(home, run)
    require_folder(inputs)
    with flow_runner(home, log_file=log_file(home, run), warn=run.warn) as run_flow:
        # These imports are slow, and overlap with the start of Prefect's server.
        with progress("Starting Prefect and dbt"):
            from flows.build import Build
            from warehouse.publishing import publish

            first_build = Build(home, inputs, start.settings, run.warn)

        def build_and_publish() -> None:
            build, used = first_build, start
            built = build.run()
            if traces(home, inputs) != used.traces:
                click.echo("  The inputs changed during the build, so it starts again.")
                used = _start(home, inputs)
                build = Build(home, inputs, used.settings, run.warn)
                built = build.run()
            if traces(home, inputs) != used.traces:
                raise PensionsError(
                    f"The files in {inputs} kept changing while they were read.\n"
                    "Refresh again when nothing is writing there."
                )
            guard = None if accept else used.settings.guard
            with progress("Writing the report and publishing"):
                work = partial(publish, home, run, source=build.database, guard=guard)
                published = run_task("Publishing", work, after=[built], retries=RETRIES)
            run.fingerprint = used.fingerprint
            _deliver(home, run, used.settings, published)

        run_flow(build_and_publish)


def _deliver(home: Home, run: Run, settings: Settings, *after: Any) -> None:
    """Copy the marts to each target, also on a quiet night: the last copy may have failed."""
    copy_to_targets(home, settings, after)
    summary = summarise(home, run)
    click.echo(f"\n{summary}")
    post_summary(f"Warning: {run.message}\n\n{summary}" if run.message else summary)


def _warn_of_old_data(home: Home, run: Run, settings: Settings) -> list[str]:
    """A publisher can go on answering, and have nothing new for months."""
    with open_published(home.warehouse) as connection:
        stale = [age for age in source_ages(connection, settings, _today()) if age.is_stale]
    for age in stale:
        run.warn(explain(age, settings))
    return [age.source for age in stale]
