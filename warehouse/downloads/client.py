"""Asking a publisher politely, within limits of time and size. Errors name only the host."""

import re
import time
from collections.abc import Mapping
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib import metadata
from threading import Event, Thread
from typing import Any

import httpx

from warehouse.downloads.faults import DownloadError, PublisherUnavailable, Stopped
from warehouse.downloads.settings import DownloadSettings
from warehouse.network import open_client

MOST_BYTES = 100_000_000
LONGEST_CONNECT_SECONDS = 10
LONGEST_WAIT_SECONDS = 60
STOP_SECONDS = 0.1  # how soon Ctrl-C is noticed
TIMEOUTS_FOR_A_BODY = 10  # a trickle of bytes never trips the time-out, so the whole has a limit
PASSING_STATUSES = {408, 429, 500, 502, 503, 504}
VALIDATORS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}
WEB_PAGE = re.compile(rb"<(!doctype\s+html|html|head|body)[\s>]", re.IGNORECASE)


@dataclass(frozen=True)
class Reply:
    body: bytes
    conditions: dict[str, str]
    """The headers with which a later request asks whether this body is still current."""


class _PassingFault(Exception):
    """A failure that another try may mend. `error` is raised when none does."""

    def __init__(self, error: DownloadError, retry_after: float = 0) -> None:
        self.error, self.retry_after = error, retry_after


def address(base: str, file: str = "", **query: str | int) -> httpx.URL:
    """A file or a query under an address of the settings, whose own query is kept."""
    try:
        url = httpx.URL(base)
    except (httpx.InvalidURL, UnicodeError):
        raise DownloadError("its address under [downloads] is not valid.") from None
    if file:
        folder, mark, own_query = url.raw_path.partition(b"?")
        path = folder.rstrip(b"/") + b"/" + file.encode()
        url = url.copy_with(raw_path=path + mark + own_query)
    return url.copy_merge_params(query) if query else url


def open_session(settings: DownloadSettings) -> httpx.Client:
    try:
        product = f"pension-warehouse/{metadata.version('pension-warehouse')}"
    except metadata.PackageNotFoundError:
        product = "pension-warehouse"
    silence = settings.timeout_seconds
    agent = f"{product} ({settings.contact})" if settings.contact else product
    try:
        return open_client(
            headers={"User-Agent": agent},
            timeout=httpx.Timeout(silence, connect=min(silence, LONGEST_CONNECT_SECONDS)),
            follow_redirects=True,
            max_redirects=5,
        )
    except (ValueError, ImportError, OSError, httpx.InvalidURL):
        raise DownloadError(
            "the environment's proxy or certificates cannot be used. "
            "Check HTTPS_PROXY, ALL_PROXY and SSL_CERT_FILE."
        ) from None


