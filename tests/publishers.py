"""A loopback server that serves the real files as their publishers would, with faults on demand."""

import csv
import hashlib
import io
import json
import re
import threading
import zipfile
from contextlib import suppress
from dataclasses import dataclass, field
from email.message import Message
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from warehouse.downloads.ppd import current_variables
from warehouse.downloads.settings import DownloadSettings

EMPTY_FEED = b'<?xml version="1.0"?>\n<feed xmlns="http://www.w3.org/2005/Atom"></feed>'
PATHS = {
    "ppd_url": "/ppd/api/",
    "treasury_url": "/treasury/xml",
    "french_url": "/french/ftp/",
    "bls_api_url": "/bls/api/",
    "bls_files_url": "/bls/files/",
    "tsp_url": "/tsp/fund-price-history.csv",
    "cboe_url": "/cboe/SPX_History.csv",
    "bea_url": "/bea/SAINC.zip",
    "z1_url": "/z1/z1_csv_files.zip",
    "pivotalpath_url": "/pivotalpath/index_return.csv",
    "form5500_url": "/form5500/",
    "ppd_investments_url": "/ppd/PensionInvestmentPerformanceDetailed.xlsx",
}


@dataclass
class Request:
    target: str
    headers: Message
    body: bytes
    status: int | None = None


@dataclass
class Response:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    delivery: str = "whole"
    """Or "cut_off" (half of the promised bytes), "stalled", "trickled" or "silent"."""


WEB_PAGE = Response(b"<!DOCTYPE html>\n<html><body>We are down for maintenance.</body></html>")


class Publishers:
    """Use as a context manager. Tests change what is published through the public attributes."""

    def __init__(self, data):
        self.data = data
        self.requests = []
        self.files = {}  # bodies by file name, served in place of the real files
        self.ppd_release = data / "inputs/ppd/ppd-2023-07-28.csv"
        self.ppd_retired = set()
        self.seconds_a_request = 0
        self.bls_values = dict(_bls_values(data))
        self.bls_years_in_a_call = 10
        self.bls_calls_left = 25
        self.validator = "ETag"  # or "Last-Modified", or None
        self.is_closing = threading.Event()
        self._faults = []

    def __enter__(self):
        self._server = _Server(("127.0.0.1", 0), _Handler)
        self._server.publishers = self
        self.origin = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *exception):
        self.is_closing.set()
        self._server.shutdown()
        self._server.server_close()

    def options(self):
        """The `[downloads]` table that keeps every request on this server."""
        assert set(PATHS) == {key for key in DownloadSettings.model_fields if key.endswith("_url")}
        return {key: self.origin + path for key, path in PATHS.items()} | {"backoff_seconds": 0}

    def toml(self):
        lines = (f"{key} = {json.dumps(value)}\n" for key, value in self.options().items())
        return "[downloads]\n" + "".join(lines)

    def fail(self, part_of_address, fault, times=float("inf")):
        """Answer matching requests with a status, a Response, or a way of delivery."""
        self._faults.append([part_of_address, fault, times])

    def recover(self):
        self._faults.clear()
        self.requests.clear()

    def answer(self, request):
        self.requests.append(request)
        self.is_closing.wait(self.seconds_a_request)
        for rule in self._faults:
            part_of_address, fault, times = rule
            if part_of_address in request.target and times > 0:
                rule[2] -= 1
                if isinstance(fault, str):
                    return Response(self._publish(request).body, delivery=fault)
                return Response(status=fault) if isinstance(fault, int) else fault
        response = self._publish(request)
        if self.validator is None or request.body or response.status != 200:
            return response
        digest = hashlib.sha256(response.body).hexdigest()
        condition, version = {
            "ETag": ("If-None-Match", f'"{digest}"'),
            "Last-Modified": (
                "If-Modified-Since",
                f"Thu, 01 Jan 2026 00:{int(digest[:4], 16) % 60:02}:{int(digest, 16) % 60:02} GMT",
            ),
        }[self.validator]
        if request.headers[condition] == version:
            return Response(status=304)
        return Response(response.body, headers={self.validator: version})

    def _publish(self, request):
        url = urlsplit(request.target)
        query, name = dict(parse_qsl(url.query)), url.path.rpartition("/")[2]
        if url.path == PATHS["ppd_url"]:
            return self._ppd(query)
        if url.path == PATHS["treasury_url"]:
            return self._treasury(f"{query['data']}_{query['field_tdr_date_value']}.xml")
        if url.path == PATHS["bls_api_url"]:
            return self._bls(json.loads(request.body))
        if url.path.startswith(PATHS["bls_files_url"]) and "@" not in request.headers["User-Agent"]:
            return Response(status=403)
        body = self.files.get(name) or self._real_file(url.path, name)
        return Response(body) if body else Response(status=404)

    def _real_file(self, path, name):
        inputs = self.data / "inputs"
        if path == PATHS["french_url"] + name:
            plain = inputs / "french" / name.replace("_CSV.zip", ".csv")
            if plain.is_file():
                return zipped(plain.name, plain.read_bytes())
        if path == PATHS["bea_url"]:
            [table] = (self.data / "samples/bea").iterdir()
            return zipped(table.name, table.read_bytes())
        if path == PATHS["z1_url"]:
            return zipped("csv/table.csv", (self.data / "later/z1/S129s1_3_s.csv").read_bytes())
        file = {
            PATHS["pivotalpath_url"]: self.data / "later/pivotalpath/index_return.csv",
            PATHS["french_url"] + name: inputs / "french" / name,
            PATHS["bls_files_url"] + "cu/cu.data.1.AllItems": inputs / "bls/cu.data.1.AllItems",
            PATHS["bls_files_url"] + "ci/ci.data.1.AllData": inputs / "bls/ci.data.excerpt",
            PATHS["tsp_url"]: inputs / "tsp/fund-price-history.csv",
        }.get(path)
        return file.read_bytes() if file and file.is_file() else None

    def _ppd(self, query):
        catalogue = {
            "LastUpdate": [{"last_update": "2026-07-15 09:00:00"}, {"last_update": "2025-01-02"}],
            "ListVariables": [
                {"FieldName": name} for name in current_variables() if name not in self.ppd_retired
            ],
        }
        if records := catalogue.get(query.get("q")):
            status = {"status": "OK", "date": "2026-08-31", "recordcount": len(records)}
            return Response(json.dumps([status, *records]).encode())
        if self.ppd_retired & set(query.get("variables", "").split(",")):
            return Response(status=400)
        if (query.get("q"), query.get("format")) != ("QVariables", "csv"):
            return Response(status=400)
        header, *rows = _ppd_table(self.ppd_release, query["variables"])
        is_filtered = query.get("filtereegroupid") == query.get("filtertierid") == "0"
        return Response(self.files.get("ppd") or b"".join([header, *rows * (2 - is_filtered)]))

    def _treasury(self, name):
        file = self.data / "inputs/treasury" / name
        feed = self.files.get(name) or (file.read_bytes() if file.is_file() else EMPTY_FEED)
        stamp = f"<updated>2026-09-01T00:00:00.{len(self.requests)}Z</updated>".encode()
        return Response(re.sub(rb"<updated>[^<]*</updated>", stamp, feed))

    def _bls(self, question):
        if self.bls_calls_left == 0:
            return Response((self.data / "samples/bls/api-daily-limit.json").read_bytes())
        self.bls_calls_left -= 1
        start = int(question["startyear"])
        end = min(int(question["endyear"]), start + self.bls_years_in_a_call - 1)
        newest_first = sorted(self.bls_values.items(), reverse=True)
        series = [
            {
                "seriesID": series_id,
                "data": [
                    {"year": str(year), "period": period, "value": value, "footnotes": [{}]}
                    for (owner, year, period), value in newest_first
                    if owner == series_id and start <= year <= end
                ],
            }
            for series_id in question["seriesid"]
        ]
        reply = {"status": "REQUEST_SUCCEEDED", "responseTime": len(self.requests), "message": []}
        return Response(json.dumps(reply | {"Results": {"series": series}}).encode())


