"""Public Plans Data. Each release that brings news is kept under the day when it was fetched."""

from datetime import date

import polars as pl

from warehouse.downloads.client import Client, address
from warehouse.downloads.faults import DownloadError, ShrunkenHistory
from warehouse.downloads.folder import Folder
from warehouse.readers import release_date
from warehouse.seeds import read_seed

DOWNLOAD = "ppd"
FIRST_YEAR = 2001  # the full data set has scraps of earlier years, which the API may leave out
PLAN_YEAR = ["ppd_id", "fiscal_year"]
# Plans merge and variables are retired, so a sound release may lose a little.
MOST_PLAN_YEARS_LOST = 0.03
MOST_VALUES_LOST = 0.15


def current_variables() -> list[str]:
    return [row["variable"] for row in read_seed("ppd_variables") if row["is_current"] == "true"]


def update(client: Client, folder: Folder, today: date) -> None:
    variables = current_variables()
    url = address(
        client.settings.ppd_url,
        a="data-download",
        q="QVariables",
        variables=",".join(["ppd_id", "fy", *variables]),
        filtereegroupid=0,  # without these two, a plan-year repeats for each group and tier
        filtertierid=0,
        format="csv",
    )
    if reply := client.get(url, folder.conditions(DOWNLOAD, url)):
        holder = _keep(folder, f"ppd-{today}.csv", reply.body, variables)
        folder.note_held(DOWNLOAD, holder, url, reply.conditions)


def _keep(folder: Folder, name: str, body: bytes, variables: list[str]) -> str:
    """Save a release unless its data are held already. Returns the file that holds them."""
    values = folder.read_download(name, body)
    is_compared = (pl.col("fiscal_year") >= FIRST_YEAR) & pl.col("variable").is_in(variables)
    offered = values.filter(is_compared)
    if "MktAssets_net" not in offered["variable"]:
        raise DownloadError("the download holds no plan's market assets.")
    releases = {
        file: held.filter(is_compared)
        for file in _latest_releases(folder)
        if (held := folder.values(file)) is not None
    }
    for file, held in releases.items():
        if held.equals(offered):
            return file
    for file, held in releases.items():
        if loss := _loss(held, offered):
            raise ShrunkenHistory(loss, f"ppd/{file}")
    folder.save(name, body, values)
    return name


def _latest_releases(folder: Folder) -> list[str]:
    """The file that holds the last download's data, and the newest release, if that is another.

    Both count: an unchanged download saved under today's date would outrank a newer release
    that the user saved by hand.
    """
    receipt = folder.receipt(DOWNLOAD)
    newest_first = sorted(
        folder.names(), key=lambda file: (release_date(file) or date.min, file), reverse=True
    )
    newest = next((file for file in newest_first if folder.values(file) is not None), None)
    return [file for file in (receipt and receipt.file, newest) if file]


def _loss(held: pl.DataFrame, offered: pl.DataFrame) -> str | None:
    """How the download falls short of a release. Zeros do not count: exports write blanks so."""
    held, offered = (values.filter(pl.col("number") != 0) for values in (held, offered))
    if held.is_empty():
        return None
    last_held, last_offered = (_last_year(values) for values in (held, offered))
    if last_offered < last_held:
        return f"it now ends with fiscal {last_offered}, not {last_held}"
    for key, noun, most in (
        (PLAN_YEAR, "plan-years", MOST_PLAN_YEARS_LOST),
        ([*PLAN_YEAR, "variable"], "values", MOST_VALUES_LOST),
    ):
        keys = held.select(key).unique()
        lost = keys.join(offered, on=key, how="anti").height
        if lost > most * keys.height:
            return f"{lost:,} of {keys.height:,} {noun} are gone"
    return None


def _last_year(values: pl.DataFrame) -> int:
    """The last year with assets: releases are padded with empty rows for the years to come."""
    return max(values.filter(variable="MktAssets_net")["fiscal_year"], default=0)
