import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.publishers import Response
from warehouse.downloads.bls import CPI, WAGES


def ranges_asked(publishers):
    questions = [json.loads(request.body) for request in publishers.requests]
    publishers.requests.clear()
    return [(int(question["startyear"]), int(question["endyear"])) for question in questions]


def saved(held):
    return {
        (series["seriesID"], int(row["year"]), row["period"]): row["value"]
        for series in json.loads(held()["bls/bls-api.json"])["Results"]["series"]
        for row in series["data"]
    }


def published(publishers):
    return {key: value for key, value in publishers.bls_values.items() if key[1] >= 1980}


def test_the_first_night_takes_ten_years_a_call_and_later_nights_one_call(night, publishers, held):
    assert night("bls", "2025-11-01").status == "fetched"
    asked = ranges_asked(publishers)
    assert asked == [(2016, 2025), (1980, 1989), (1990, 1999), (2000, 2009), (2010, 2015)]
    assert night("bls", "2025-11-02").status == "unchanged"
    publishers.bls_values |= {(CPI, 2025, "M10"): "-", (CPI, 2025, "M11"): "325.000"}
    assert night("bls", "2025-12-20").status == "fetched"
    assert ranges_asked(publishers) == [(2016, 2025)] * 2
    assert saved(held) == published(publishers)


def test_a_new_year_with_no_values_is_fine(night):
    night("bls", "2025-12-31")
    assert night("bls", "2026-01-01").status == "unchanged"


@settings(max_examples=6, suppress_health_check=list(HealthCheck))
@given(limit=st.integers(3, 9), year=st.integers(2025, 2030))
def test_a_silently_cut_range_is_continued(night, publishers, inputs, held, limit, year):
    (inputs / "bls/bls-api.json").unlink(missing_ok=True)
    publishers.bls_years_in_a_call, publishers.bls_calls_left = limit, 25
    assert night("bls", f"{year}-12-01").status == "fetched"
    assert saved(held) == published(publishers)


def test_a_rebased_index_is_fetched_whole(night, publishers, held):
    night("bls")
    for key, value in publishers.bls_values.items():
        if key[0] == WAGES:
            publishers.bls_values[key] = f"{float(value) / 1.6:.1f}"
    assert night("bls").status == "fetched"
    assert saved(held) == published(publishers)


def test_the_wage_index_may_start_late(night, publishers):
    values = publishers.bls_values
    publishers.bls_values = {key: values[key] for key in values if key[0] == CPI or key[1] > 2000}
    assert night("bls").status == "fetched"


@pytest.mark.parametrize(
    ("series", "years", "words"),
    [
        (CPI, range(1990, 1993), "left 1990 out of cpi"),
        (CPI, range(1990, 2000), "no prices for 1990 to 1999"),
        (CPI, range(2017, 2027), "no prices for 2017 to 2026"),
        (WAGES, range(2005, 2006), "left 2005 out of state_local_wage_index"),
        (WAGES, range(1980, 2027), "lacks the series state_local_wage_index"),
    ],
)
def test_a_success_with_years_missing_is_refused(night, publishers, held, series, years, words):
    for key in list(publishers.bls_values):
        if key[0] == series and key[1] in years:
            del publishers.bls_values[key]
    assert words in night("bls").detail
    assert held() == {}


@pytest.mark.parametrize("body", [b'{"status": "REQUEST_SUCCEEDED", "Res', b"[]", b"\xff"])
def test_an_answer_of_another_form_is_refused(night, publishers, body):
    publishers.fail("/bls/api", Response(body))
    assert "not in its usual form" in night("bls").detail


def test_a_used_up_quota_is_not_retried_and_leaves_no_part_of_the_history(night, publishers, held):
    publishers.bls_calls_left = 3
    status = night("bls")
    assert (status.status, len(publishers.requests), held()) == ("missing", 4, {})
    assert "daily quota is used up" in status.detail
    assert "`contact`" in status.detail


def test_with_a_contact_the_flat_files_stand_in_for_the_api(night, publishers, held):
    publishers.bls_calls_left = 0
    assert night("bls", contact="analyst@example.org").status == "fetched"
    assert list(held()) == ["bls/ci.data.1.AllData", "bls/cu.data.1.AllItems"]
    publishers.fail("/bls/files", 403)
    status = night("bls", contact="analyst@example.org")
    assert status.status == "stale"
    assert "quota" in status.detail
    assert "403" in status.detail
