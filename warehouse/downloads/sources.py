"""One night's downloads: every source at once, so that a dead network is waited for only once."""

from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from threading import Event
from typing import TypeVar

from warehouse.downloads import (
    bea,
    bls,
    cboe,
    form5500,
    french,
    pivotalpath,
    ppd,
    ppd_investments,
    treasury,
    tsp,
    z1,
)
from warehouse.downloads.client import STOP_SECONDS, Client, open_session
from warehouse.downloads.faults import DownloadError
from warehouse.downloads.folder import Folder
from warehouse.downloads.ledger import Ledger
from warehouse.downloads.secrecy import requests_unlogged, without_secrets
from warehouse.downloads.settings import DownloadSettings
from warehouse.downloads.status import Outcome, SourceStatus, where_to_get

T = TypeVar("T")


@dataclass(frozen=True)
class Source:
    """Its name is also that of its folder under `inputs/`, and of its reader."""

    name: str
    update: Callable[[Client, Folder, date], None]
    needed_series: Collection[str] = ()
    is_required: bool = True
    probe: Callable[[Client, date], tuple[date | None, date | None]] | None = None
    """Gives its newest value's date and its last update, if `update`'s first request would not."""


SOURCES = (
    Source("ppd", ppd.update, probe=ppd.probe),
    Source("treasury", treasury.update, ("treasury_nominal", "treasury_real")),
    Source("french", french.update, ("us_market_excess", "developed_market_excess")),
    Source("bls", bls.update, tuple(bls.SERIES.values()), probe=bls.probe),
    Source("tsp", tsp.update, is_required=False),
    Source("cboe", cboe.update, is_required=False),
    Source("z1", z1.update, is_required=False),
    Source("pivotalpath", pivotalpath.update, is_required=False),
    Source("bea", bea.update, is_required=False),
    Source("form5500", form5500.update, is_required=False),
    Source("ppd_investments", ppd_investments.update, is_required=False),
)


def update_sources(
    inputs: Path, state: Path, settings: DownloadSettings, today: date
) -> list[SourceStatus]:
    ledgers = state / "downloads"
    return for_each_source(
        settings, lambda source, stop: _update(source, inputs, ledgers, settings, today, stop)
    )


def for_each_source(settings: DownloadSettings, work: Callable[[Source, Event], T]) -> list[T]:
    """Work on the chosen sources side by side. Ctrl-C sets the event, at which each gives up."""
    chosen, stop = [source for source in SOURCES if source.name in settings.sources], Event()
    with requests_unlogged(), ThreadPoolExecutor(len(SOURCES)) as threads:
        try:
            futures = [threads.submit(work, source, stop) for source in chosen]
            while wait(futures, timeout=STOP_SECONDS).not_done:
                pass  # on Windows, a wait without end would not notice Ctrl-C
        finally:
            stop.set()
    return [future.result() for future in futures]


def _update(
    source: Source, inputs: Path, state: Path, settings: DownloadSettings, today: date, stop: Event
) -> SourceStatus:
    ledger_path = state / f"{source.name}.json"
    ledger = Ledger.load(ledger_path)
    folder = Folder(inputs / source.name, ledger, replaced=state / "replaced")
    try:
        with open_session(settings) as session:
            source.update(Client(session, settings, stop), folder, today)
    except DownloadError as error:
        fault = without_secrets(str(error), settings)
    except OSError as error:
        fault = f"{error.filename or folder.path} cannot be used: {error.strerror}."
    else:
        fault, ledger.last_success = "", today
    finally:
        with suppress(OSError):  # the downloads stand without it
            ledger.save(ledger_path)

    def status(outcome: Outcome, detail: str) -> SourceStatus:
        return SourceStatus(
            source.name, source.is_required, outcome, detail, ledger.last_success, folder.warning
        )

    if fault and _has_copy(folder, source.needed_series):
        return status("stale", fault)
    if fault:
        return status("missing", f"{fault} {where_to_get(source.name)}")
    if len(folder.saved) > 1:
        return status("fetched", f"saved {len(folder.saved)} files.")
    if folder.saved:
        return status("fetched", f"saved {folder.saved[0]}.")
    return status("unchanged", "no new data.")


def _has_copy(folder: Folder, needed_series: Collection[str]) -> bool:
    lacking = set(needed_series)
    for name in folder.names():
        if (values := folder.values(name)) is not None:
            lacking -= set(values["series"].unique()) if lacking else set()
            if not lacking:
                return True
    return False
