"""Most nights here are in 1991, when there are only two feeds to fetch."""

import signal
import subprocess
import sys
import threading

import pytest

from tests.publishers import EMPTY_FEED
from tests.support import ROOT
from warehouse.downloads import treasury
from warehouse.downloads.status import progress_log

NAME = "daily_treasury_yield_curve_{}.xml"


@pytest.fixture
def feed(shared_data):
    def nominal(year, days=None):
        whole = (shared_data / "inputs/treasury" / NAME.format(year)).read_bytes()
        if days is None:
            return whole
        return b"</entry>".join([*whole.split(b"</entry>")[:days], b"</feed>"])

    return nominal


def years_asked(publishers):
    years = [int(request.target[-4:]) for request in publishers.requests]
    publishers.requests.clear()
    return years


def test_only_the_open_year_is_asked_for_again(night, publishers, feed, held):
    publishers.files[NAME.format(1991)] = feed(1991, days=100)
    assert night("treasury", "1991-06-01").status == "fetched"
    before = held()
    assert night("treasury", "1991-06-02").status == "unchanged"
    assert [request.status for request in publishers.requests] == [200] * 3  # the stamps changed
    assert years_asked(publishers) == [1991, 1990, 1991]
    assert held() == before


def test_a_year_saved_before_it_closed_is_completed(night, publishers, feed, held):
    publishers.files[NAME.format(1990)] = feed(1990, days=249)  # of 250
    publishers.files[NAME.format(1991)] = EMPTY_FEED
    night("treasury", "1990-12-31")
    assert night("treasury", "1991-01-01").status == "unchanged"  # the last day is posted late
    del publishers.files[NAME.format(1990)]
    assert night("treasury", "1991-01-02").status == "fetched"
    assert night("treasury", "1991-01-03").status == "unchanged"
    assert years_asked(publishers) == [1990, 1991, 1990, 1991, 1990, 1991]
    assert [body.count(b"<entry") for body in held().values()] == [250]


def test_an_empty_feed_is_a_fault_after_january(night, publishers):
    publishers.files[NAME.format(1991)] = EMPTY_FEED
    assert night("treasury", "1991-02-01").detail.startswith(NAME.format(1991))


def test_an_empty_feed_never_replaces_rows(night, publishers, feed, held):
    publishers.files[NAME.format(1991)] = feed(1991, days=5)
    night("treasury", "1991-01-09")
    before = held()
    publishers.files[NAME.format(1991)] = EMPTY_FEED
    assert night("treasury", "1991-01-10").detail.startswith(NAME.format(1991))
    assert held() == before


def test_a_feed_of_the_wrong_year_is_refused(night, publishers, feed, held):
    publishers.files[NAME.format(1991)] = feed(1990, days=5)
    assert "years other than 1991" in night("treasury", "1991-06-01").detail
    assert list(held()) == [f"treasury/{NAME.format(1990)}"]


def test_a_closed_year_that_was_deleted_is_fetched_again(night, publishers, inputs):
    night("treasury", "1991-12-31")
    (inputs / "treasury" / NAME.format(1990)).unlink()
    assert night("treasury", "1991-12-31").status == "fetched"


def test_years_that_a_user_saved_are_not_fetched(night, publishers, shared_data, by_hand):
    history = shared_data / "samples/treasury/yield-curve-rates-1990-2024.csv"
    by_hand("treasury/history.csv", history.read_bytes())
    night("treasury", "2001-12-31")  # the file lacks the long-term real rate
    assert years_asked(publishers) in ([2001, 2001, 2000], [2001, 2000, 2001])


def test_a_part_of_a_year_that_a_user_saved_is_completed(night, feed, by_hand, held):
    by_hand(f"treasury/{NAME.format(1990)}", feed(1990, days=30))
    night("treasury", "1991-12-31")
    assert [body.count(b"<entry") for body in held().values()] == [250, 250]


@pytest.mark.parametrize(("fault", "requests"), [(429, 3), (403, 3), (500, 9), ("cut_off", 9)])
def test_a_failing_site_is_not_asked_for_every_year(night, publishers, fault, requests):
    publishers.fail("/treasury/", fault)
    status = night("treasury")
    assert (status.status, len(publishers.requests)) == ("missing", requests)
    assert "Files left for the next refresh" in status.detail


def test_the_curves_start_where_the_real_files_do(shared_data):
    for curve in treasury.CURVES:
        first = min((shared_data / "inputs/treasury").glob(f"{curve.key}_*.xml"))
        assert first.name == f"{curve.key}_{curve.first_year}.xml"


def test_years_are_fetched_side_by_side_with_progress(night, publishers, by_hand, feed, caplog):
    """After the first, each request is held until ten are waiting."""
    together, answer = threading.Barrier(treasury.AT_ONCE, timeout=30), publishers.answer

    def in_company(request):
        if publishers.requests:
            together.wait()
        return answer(request)

    publishers.answer = in_company
    progress_log.addHandler(caplog.handler)
    by_hand(f"treasury/{NAME.format(1990)}", feed(1990))
    status = night("treasury", "2000-12-31", retries=0, timeout_seconds=40)
    progress_log.removeHandler(caplog.handler)
    assert status.detail == "saved 11 files."
    assert "treasury: 10 of 11 files" in caplog.text


def test_ctrl_c_does_not_wait_for_a_silent_publisher_and_the_next_run_resumes(
    night, publishers, inputs, state, held
):
    """The requests under way would time out after an hour."""
    publishers.fail("=199", "silent")
    options = 'sources = ["treasury"]\ntimeout_seconds = 3600'
    (inputs.parent / "pensions.toml").write_text(f"{publishers.toml()}{options}")
    in_2001 = "import datetime, flows.cli, flows.refresh as night; "
    in_2001 += "night._today = lambda: datetime.date(2001, 12, 31); flows.cli.main()"
    with subprocess.Popen(
        [sys.executable, "-c", in_2001, "refresh", "--home", inputs.parent],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while len(publishers.requests) < 14:  # four answered, and ten left waiting
            assert process.poll() is None and not publishers.is_closing.wait(0.05)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert (b"14 files to fetch" in output, b"Traceback" in errors) == (True, False)
    assert len(held()) == 4
    publishers.recover()
    night("treasury", "2001-12-31")
    assert sorted(years_asked(publishers)) == [*range(1990, 2000), 2001, 2001]
