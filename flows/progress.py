"""The lines by which a refresh shows its progress, each written as its work ends."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager

import click

from warehouse.runs import log


def report_progress(title: str, seconds: float) -> None:
    click.echo(f"  {title:<44}{seconds:6.1f} s")


@contextmanager
def progress(title: str) -> Iterator[None]:
    log.info(title)
    started = time.perf_counter()
    yield
    report_progress(title, time.perf_counter() - started)


@contextmanager
def echoing(logger: logging.Logger) -> Iterator[None]:
    """Show a long step's own lines as they come."""

    def echo(record: logging.LogRecord) -> bool:
        click.echo(f"    {record.getMessage()}")
        return True

    logger.addFilter(echo)
    try:
        yield
    finally:
        logger.removeFilter(echo)
