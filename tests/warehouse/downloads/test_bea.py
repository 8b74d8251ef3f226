import polars as pl

from tests.publishers import Response, zipped
from warehouse.readers import read_inputs


def test_every_states_income_and_population_arrive_once(night, inputs):
    assert [night("bea").status for _ in range(2)] == ["fetched", "unchanged"]
    latest = read_inputs(inputs)["states"].filter(pl.col("year") == 2024)
    assert latest["personal_income_usd"].count() == latest["population"].count() == 51


def test_a_release_that_lost_states_is_refused(night, publishers, shared_data, held):
    night("bea")
    before = held()
    [table] = (shared_data / "samples/bea").iterdir()
    first_states = b"".join(table.read_bytes().splitlines(keepends=True)[:31])
    publishers.fail("/bea/", Response(zipped(table.name, first_states)))
    status = night("bea")
    assert (status.status, "state-years are gone" in status.detail) == ("stale", True)
    assert held() == before