class _Server(ThreadingHTTPServer):
    request_queue_size = 64


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        publishers = self.server.publishers
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = Request(self.path, self.headers, body)
        response = publishers.answer(request)
        request.status = response.status
        with suppress(ConnectionError):  # a client may hang up on a bad answer
            self._deliver(response, publishers.is_closing)

    do_POST = do_GET

    def _deliver(self, response, is_closing):
        if response.delivery != "silent":
            self.send_response(response.status)
            for name, value in {"Content-Length": len(response.body), **response.headers}.items():
                if value is not None:
                    self.send_header(name, value)
            self.end_headers()
            is_whole = response.delivery == "whole"
            self.wfile.write(response.body[: None if is_whole else len(response.body) // 2])
        if response.delivery in ("silent", "stalled"):
            is_closing.wait()
        while response.delivery == "trickled" and not is_closing.wait(0.002):
            self.wfile.write(b" ")

    def log_message(self, *arguments):
        pass


def zipped(name, content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr(zipfile.ZipInfo(name), content)
    return archive.getvalue()


@cache
def _ppd_table(release, variables):
    """The lines of the API's answer: the variables asked for that exist, in Windows-1252."""
    try:
        text = release.read_bytes().decode("utf-8-sig")
    except UnicodeDecodeError:
        text = release.read_bytes().decode("cp1252", errors="replace")
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    kept = [header.index(name) for name in variables.split(",") if name in header]
    lines = []
    for row in (header, *rows):
        line = io.StringIO()
        csv.writer(line).writerow(row[position] for position in kept)
        lines.append(line.getvalue().encode("cp1252", errors="replace"))
    return lines


@cache
def _bls_values(data):
    """The two series that the API is asked for, without the annual averages that it omits."""
    values = {}
    for file in (data / "inputs/bls").iterdir():
        for line in file.read_text().splitlines():
            if line.startswith(("CUUR0000SA0 ", "CIU3020000000000I")) and "M13" not in line:
                series_id, year, period, value = line.split()[:4]
                values[series_id, int(year), period] = value
    return values
