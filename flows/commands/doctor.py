"""`pensions doctor`: what a bug report needs. It shows no path, address or password."""

import sys
from datetime import UTC, date, datetime
from typing import TYPE_CHECKING

import click

from flows.options import home_option
from warehouse.home import Home

if TYPE_CHECKING:
    from warehouse.downloads.probe import Answer

LIBRARIES = ("pension-warehouse", "duckdb", "dbt-core", "prefect", "polars", "numpy", "httpx")


@click.command("doctor")
@home_option
def command(home: Home) -> None:
    """Ask each source for a little, and say how it answers.

    Nothing is saved. Exits with 1 if a source does not answer, or its data are old.
    """
    from warehouse.downloads.probe import probe_sources
    from warehouse.freshness import allowed_days
    from warehouse.settings import load_settings

    settings, today = load_settings(home), datetime.now(UTC).date()
    click.echo(f"{_machine()}\n\nAsking each source on {today}. The Treasury may take 20 seconds.")
    verdicts = [
        (answer.source, *_verdict(answer, today, allowed_days(answer.source, settings)))
        for answer in probe_sources(settings.downloads, today)
    ]
    width = max((len(source) for source, *_ in verdicts), default=0) + 2
    for source, _, text in verdicts:
        click.echo(f"  {source:<{width}}" + text.replace("\n", "\n  " + " " * width))
    sys.exit(0 if all(is_well for _, is_well, _ in verdicts) else 1)


def _machine() -> str:
    import os
    import platform
    from importlib.metadata import distributions
    from urllib.request import getproxies

    versions = [
        f"{name} {found.version}" for name in LIBRARIES for found in distributions(name=name)
    ]
    proxied = ", ".join(sorted({"http", "https", "all"} & set(getproxies()))) or "none"
    own = [name for name in ("SSL_CERT_FILE", "SSL_CERT_DIR") if os.environ.get(name)]
    return (
        f"Python {platform.python_version()} on {platform.platform(terse=True)}\n"
        f"{', '.join(dict.fromkeys(versions))}\n"
        f"Proxy: {proxied}. Certificates: {' and '.join(own) or 'those of the system'}."
    )


def _verdict(answer: "Answer", today: date, allowed_days: int) -> tuple[bool, str]:
    from warehouse.downloads import where_to_get

    if answer.fault:
        return (
            False,
            f"FAILS: {answer.fault}\n{_remedy(answer.fault)}\n{where_to_get(answer.source)}",
        )
    day = answer.newest or answer.updated
    if day is None:
        return True, "answers, and does not say how fresh it is"
    days = (today - day).days
    text = f"answers; {'data to' if answer.newest else 'updated on'} {day} ({days:,} days old)"
    if days <= allowed_days:
        return True, text
    return False, f"{text}\nLATE: {allowed_days} days is usual at most. Check the publisher's site."


def _remedy(fault: str) -> str:
    if "could not be reached" in fault or " 407 " in fault:
        return "Check the network, and HTTPS_PROXY if your office has a proxy. Or, by hand:"
    if " 403 " in fault:
        return "It refuses programs. Leave it out of `sources` under [downloads], and by hand:"
    return "Try again later. If it lasts, please report it. Meanwhile, by hand:"
