"""Keeping a file of market series up to date."""

from collections.abc import Collection

import httpx
import polars as pl

from pyengine.markets.holes import find_holes
from warehouse.downloads.client import Client
from warehouse.downloads.faults import DownloadError, ShrunkenHistory
from warehouse.downloads.folder import Folder

MOST_DATES_WITHDRAWN = 2  # publishers do delete the odd day that they posted by mistake
CURVE = ["series", "frequency", "maturity_years"]


def update_file(
    client: Client, folder: Folder, name: str, url: httpx.URL, series: Collection[str]
) -> None:
    """Fetch a file that must hold the given series, and keep it if it brings news."""
    if reply := client.get(url, folder.conditions(name, url)):
        values = read_series(folder, name, reply.body, series)
        holder = keep(folder, name, reply.body, values)
        if holes := find_holes(values):  # with no receipt, it is asked for in full again
            raise DownloadError(f"the download has a hole: {holes[0]}")
        folder.note_held(name, holder, url, reply.conditions)


def read_series(folder: Folder, name: str, body: bytes, series: Collection[str]) -> pl.DataFrame:
    values = folder.read_download(name, body)
    if absent := sorted(set(series) - set(values["series"].unique())):
        raise DownloadError(f"the download lacks the series {', '.join(absent)}.")
    return values


def keep(folder: Folder, name: str, body: bytes, values: pl.DataFrame) -> str:
    """Save a download unless its data are held already. Returns the file that holds them."""
    held = folder.values(name)
    if held is not None:
        if held.equals(values):
            return name
        if loss := _loss(held, values):
            raise ShrunkenHistory(loss, f"{folder.path.name}/{name}")
    elif not (folder.path / name).exists():
        for other in folder.names_saved_by_hand():
            if _holds_all(folder.values(other), values):
                return other
    folder.save(name, body, values)
    return name


def _holds_all(held: pl.DataFrame | None, values: pl.DataFrame) -> bool:
    if held is None:
        return False
    return values.join(held, on=values.columns, how="anti", nulls_equal=True).is_empty()


def _loss(held: pl.DataFrame, values: pl.DataFrame) -> str | None:
    """How the download falls short of the copy that it would replace, if it does."""
    ends = dict(values.group_by("series").agg(pl.max("date")).iter_rows())
    for series, end in held.group_by("series").agg(pl.max("date")).sort("series").iter_rows():
        if series not in ends:
            return f"{series} is gone"
        if ends[series] < end:
            return f"{series} now ends on {ends[series]}, not {end}"
    withdrawn = held.join(values, on=[*CURVE, "date"], how="anti", nulls_equal=True)
    counts = withdrawn.group_by(CURVE).len().filter(pl.col("len") > MOST_DATES_WITHDRAWN)
    if counts.is_empty():
        return None
    worst = counts.sort("len", "series").row(-1, named=True)
    return f"{worst['series']} lost {worst['len']:,} dates"
