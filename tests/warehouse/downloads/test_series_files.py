from pathlib import Path

import pytest

from tests.publishers import Response, zipped
from warehouse.downloads.settings import DownloadSettings

FILE = "tsp/fund-price-history.csv"

pytestmark = pytest.mark.usefixtures("prices")


@pytest.mark.parametrize("validator", ["ETag", "Last-Modified"])
def test_the_second_request_is_conditional(night, publishers, prices, held, validator):
    publishers.validator = validator
    assert [night("tsp").status, night("tsp").status] == ["fetched", "unchanged"]
    newer = prices(range(1, 22))
    assert night("tsp").status == "fetched"
    assert [request.status for request in publishers.requests] == [200, 304, 200]
    assert held() == {FILE: newer}


@pytest.mark.parametrize("mishap", [Path.unlink, lambda path: path.write_bytes(b"\0\0\0")])
def test_a_lost_or_damaged_copy_is_fetched_again(night, inputs, held, mishap):
    night("tsp")
    before = held()
    mishap(inputs / FILE)
    assert night("tsp").status == "fetched"
    assert held() == before


def test_another_address_is_asked_without_conditions(night, publishers):
    night("tsp")
    night("tsp", tsp_url=f"{publishers.origin}/mirror/fund-price-history.csv")
    assert publishers.requests[-1].status == 200


def test_other_bytes_with_the_same_data_are_not_kept(night, publishers, prices, held):
    first = prices(range(1, 21))
    night("tsp")
    header, *rows = first.splitlines()
    publishers.files["fund-price-history.csv"] = b"\r\n".join([header, *sorted(rows), b""])
    assert night("tsp").status == "unchanged"
    assert held() == {FILE: first}


def test_revised_values_and_a_withdrawn_day_are_accepted(night, prices, held):
    night("tsp")
    revised = prices([day for day in range(1, 21) if day != 9], price=11)
    assert night("tsp").status == "fetched"
    assert held() == {FILE: revised}


@pytest.mark.parametrize(
    ("days", "loss"),
    [(range(1, 20), "now ends on 2026-03-19, not 2026-03-20"), (range(4, 30), "lost 3 dates")],
)
def test_a_shrunken_history_is_refused_until_the_user_agrees(
    night, prices, inputs, held, days, loss
):
    night("tsp")
    before = held()
    prices(days)
    for _ in range(2):  # the refused file's ETag must not turn the second night into "unchanged"
        status = night("tsp")
        assert (status.status, held()) == ("stale", before)
    assert loss in status.detail
    assert f"move {FILE} out of inputs/" in status.detail
    (inputs / FILE).unlink()
    assert night("tsp").status == "fetched"


def test_a_file_without_a_needed_series_is_refused(night, publishers, held):
    publishers.fail("/tsp/", Response(b"Date,F Fund,C Fund,S Fund\n2026-03-02,1.5,2.5,3.5\n"))
    assert night("tsp").status == "missing"
    assert held() == {}


def test_a_file_that_ends_inside_a_row_is_refused(night, publishers, prices, held):
    publishers.fail("/tsp/", Response(prices(range(1, 21))[:-20]))
    assert night("tsp").status == "missing"
    assert held() == {}


def test_a_body_of_no_stated_length_is_asked_for_again_in_full(night, publishers, prices):
    headers = {"Content-Length": None, "ETag": '"whole"'}
    publishers.fail("/tsp/", Response(prices(range(1, 21)), headers=headers))
    assert [night("tsp").status, night("tsp").status] == ["fetched", "unchanged"]
    assert "If-None-Match" not in publishers.requests[-1].headers


def test_a_users_file_of_the_same_name_is_set_aside(night, prices, by_hand, state, held):
    users_own = prices(range(1, 10))
    by_hand(FILE, users_own)
    for end in (21, 22):
        newest = prices(range(1, end))
        assert night("tsp").status == "fetched"
    assert held() == {FILE: newest}
    assert [path.read_bytes() for path in state.rglob("*.csv")] == [users_own]


def test_a_users_file_of_another_name_is_not_doubled_or_touched(night, prices, by_hand, held):
    users_own = prices(range(1, 21))
    by_hand("tsp/mine.csv", users_own)
    assert night("tsp").status == "unchanged"
    newer = prices(range(1, 22))
    assert night("tsp").status == "fetched"
    assert held() == {FILE: newer, "tsp/mine.csv": users_own}


def test_a_failed_write_leaves_the_last_good_copy(night, prices, held, monkeypatch):
    night("tsp")
    before = held()
    prices(range(1, 22))

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    status = night("tsp")
    assert (status.status, held()) == ("stale", before)
    assert "No space left on device" in status.detail


def test_a_damaged_ledger_costs_only_a_request(night, state):
    night("tsp")
    (state / "downloads/tsp.json").write_bytes(b'{"receipts": \xff')
    assert night("tsp").status == "unchanged"


def test_a_file_with_a_hole_is_named_and_asked_for_again_in_full(night, publishers):
    name = "F-F_Research_Data_Factors_daily_CSV.zip"
    rows = "".join(f"{day},0.1,0.1,0.1,0.01\n" for day in (20071228, 20071231, 20090102, 20090105))
    publishers.files[name] = zipped(
        "F-F_Research_Data_Factors_daily.csv", f",Mkt-RF,SMB,HML,RF\n{rows}"
    )
    for _ in range(2):
        assert "no US returns between 2007-12-31 and 2009-01-02" in night("french").detail


def test_cboe_is_asked_only_by_a_user_who_names_it(night, publishers):
    publishers.files["SPX_History.csv"] = b"DATE,SPX\n08/27/2026,6000.5\n08/28/2026,6010.25\n"
    assert "cboe" not in DownloadSettings().sources
    assert night("cboe").detail == "saved SPX_History.csv."
