"""The Bureau of Economic Analysis's state personal income and population."""

from datetime import date

import polars as pl

from warehouse.downloads.client import Client, address
from warehouse.downloads.faults import DownloadError, ShrunkenHistory
from warehouse.downloads.folder import Folder

FILE = "SAINC.zip"


def update(client: Client, folder: Folder, today: date) -> None:
    url = address(client.settings.bea_url)
    if reply := client.get(url, folder.conditions(FILE, url)):
        values, held = folder.read_download(FILE, reply.body), folder.values(FILE)
        if not _whole_years(values):
            raise DownloadError("the download lacks personal income or population.")
        if held is not None and (lost := _whole_years(held) - _whole_years(values)):
            raise ShrunkenHistory(f"{len(lost):,} state-years are gone", f"bea/{FILE}")
        if held is None or not held.equals(values):
            folder.save(FILE, reply.body, values)
        folder.note_held(FILE, FILE, url, reply.conditions)


def _whole_years(values: pl.DataFrame) -> set[tuple[str, int]]:
    whole = values.drop_nulls(["personal_income_usd", "population"])
    return set(whole.select("state", "year").rows())
