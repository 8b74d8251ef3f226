"""A publisher that still answers, but has stopped adding to its series."""

from datetime import date

from warehouse.downloads.faults import DownloadError
from warehouse.downloads.folder import Folder


def require_recent(folder: Folder, today: date, *, oldest_days: int) -> None:
    """Raised once the download is kept, so that the source is named as stale and still used."""
    held = (folder.values(name) for name in folder.names())
    latest = max(day for values in held if values is not None for day in values["date"])
    if (today - latest).days > oldest_days:
        raise DownloadError(f"the publisher is late: its data end on {latest}.")
