"""Public Plans Data. Each release that brings news is kept under the day when it was fetched."""

import json
import re
from datetime import date

import polars as pl

from warehouse.downloads.client import Client, address
from warehouse.downloads.faults import DownloadError, PublisherUnavailable, ShrunkenHistory
from warehouse.downloads.folder import Folder
from warehouse.readers import release_date
from warehouse.seeds import read_seed

DOWNLOAD = "ppd"
FIRST_YEAR = 2001  # the full data set has scraps of earlier years, which the API may leave out
PLAN_YEAR = ["ppd_id", "fiscal_year"]
# Plans merge and variables are retired, so a sound release may lose a little.
MOST_PLAN_YEARS_LOST = 0.03
MOST_VALUES_LOST = 0.15
MOST_VARIABLES_LACKING = 0.25
ESSENTIAL = {"PlanName", "MktAssets_net", "ActLiabilities_GASB", "InvestmentReturnAssumption_GASB"}


def current_variables() -> list[str]:
    return [row["variable"] for row in read_seed("ppd_variables") if row["is_current"] == "true"]


def update(client: Client, folder: Folder, today: date) -> None:
    variables = current_variables()
    listed = _listed_variables(client)
    url = address(
        client.settings.ppd_url,
        a="data-download",
        q="QVariables",
        variables=",".join(
            ["ppd_id", "fy", *(name for name in variables if name.lower() in listed)]
        ),
        filtereegroupid=0,  # without these two, a plan-year repeats for each group and tier
        filtertierid=0,
        format="csv",
    )
    if reply := client.get(url, folder.conditions(DOWNLOAD, url)):
        holder = _keep(folder, f"ppd-{today}.csv", reply.body, variables, listed)
        folder.note_held(DOWNLOAD, holder, url, reply.conditions)


def probe(client: Client, today: date) -> tuple[None, date | None]:
    """When a data set was last updated. Fails if the API no longer has what a warehouse needs."""
    stamps = re.findall(r"\d{4}-\d\d-\d\d", " ".join(_ask(client, "LastUpdate", "last_update")))
    listed = _listed_variables(client)
    _describe_lack([name for name in current_variables() if name.lower() not in listed], listed)
    try:
        return None, date.fromisoformat(max(stamps))
    except ValueError:
        return None, None


def _ask(client: Client, question: str, field: str) -> list[str]:
    """One field of each record of the API's catalogue."""
    reply = client.get(address(client.settings.ppd_url, q=question, format="json"), {})
    try:
        records = json.loads(reply.body.decode(errors="replace").lstrip("\ufeff")) if reply else []
        return [str(record[field]) for record in records if field in record]
    except (ValueError, TypeError):
        raise DownloadError(f"the API's answer to {question} is not in its usual form.") from None


def _listed_variables(client: Client) -> set[str]:
    """What exists, in lower case. Without a catalogue, all that we know is asked for."""
    try:
        names = _ask(client, "ListVariables", "FieldName")
    except PublisherUnavailable:
        raise
    except DownloadError:
        names = []
    return {name.lower() for name in names or current_variables()}


def _describe_lack(lacking: list[str], listed: set[str]) -> str:
    """Names the variables that are missing, and raises if a release cannot do without them."""
    total = len(current_variables())
    retired = [name for name in lacking if name.lower() not in listed]
    unsent = [name for name in lacking if name.lower() in listed]
    text = " ".join(
        [f"{len(lacking)} of the {total} variables are missing."]
        + [f"The API no longer lists {', '.join(retired)}."] * bool(retired)
        + [f"It sent no values of {', '.join(unsent)}."] * bool(unsent)
    )
    if ESSENTIAL & set(lacking) or len(lacking) > MOST_VARIABLES_LACKING * total:
        raise DownloadError(text)
    return text if lacking else ""


def _keep(folder: Folder, name: str, body: bytes, variables: list[str], listed: set[str]) -> str:
    """Save a release unless its data are held already. Returns the file that holds them."""
    values = folder.read_download(name, body)
    is_compared = (pl.col("fiscal_year") >= FIRST_YEAR) & pl.col("variable").is_in(variables)
    offered = values.filter(is_compared)
    sent = set(offered["variable"].unique())
    lack = _describe_lack([name for name in variables if name not in sent], listed)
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
    folder.warning = lack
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
