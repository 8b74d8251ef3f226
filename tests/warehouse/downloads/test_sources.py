import logging
import socket
from datetime import date

import pytest
from pydantic import ValidationError

from tests.publishers import PATHS, Response
from warehouse.downloads import download_all, where_to_get
from warehouse.downloads.settings import DownloadSettings

TODAY = date(2026, 8, 31)


def test_with_no_network_each_source_says_where_to_get_it(inputs, state, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        addresses = dict.fromkeys(PATHS, f"http://127.0.0.1:{deaf.getsockname()[1]}/")
        settings = DownloadSettings(**addresses, retries=0, timeout_seconds=1)
        statuses = download_all(inputs, state, settings, TODAY)
    assert [status.source for status in statuses] == list(settings.sources)
    required = [status.source for status in statuses if status.is_required]
    assert required == ["ppd", "treasury", "french", "bls"]
    for status in statuses:
        assert (status.status, status.last_success) == ("missing", None)
        assert "could not be reached" in status.detail
        assert status.detail.endswith(where_to_get(status.source))
        assert f"inputs/{status.source}/" in status.detail


def test_silent_publishers_are_each_waited_for_once(publishers, inputs, state):
    publishers.fail("/", Response(delivery="silent"))
    settings = DownloadSettings(**publishers.options(), retries=0, timeout_seconds=1)
    download_all(inputs, state, settings, TODAY)
    assert len(publishers.requests) == len(settings.sources)


def test_a_file_saved_by_hand_stands_in_for_a_refused_download(night, publishers, prices, by_hand):
    publishers.fail("/tsp/", 403)
    by_hand("tsp/notes.txt", b"Ask the office for the prices.")
    by_hand("tsp/prices.csv.bak", prices(range(1, 5)))
    assert night("tsp").status == "missing"
    by_hand("tsp/prices.csv", prices(range(1, 5)))
    assert night("tsp").status == "stale"


@pytest.mark.parametrize(("file", "outcome"), [("Developed", "missing"), ("49_", "stale")])
def test_one_bad_file_does_not_cost_the_others(night, publishers, held, file, outcome):
    publishers.fail(file, "cut_off")
    status = night("french")
    assert (status.status, len(held())) == (outcome, 3)
    assert status.detail.startswith(file)


@pytest.mark.parametrize(
    "fault",
    [
        401,
        "cut_off",
        Response(status=302, headers={"Location": "?token=s3cret-query"}),
        Response(b"Date,F Fund,C Fund,S Fund,I Fund\n2026-03-02,/s3cret-path,s3cret-query,1,1\n"),
        Response(b"Date,F Fund,C Fund,S Fund,I Fund\n2026-03-02,1,1,1,1\ns3cret-query,1,1,1,1\n"),
    ],
)
def test_no_secret_in_an_address_is_shown_or_stored(
    night, publishers, prices, state, caplog, fault
):
    caplog.set_level(logging.DEBUG)
    origin = publishers.origin.replace("//", "//analyst:s3cret-password@")
    url = f"{origin}/fund-price-history.csv?token=s3cret-query"
    assert night("tsp", tsp_url=url).status == "fetched"
    assert publishers.requests[0].headers["Authorization"].startswith("Basic ")
    publishers.fail("/", fault)
    status = night("tsp", tsp_url=f"{origin}/s3cret-path?token=s3cret-query")
    assert status.status == "stale"
    ledger = (state / "downloads/tsp.json").read_text()
    assert "s3cret" not in f"{status} {caplog.text} {ledger} {DownloadSettings(tsp_url=url)!r}"


@pytest.mark.parametrize(
    "options",
    [
        {"ppd_url": "example.org/s3cret"},
        {"ppd_url": "file:///s3cret"},
        {"ppd_url": "https://example.org:s3cret/"},
        {"contact": "s3cret@example.org\nHeader: value"},
        {"sources": ["fred"]},
    ],
)
def test_bad_settings_are_refused_without_quoting_them(options):
    with pytest.raises(ValidationError) as refusal:
        DownloadSettings(**options)
    assert "s3cret" not in str(refusal.value)
