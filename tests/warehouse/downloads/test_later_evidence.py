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
