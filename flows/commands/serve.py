"""`pensions serve`: refresh on a schedule, with Prefect's page."""

import os
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path

import click

from flows.options import home_option
from warehouse.errors import PensionsError
from warehouse.home import Home

LOOPBACK = "127.0.0.1"


@click.command("serve")
@click.option(
    "--inputs",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    help="Read this folder, and not the home's inputs.",
)
@click.option("--offline", is_flag=True, help="Download nothing.")
@home_option
def command(inputs: Path | None, offline: bool, home: Home) -> None:
    """Refresh on the schedule in pensions.toml, until stopped.

    Starts a Prefect server on 127.0.0.1, unless PREFECT_API_URL names one.
    """
    from flows.prefect_environment import configure, configure_own_server
    from warehouse.settings import load_settings

    schedule = load_settings(home).schedule
    _make_state_folder(home)
    page = None if os.environ.get("PREFECT_API_URL") else f"http://{LOOPBACK}:{schedule.port}"
    if page:
        configure_own_server(home, page)
    # The refresh prints its own progress. Prefect's account of it stays on Prefect's page.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "WARNING")
    configure(home)

    from flows.orchestration import check_server
    from flows.prefect_server import running_server
    from flows.schedule import next_run, nightly_flow, serve

    next_run(schedule, datetime.now(UTC))  # a bad cron is refused before anything starts
    with ExitStack() as stack:
        if page:
            log = home.state / "prefect-server.log"
            stack.enter_context(running_server(LOOPBACK, schedule.port, log=log))
            click.echo(f"Prefect's page is at {page}")
        else:
            check_server()
        first = next_run(schedule, datetime.now(UTC))
        click.echo(f"The next refresh is at {first:%Y-%m-%d %H:%M %Z}. Ctrl-C stops the schedule.")
        serve(nightly_flow(home, inputs=inputs, offline=offline), schedule, home)
    click.echo("Stopped.")


def _make_state_folder(home: Home) -> None:
    try:
        home.state.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise PensionsError(f"{home.root} cannot be written: {error.strerror}.") from None
