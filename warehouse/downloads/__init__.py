"""Fetching the public sources into `inputs/`. A failed download leaves the last good copy."""

from datetime import date
from pathlib import Path

from warehouse.downloads.settings import DownloadSettings
from warehouse.downloads.status import SourceStatus, where_to_get

__all__ = ["SourceStatus", "download_all", "where_to_get"]


def download_all(
    inputs: Path, state: Path, settings: DownloadSettings, today: date
) -> list[SourceStatus]:
    """Bring each source up to date. A publisher's fault is reported in its status, not raised."""
    # Imported here so that reading the settings loads neither httpx nor the readers.
    from warehouse.downloads.sources import update_sources

    return update_sources(inputs, state, settings, today)
