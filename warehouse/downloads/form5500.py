"""Form 5500: each year's four schedules, joined and cut down to plans that report an allocation."""

import io
import zipfile
import zlib
from datetime import date
from functools import partial

import httpx
import polars as pl

from warehouse.downloads.client import Client, address
from warehouse.downloads.faults import DownloadError, try_each
from warehouse.downloads.folder import Folder
from warehouse.downloads.fund_files import keep_funds
from warehouse.errors import InputError
from warehouse.readers.form5500 import FIRST_YEAR
from warehouse.readers.form5500_schedules import (
    FUNDING,
    SCHEDULES,
    WEIGHTS,
    join_schedules,
    read_schedule,
)
from warehouse.readers.limits import MAX_BYTES

OPEN_YEARS = 3  # late and amended filings are rare after this, and the files are large


def update(client: Client, folder: Folder, today: date) -> None:
    # A calendar year's filings are due by the middle of the next October.
    last = today.year - (1 if today.month > 10 else 2)
    try_each(
        {
            str(year): partial(_update_year, client, folder, year, year <= last - OPEN_YEARS)
            for year in range(last, FIRST_YEAR - 1, -1)
        }
    )


def _update_year(client: Client, folder: Folder, year: int, is_final: bool) -> None:
    name = f"filings-{year}.csv"
    if (receipt := folder.receipt(name)) and receipt.is_final:
        return
    url = _address(client, FUNDING, year)
    if reply := client.get(url, folder.conditions(name, url)):
        schedules = {FUNDING: _unzipped(FUNDING, reply.body)}
        for schedule in SCHEDULES:
            if schedule != FUNDING:
                other = client.get(_address(client, schedule, year), {})
                schedules[schedule] = _unzipped(schedule, other.body if other else b"")
        weights = pl.col(f"^({'|'.join(WEIGHTS)})$").cast(pl.Float64, strict=False)
        filings = join_schedules(schedules).filter(pl.any_horizontal(weights > 0))
        keep_funds(folder, name, filings.drop("line").write_csv().encode())
        folder.note_held(name, name, url, reply.conditions)
    if is_final:
        folder.note_final(name, name)


def _address(client: Client, schedule: str, year: int) -> httpx.URL:
    return address(client.settings.form5500_url, f"{year}/Latest/{schedule}_{year}_Latest.zip")


def _unzipped(schedule: str, body: bytes) -> pl.DataFrame:
    """The archive holds the table, and a description of its layout."""
    try:
        with zipfile.ZipFile(io.BytesIO(body)) as archive:
            tables = [part for part in archive.infolist() if part.filename.lower().endswith(".csv")]
            if len(tables) != 1 or tables[0].file_size > MAX_BYTES:
                raise DownloadError(f"{schedule} does not hold one table of a usual size.")
            with archive.open(tables[0]) as stream:
                return read_schedule(schedule, stream, name=schedule)
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise DownloadError(f"{schedule} is not a whole zip file.") from None
    except InputError as error:
        raise DownloadError(f"{schedule} cannot be read: {error.problem}") from None