@dataclass
class Client:
    session: httpx.Client
    settings: DownloadSettings
    stop: Event = field(default_factory=Event)

    def get(self, url: httpx.URL, conditions: Mapping[str, str]) -> Reply | None:
        """The file, or None when the publisher says that it has not changed."""
        return self._ask(self.session.build_request("GET", url, headers=conditions))

    def post(self, url: httpx.URL, json: dict[str, Any]) -> bytes:
        reply = self._ask(self.session.build_request("POST", url, json=json))
        assert reply is not None  # only a conditional request is answered with no body
        return reply.body

    def _ask(self, request: httpx.Request) -> Reply | None:
        """A wait on a socket cannot be broken off, so it is left to a thread that we can desert."""
        answer: Future[Reply | None] = Future()

        def work() -> None:
            try:
                answer.set_result(self._persist(request))
            except BaseException as error:
                answer.set_exception(error)

        Thread(target=work, daemon=True).start()
        while not self.stop.is_set():
            if wait([answer], timeout=STOP_SECONDS).done:
                return answer.result()
        raise Stopped

    def _persist(self, request: httpx.Request) -> Reply | None:
        attempt = 0
        while not self.stop.is_set():
            try:
                return self._try_once(request)
            except _PassingFault as fault:
                if fault.retry_after > LONGEST_WAIT_SECONDS:
                    raise PublisherUnavailable(
                        f"{fault.error} It asks for a pause of {fault.retry_after:,.0f} seconds."
                    ) from None
                if attempt == self.settings.retries:
                    raise fault.error from None
                backoff = min(self.settings.backoff_seconds * 2**attempt, LONGEST_WAIT_SECONDS)
                time.sleep(max(backoff, fault.retry_after))
                attempt += 1
        raise Stopped

    def _try_once(self, request: httpx.Request) -> Reply | None:
        host = request.url.host
        try:
            response = self.session.send(request, stream=True)
        except httpx.TransportError as error:
            problem = f"{host} could not be reached ({_cause(error)})."
            raise _PassingFault(PublisherUnavailable(problem)) from None
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError):
            raise DownloadError(f"{host} redirects in a circle or to no valid address.") from None
        try:
            is_conditional = any(header in request.headers for header in VALIDATORS.values())
            if response.status_code == httpx.codes.NOT_MODIFIED and is_conditional:
                return None
            _check_status(response, host)
            body = self._receive(response, host)
        finally:
            response.close()
        if not body.strip():
            raise DownloadError(f"{host} sent an empty file.")
        return Reply(body, _conditions(response.headers))

    def _receive(self, response: httpx.Response, host: str) -> bytes:
        deadline = time.monotonic() + TIMEOUTS_FOR_A_BODY * self.settings.timeout_seconds
        body = bytearray()
        try:
            for chunk in response.iter_bytes():
                body += chunk
                if WEB_PAGE.search(body[:1000]):
                    raise DownloadError(f"{host} sent a web page instead of data.")
                self._check_size(response, len(body))
                if time.monotonic() > deadline:
                    raise PublisherUnavailable(f"{host} is too slow to finish the file.")
        except httpx.TimeoutException:
            problem = f"{host} fell silent in the middle of the file."
            raise _PassingFault(PublisherUnavailable(problem)) from None
        except httpx.HTTPError:
            problem = f"{host} sent a file that was cut off or damaged."
            raise _PassingFault(DownloadError(problem)) from None
        return bytes(body)

    def _check_size(self, response: httpx.Response, size: int) -> None:
        if size > MOST_BYTES:
            raise DownloadError(f"{response.url.host} sent more than {MOST_BYTES:,} bytes.")


def _conditions(headers: httpx.Headers) -> dict[str, str]:
    if "Content-Length" not in headers and "Transfer-Encoding" not in headers:
        return {}  # such a body may be cut off unnoticed, and a 304 would keep it for good
    offered = {ask: headers.get(given, "") for given, ask in VALIDATORS.items()}
    return {ask: text for ask, text in offered.items() if text and text.isascii()}


def _check_status(response: httpx.Response, host: str) -> None:
    status = response.status_code
    if status == httpx.codes.OK:
        return
    meaning = httpx.codes.get_reason_phrase(status)
    kind = PublisherUnavailable if status == httpx.codes.TOO_MANY_REQUESTS else DownloadError
    error = kind(f"{host} answered {status} {meaning}".rstrip() + ".")
    if status in PASSING_STATUSES:
        raise _PassingFault(error, _seconds_from_now(response.headers.get("Retry-After", "0")))
    raise error


def _seconds_from_now(retry_after: str) -> float:
    """`Retry-After` holds a count of seconds or a date."""
    if retry_after.isdecimal():
        return float(retry_after)
    try:
        moment = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return 0
    return (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds()


def _cause(error: httpx.TransportError) -> str:
    """Our own words for a failure, since httpx's may quote an address or a proxy's password."""
    if isinstance(error, httpx.TimeoutException):
        return "timed out"
    if isinstance(error, httpx.ProxyError):
        return "the proxy refused"
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        return "its certificate is not trusted; SSL_CERT_FILE can name your own authorities"
    return "no connection"
