"""One night's downloads: every source at once, so that a dead network is waited for only once."""

from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from warehouse.downloads import bls, french, pivotalpath, ppd, treasury, tsp, z1
from warehouse.downloads.client import Client, open_session
from warehouse.downloads.faults import DownloadError
from warehouse.downloads.folder import Folder
from warehouse.downloads.ledger import Ledger
from warehouse.downloads.secrecy import requests_unlogged, without_secrets
from warehouse.downloads.settings import DownloadSettings
from warehouse.downloads.status import Outcome, SourceStatus, where_to_get


@dataclass(frozen=True)
class Source:
    """Its name is also that of its folder under `inputs/`, and of its reader."""

    name: str
    update: Callable[[Client, Folder, date], None]
    needed_series: Collection[str] = ()
    is_required: bool = True


SOURCES = (
    Source("ppd", ppd.update),
    Source("treasury", treasury.update, ("treasury_nominal", "treasury_real")),
    Source("french", french.update, ("us_market_excess", "developed_market_excess")),
    Source("bls", bls.update, tuple(bls.SERIES.values())),
    Source("tsp", tsp.update, is_required=False),
    Source("z1", z1.update, is_required=False),
    Source("pivotalpath", pivotalpath.update, is_required=False),
)


def update_sources(
    inputs: Path, state: Path, settings: DownloadSettings, today: date
) -> list[SourceStatus]:
    chosen = [source for source in SOURCES if source.name in settings.sources]
    with requests_unlogged(), ThreadPoolExecutor(len(SOURCES)) as threads:
        return list(
            threads.map(
                lambda source: _update(source, inputs, state / "downloads", settings, today), chosen
            )
        )


def _update(
    source: Source, inputs: Path, state: Path, settings: DownloadSettings, today: date
) -> SourceStatus:
    ledger_path = state / f"{source.name}.json"
    ledger = Ledger.load(ledger_path)
    folder = Folder(inputs / source.name, ledger, replaced=state / "replaced")
    try:
        with open_session(settings) as session:
            source.update(Client(session, settings), folder, today)
    except DownloadError as error:
        fault = without_secrets(str(error), settings)
    except OSError as error:
        fault = f"{error.filename or folder.path} cannot be used: {error.strerror}."
    else:
        fault, ledger.last_success = "", today
    with suppress(OSError):  # the downloads stand without it
        ledger.save(ledger_path)

    def status(outcome: Outcome, detail: str) -> SourceStatus:
        return SourceStatus(source.name, source.is_required, outcome, detail, ledger.last_success)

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
