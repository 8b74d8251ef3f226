"""Keeping a table of fund-years up to date."""

from warehouse.downloads.faults import ShrunkenHistory
from warehouse.downloads.folder import Folder

MOST_WITHDRAWN = 0.1


def keep_funds(folder: Folder, name: str, body: bytes) -> None:
    """Save a table of fund-years if it brings news, unless it has lost many of those held."""
    values, held = folder.read_download(name, body), folder.values(name)
    if held is not None:
        if held.equals(values):
            return
        before, after = (rows.n_unique(["fund_id", "fiscal_year"]) for rows in (held, values))
        if after < (1 - MOST_WITHDRAWN) * before:
            loss = f"it has {after:,} fund-years, not {before:,}"
            raise ShrunkenHistory(loss, f"{folder.path.name}/{name}")
    folder.save(name, body, values)
