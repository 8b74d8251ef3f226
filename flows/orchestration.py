"""Prefect's part in a refresh: the flow, its tasks and their edges."""

import logging
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from flows.prefect_environment import configure
from flows.temporary_server import temporary_server
from warehouse.errors import HeldBackError, PensionsError
from warehouse.home import Home
from warehouse.runs import log

RETRY_SECONDS = 3


def run_task(
    name: str, work: Callable[[], None], *, after: Sequence[Any] = (), retries: int = 0
) -> Any:
    """Gives the task's state, which later tasks name in `after` for Prefect to draw an edge.

    The work takes and returns nothing, so no table or secret passes through Prefect. Outside a
    flow it is simply called.
    """
    if not is_in_flow():
        return work()
    from prefect import task
    from prefect.cache_policies import NO_CACHE

    @task(
        name=name,
        task_run_name=name,
        retries=retries,
        retry_delay_seconds=RETRY_SECONDS,
        retry_condition_fn=lambda task, task_run, state: not isinstance(state.data, HeldBackError),
        cache_policy=NO_CACHE,
    )
    def step() -> None:
        work()

    state = step(return_state=True, wait_for=list(after))
    state.result()
    return state


def is_in_flow() -> bool:
    """Answers without importing Prefect, which a night with nothing new can do without."""
    context = sys.modules.get("prefect.context")
    return context is not None and context.FlowRunContext.get() is not None


def post_summary(summary: str) -> None:
    if is_in_flow():
        from prefect.artifacts import create_markdown_artifact

        indented = "\n".join(f"    {line}" for line in summary.splitlines())  # stays text
        create_markdown_artifact(indented, key="refresh-summary", description="The run's summary")


@contextmanager
def flow_runner(
    home: Home, *, log_file: Path, warn: Callable[[str], None] = log.warning
) -> Iterator[Callable[[Callable[[], None]], None]]:
    """Give a function that runs work as the flow, on the server of PREFECT_API_URL or our own."""
    if is_in_flow():
        yield lambda work: work()
        return
    configure(home)
    given = os.environ.get("PREFECT_API_URL")
    if given and (fault := _server_fault()):
        # The variable may be meant for another project, and the night does not depend on it.
        warn(f"The Prefect server of PREFECT_API_URL does not answer ({fault}), and was not used.")
        given = None
    with ExitStack() as stack:
        address = (
            (lambda: given)
            if given
            else stack.enter_context(temporary_server(home.build / "prefect", log=log_file))
        )
        from prefect import flow
        from prefect.settings import (
            PREFECT_API_URL,
            PREFECT_LOGGING_TO_API_ENABLED,
            temporary_settings,
        )

        stack.enter_context(_logging_to_file())

        def run_flow(work: Callable[[], None]) -> None:
            @flow(name="pensions-refresh")
            def refresh() -> None:
                work()

            updates = {PREFECT_API_URL: address(), PREFECT_LOGGING_TO_API_ENABLED: bool(given)}
            with temporary_settings(updates):
                try:
                    refresh()
                finally:
                    _flush_events()

        yield run_flow


def check_server() -> None:
    if fault := _server_fault():
        raise PensionsError(
            f"The Prefect server does not answer ({fault}).\n"
            "Start the one that PREFECT_API_URL names, or unset it to use a server of our own."
        )


def _server_fault() -> str | None:
    """Only the kind of fault, since the address may hold a password."""
    from prefect.client.orchestration import get_client

    try:
        with get_client(sync_client=True) as client:
            error = client.api_healthcheck()
    except ValueError as invalid:  # as for a Prefect Cloud address with no workspace
        error = invalid
    return type(error).__name__ if error else None


def _flush_events() -> None:
    """Events that were still queued when the server ended would be retried at exit."""
    from prefect.events.worker import EventsWorker

    EventsWorker.drain_all(timeout=10)


@contextmanager
def _logging_to_file() -> Iterator[None]:
    """Prefect logs to the console through the root logger. Send that to the run's file."""
    root = logging.getLogger()
    console, root.handlers = root.handlers, list(log.handlers)
    logging.captureWarnings(True)
    try:
        yield
    finally:
        logging.captureWarnings(False)
        root.handlers = console
