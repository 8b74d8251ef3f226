"""Asking each source for a little, to learn whether it answers and how fresh it is."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from email.utils import parsedate_to_datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

import httpx

from warehouse.downloads.client import Client, Reply, open_session
from warehouse.downloads.faults import DownloadError, Enough
from warehouse.downloads.folder import Folder
from warehouse.downloads.ledger import Ledger
from warehouse.downloads.secrecy import without_secrets
from warehouse.downloads.settings import DownloadSettings
from warehouse.downloads.sources import Source, for_each_source

SAMPLE_BYTES = 1_500_000
LONGEST_SILENCE_SECONDS = 30  # the Treasury takes up to 20


@dataclass(frozen=True)
class Answer:
    source: str
    fault: str = ""
    newest: date | None = None
    """The date of the newest value that it sent."""
    updated: date | None = None
    """When it says that its data last changed."""


@dataclass
class _Sampler(Client):
    """Lets a download make its first request, and stops reading a large file."""

    has_asked: bool = False
    updated: date | None = None

    def _persist(self, request: httpx.Request) -> Reply | None:
        if self.has_asked:
            raise Enough
        self.has_asked = True
        return super()._persist(request)

    def _check_size(self, response: httpx.Response, size: int) -> None:
        with suppress(ValueError, OverflowError):
            self.updated = parsedate_to_datetime(response.headers.get("Last-Modified", "")).date()
        if size > SAMPLE_BYTES:
            raise Enough


def probe_sources(settings: DownloadSettings, today: date) -> list[Answer]:
    """Nothing is saved, and nothing is tried twice."""
    silence = min(settings.timeout_seconds, LONGEST_SILENCE_SECONDS)
    brief = settings.model_copy(update={"retries": 0, "timeout_seconds": silence})
    return for_each_source(brief, lambda source, stop: _probe(source, brief, today, stop))


def _probe(source: Source, settings: DownloadSettings, today: date, stop: Event) -> Answer:
    try:
        with open_session(settings) as session, TemporaryDirectory() as scratch:
            if source.probe:
                newest, updated = source.probe(Client(session, settings, stop), today)
                return Answer(source.name, newest=newest, updated=updated)
            sampler = _Sampler(session, settings, stop)
            folder = Folder(Path(scratch, source.name), Ledger(), replaced=Path(scratch))
            with suppress(Enough):
                source.update(sampler, folder, today)
            return Answer(source.name, newest=_newest(folder), updated=sampler.updated)
    except DownloadError as error:
        return Answer(source.name, fault=without_secrets(str(error), settings))


def _newest(folder: Folder) -> date | None:
    held = (folder.values(name) for name in folder.saved)
    days = (
        day
        for values in held
        if values is not None
        for day in values.get_column("date", default=[])
    )
    return max(days, default=None)
