"""Z.1 and PivotalPath, which the night can do without."""

import pytest

from tests.publishers import WEB_PAGE, Response, zipped
from warehouse.readers import read_inputs


@pytest.mark.parametrize(
    ("source", "series"), [("z1", "z1_funded_assets"), ("pivotalpath", "hedge_funds")]
)
def test_the_download_is_saved_where_the_readers_find_it(night, inputs, source, series):
    first, second = night(source), night(source)
    assert (first.status, second.status, first.is_required) == ("fetched", "unchanged", False)
    assert set(read_inputs(inputs)["series"]["series"]) == {series}


@pytest.mark.parametrize("source", ["z1", "pivotalpath"])
@pytest.mark.parametrize(
    "fault",
    [503, "cut_off", WEB_PAGE, Response(zipped("a.csv", "date,FL153064105.Q\n2020:Q1,7\n"))],
)
def test_a_broken_download_is_left_out_or_its_last_copy_used(
    night, publishers, held, source, fault
):
    publishers.fail(f"/{source}/", fault)
    assert (night(source).status, held()) == ("missing", {})
    publishers.recover()
    night(source)
    copy = held()
    publishers.fail(f"/{source}/", fault)
    assert (night(source).status, held()) == ("stale", copy)


@pytest.mark.parametrize(("source", "end"), [("z1", "2026-06-30"), ("pivotalpath", "2026-05-31")])
def test_a_late_publisher_is_named_and_its_data_are_kept(night, held, source, end):
    for _ in range(2):  # the second night's answer is "not modified"
        status = night(source, "2027-03-01")
        assert (status.status, len(held())) == ("stale", 1)
        assert status.detail == f"the publisher is late: its data end on {end}."
