import gzip
import time
from datetime import UTC, date, datetime, timedelta
from email.utils import format_datetime
from types import SimpleNamespace

import pytest

from tests.publishers import WEB_PAGE, Response
from warehouse.downloads import client

pytestmark = pytest.mark.usefixtures("prices")


@pytest.fixture
def waits(monkeypatch):
    seconds = []
    clock = SimpleNamespace(sleep=seconds.append, monotonic=time.monotonic)
    monkeypatch.setattr(client, "time", clock)
    return seconds


@pytest.mark.parametrize(
    ("fault", "words", "tries"),
    [
        (401, "answered 401 Unauthorized", 1),
        (403, "answered 403 Forbidden", 1),
        (404, "answered 404 Not Found", 1),
        (429, "answered 429 Too Many Requests", 3),
        (500, "answered 500 Internal Server Error", 3),
        (Response(b"Date,C Fund\n", status=206), "answered 206", 1),
        (WEB_PAGE, "a web page instead of data", 1),
        (Response(b"\n"), "an empty file", 1),
        (Response(b"Try again later."), "the download", 1),
        ("cut_off", "cut off", 3),
        (Response(b"not gzip", headers={"Content-Encoding": "gzip"}), "damaged", 3),
        (Response(status=302, headers={"Location": "fund-price-history.csv"}), "circle", 6),
    ],
)
def test_a_fault_leaves_the_last_good_copy(night, publishers, prices, held, fault, words, tries):
    night("tsp", "2026-03-21")
    before = held()
    prices(range(1, 22))
    publishers.recover()
    publishers.fail("/tsp/", fault)

    status = night("tsp", "2026-03-22")

    assert (status.status, status.last_success) == ("stale", date(2026, 3, 21))
    assert words in status.detail
    assert len(publishers.requests) == tries
    assert held() == before
    publishers.recover()
    assert night("tsp", "2026-03-23").status == "fetched"


@pytest.mark.parametrize("fault", [429, 503, "cut_off"])
def test_a_passing_fault_is_retried_with_doubling_waits(night, publishers, waits, fault):
    publishers.fail("/tsp/", fault, times=3)
    assert night("tsp", retries=3, backoff_seconds=2).status == "fetched"
    assert waits == [2, 4, 8]


@pytest.mark.parametrize(("retry_after", "wait"), [("7", 7), ("0", 2), ("soon", 2), ("-5", 2)])
def test_retry_after_lengthens_the_wait(night, publishers, waits, retry_after, wait):
    publishers.fail("/tsp/", Response(status=429, headers={"Retry-After": retry_after}), times=1)
    assert night("tsp", backoff_seconds=2).status == "fetched"
    assert waits == [wait]


def test_retry_after_may_be_a_date(night, publishers, waits):
    moment = format_datetime(datetime.now(UTC) + timedelta(seconds=50), usegmt=True)
    publishers.fail("/tsp/", Response(status=503, headers={"Retry-After": moment}), times=1)
    night("tsp")
    assert waits == [pytest.approx(40, abs=10)]


def test_a_long_retry_after_ends_the_source_for_the_night(night, publishers, waits):
    publishers.fail("/french/", Response(status=503, headers={"Retry-After": "3600"}))
    assert "a pause of 3,600 seconds" in night("french").detail
    assert (waits, len(publishers.requests)) == ([], 1)


@pytest.mark.parametrize(
    ("delivery", "words"), [("silent", "timed out"), ("stalled", "fell silent")]
)
def test_silence_is_timed_out(night, publishers, held, delivery, words):
    publishers.fail("/tsp/", delivery)
    assert words in night("tsp", timeout_seconds=0.5, retries=0).detail
    assert held() == {}


def test_a_trickle_is_given_up(night, publishers, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUTS_FOR_A_BODY", 0.01)
    publishers.fail("/tsp/", "trickled")
    assert "too slow" in night("tsp", timeout_seconds=5).detail


def test_the_size_limit_counts_unpacked_bytes(night, publishers, monkeypatch):
    monkeypatch.setattr(client, "MOST_BYTES", 10_000)
    packed = gzip.compress(b"0" * 20_000)
    publishers.fail("/tsp/", Response(packed, headers={"Content-Encoding": "gzip"}))
    assert "more than 10,000 bytes" in night("tsp").detail


def test_a_redirect_is_followed(night, publishers):
    publishers.fail("/old", Response(status=301, headers={"Location": "/fund-price-history.csv"}))
    assert night("tsp", tsp_url=f"{publishers.origin}/old").status == "fetched"


def test_the_user_agent_names_the_product_and_the_contact(night, publishers):
    night("tsp", contact="analyst@example.org")
    agent = publishers.requests[0].headers["User-Agent"]
    assert agent.startswith("pension-warehouse")
    assert agent.endswith(" (analyst@example.org)")


def test_an_unusable_proxy_setting_is_explained(night, monkeypatch):
    monkeypatch.setenv("https_proxy", "gopher://127.0.0.1")
    assert "Check HTTPS_PROXY" in night("tsp").detail


@pytest.mark.parametrize("base", ["http://127.0.0.1/a%2Fb?key=k", "http://127.0.0.1/a%2Fb/?key=k"])
def test_an_address_keeps_its_own_query(base):
    assert client.address(base, "x.zip", year=2001) == (
        "http://127.0.0.1/a%2Fb/x.zip?key=k&year=2001"
    )
