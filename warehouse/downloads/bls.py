"""Consumer prices and state and local wages, from BLS's API or else from its flat files."""

import json
from calendar import monthrange
from datetime import date
from functools import partial

from pydantic import BaseModel, Field, ValidationError

from warehouse.downloads.client import Client, address
from warehouse.downloads.faults import DownloadError, try_each
from warehouse.downloads.folder import Folder
from warehouse.downloads.series_files import keep, read_series, update_file

CPI, WAGES = "CUUR0000SA0", "CIU3020000000000I"
SERIES = {CPI: "cpi", WAGES: "state_local_wage_index"}
FLAT_FILES = {CPI: ("cu", "cu.data.1.AllItems"), WAGES: ("ci", "ci.data.1.AllData")}
API_FILE = "bls-api.json"
FIRST_YEAR = 1980
YEARS_IN_A_CALL = 10
SUCCEEDED = "REQUEST_SUCCEEDED"

History = dict[tuple[str, int, str], str]
"""Values as BLS writes them, by series id, year and period."""


class _Observation(BaseModel):
    year: int
    period: str
    value: str


class _Series(BaseModel):
    id: str = Field(alias="seriesID")
    data: list[_Observation]


class _Results(BaseModel):
    series: list[_Series] = []


class _Reply(BaseModel):
    status: str
    message: list[str] = []
    results: _Results | None = Field(default=None, alias="Results")


def update(client: Client, folder: Folder, today: date) -> None:
    try:
        _update_from_api(client, folder, today.year)
    except DownloadError as api_error:
        if not client.settings.contact:
            raise DownloadError(
                f"{api_error} With `contact` set under [downloads], BLS's flat files are tried too."
            ) from None
        try:
            _update_from_flat_files(client, folder)
        except DownloadError as error:
            raise DownloadError(f"{api_error} The flat files failed too. {error}") from None


def probe(client: Client, today: date) -> tuple[date | None, None]:
    """The end of the last month with a consumer price index. It costs one call of the quota."""
    question = {"seriesid": [CPI], "startyear": str(today.year - 2), "endyear": str(today.year)}
    answer = _parse(client.post(address(client.settings.bls_api_url), question))
    months = [(year, int(period[1:])) for _, year, period in answer if "M01" <= period <= "M12"]
    if not months:
        raise DownloadError("the API sent no prices.")
    year, month = max(months)
    return date(year, month, monthrange(year, month)[1]), None


def _update_from_flat_files(client: Client, folder: Folder) -> None:
    downloads = {}
    for series_id, (survey, name) in FLAT_FILES.items():
        url = address(client.settings.bls_files_url, f"{survey}/{name}")
        downloads[name] = partial(update_file, client, folder, name, url, [SERIES[series_id]])
    try_each(downloads)


def _update_from_api(client: Client, folder: Folder, this_year: int) -> None:
    """Ask for the last ten years, and for the earlier ones only when those held may be outdated.

    All calls are joined in one file. BLS rebases an index now and then, and files of different
    nights would then splice two bases into a false jump.
    """
    is_held = folder.values(API_FILE) is not None and folder.is_as_downloaded(API_FILE)
    held = _parse((folder.path / API_FILE).read_bytes()) if is_held else {}
    start = this_year - YEARS_IN_A_CALL + 1
    recent = _ask(client, start, this_year, this_year)
    seam = {key: value for key, value in recent.items() if key[1] == start}
    if seam and seam.items() <= held.items():
        earlier = {key: value for key, value in held.items() if key[1] < start}
    else:
        earlier = _ask(client, FIRST_YEAR, start - 1, this_year)
    history = earlier | recent
    _check_no_year_is_missing(history)
    body = _as_reply(history)
    keep(folder, API_FILE, body, read_series(folder, API_FILE, body, SERIES.values()))


def _ask(client: Client, start: int, end: int, this_year: int) -> History:
    """Walk through the years. The API may cut a range and still report success, so each call
    starts where the prices in the last answer stopped."""
    history: History = {}
    while start <= end:
        stop = min(start + YEARS_IN_A_CALL - 1, end)
        question = {"seriesid": list(SERIES), "startyear": str(start), "endyear": str(stop)}
        answer = _parse(client.post(address(client.settings.bls_api_url), question))
        answer = {key: value for key, value in answer.items() if start <= key[1] <= stop}
        years = [year for series_id, year, _ in answer if series_id == CPI]
        is_yet_to_come = history and stop == this_year
        if not years and not is_yet_to_come:
            raise DownloadError(f"the API sent no prices for {start} to {stop}.")
        history |= answer
        start = max(years, default=end) + 1
    return history


def _parse(body: bytes) -> History:
    try:
        reply = _Reply.model_validate_json(body)
    except ValidationError:
        raise DownloadError("the API's answer is cut off or not in its usual form.") from None
    if reply.status != SUCCEEDED:
        # BLS's own words are not passed on, since they quote the caller's key.
        is_quota = any("threshold" in message for message in reply.message)
        raise DownloadError(
            "the API's daily quota is used up." if is_quota else "the API refused the request."
        )
    return {
        (series.id, observation.year, observation.period): observation.value
        for series in (reply.results.series if reply.results else [])
        for observation in series.data
    }


def _check_no_year_is_missing(history: History) -> None:
    for series_id, name in SERIES.items():
        if years := {key[1] for key in history if key[0] == series_id}:
            first = FIRST_YEAR if series_id == CPI else min(years)  # the wage index starts later
            if missing := set(range(first, max(years))) - years:
                raise DownloadError(f"the API left {min(missing)} out of {name}.")


def _as_reply(history: History) -> bytes:
    """The joined calls in the form of one answer of the API, newest first."""
    series = [
        {
            "seriesID": series_id,
            "data": [
                {"year": str(year), "period": period, "value": value}
                for (owner, year, period), value in sorted(history.items(), reverse=True)
                if owner == series_id
            ],
        }
        for series_id in SERIES
    ]
    reply = {"status": SUCCEEDED, "message": [], "Results": {"series": series}}
    return json.dumps(reply, indent=1).encode()
