"""The Treasury's yield curves: one feed for each curve and year."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from itertools import count

import polars as pl

from warehouse.downloads.client import Client, address
from warehouse.downloads.faults import DownloadError, try_each
from warehouse.downloads.folder import Folder
from warehouse.downloads.series_files import keep, read_series
from warehouse.downloads.status import progress_log

FEWEST_DAYS_IN_A_YEAR = 245  # the bond market opens on 248 to 252
FRIDAY = 4
AT_ONCE = 10  # a request takes 9 to 20 seconds, and a first night needs about ninety


@dataclass(frozen=True)
class Curve:
    key: str
    series: str
    first_year: int
    fewest_tenors: int


CURVES = (
    Curve("daily_treasury_yield_curve", "treasury_nominal", 1990, 9),
    Curve("daily_treasury_real_yield_curve", "treasury_real", 2003, 3),
    Curve("daily_treasury_real_long_term", "treasury_real_long_term", 2000, 1),
)


def update(client: Client, folder: Folder, today: date) -> None:
    """Newest first, so that a night that is cut short still has the latest yields."""
    downloads = {}
    for year in range(today.year, CURVES[0].first_year - 1, -1):
        for curve in CURVES:
            name = f"{curve.key}_{year}.xml"
            if year < curve.first_year:
                continue
            if year == today.year or not _is_held_whole(folder, name, curve, year):
                downloads[name] = partial(_update_year, client, folder, name, curve, year, today)
    total, saved = len(downloads), count(1)

    def fetch(download: Callable[[], None]) -> None:
        download()
        if total > AT_ONCE and (number := next(saved)) % AT_ONCE == 0:
            progress_log.info(f"treasury: {number} of {total} files")

    if total > AT_ONCE:
        progress_log.info(f"treasury: {total} files to fetch. If you stop, the next run resumes.")
    try_each({name: partial(fetch, work) for name, work in downloads.items()}, at_once=AT_ONCE)


def _update_year(
    client: Client, folder: Folder, name: str, curve: Curve, year: int, today: date
) -> None:
    url = address(client.settings.treasury_url, data=curve.key, field_tdr_date_value=year)
    reply = client.get(url, folder.conditions(name, url))
    if reply is None:
        return
    is_new_year = (today.year, today.month) == (year, 1) and folder.values(name) is None
    if is_new_year and b"<entry" not in reply.body:
        return
    values = read_series(folder, name, reply.body, [curve.series])
    if (values["date"].dt.year() != year).any():
        raise DownloadError(f"the download holds years other than {year}.")
    holder = keep(folder, name, reply.body, values)
    if _is_whole_year(values, curve, year):
        folder.note_final(name, holder)
    else:
        folder.note_held(name, holder, url, reply.conditions)


def _is_held_whole(folder: Folder, name: str, curve: Curve, year: int) -> bool:
    """Whether a file holds the whole year. The data decide, not the day when they were saved."""
    receipt = folder.receipt(name)
    if receipt and receipt.is_final:
        return True
    for file in (name, *folder.names_saved_by_hand()):
        if _is_whole_year(folder.values(file), curve, year):
            folder.note_final(name, file)
            return True
    return False


def _is_whole_year(values: pl.DataFrame | None, curve: Curve, year: int) -> bool:
    if values is None:
        return False
    yields = values.filter(pl.col("date").dt.year() == year, series=curve.series)
    new_years_eve = date(year, 12, 31)
    last_weekday = new_years_eve - timedelta(days=max(new_years_eve.weekday() - FRIDAY, 0))
    return (
        last_weekday in yields["date"]
        and yields["date"].n_unique() >= FEWEST_DAYS_IN_A_YEAR
        and yields["maturity_years"].n_unique() >= curve.fewest_tenors
    )
