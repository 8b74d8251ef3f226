from urllib.parse import parse_qs, urlsplit

import pytest

from tests.publishers import Response


def release(plans=range(1, 11), years=range(2015, 2023), assets=1000, payroll="250"):
    """A small, invented release."""
    rows = (
        f"{plan},{year},Plan {plan},{assets + year},{payroll}" for plan in plans for year in years
    )
    return "\n".join(["ppd_id,fy,PlanName,MktAssets_net,payroll", *rows, ""]).encode()


def test_the_request_names_the_current_variables_and_whole_plans(night, publishers):
    publishers.fail("/ppd/", 404)
    night("ppd")
    query = parse_qs(urlsplit(publishers.requests[0].target).query)
    variables = query["variables"][0].split(",")
    assert {"ppd_id", "fy", "MktAssets_net", "EQTotal_Actl"} <= set(variables)
    assert "equities_tot" not in variables
    assert query["filtereegroupid"] == query["filtertierid"] == ["0"]


def test_a_release_is_kept_only_when_its_data_changed(night, publishers, held):
    outcomes = []
    for day, body in enumerate(
        [release(), release(), release(plans=range(10, 0, -1)), release(assets=1001)], start=1
    ):
        publishers.files["ppd"] = body
        outcomes.append(night("ppd", f"2026-03-0{day}").status)
    assert outcomes == ["fetched", "unchanged", "unchanged", "fetched"]
    assert held() == {
        "ppd/ppd-2026-03-01.csv": release(),
        "ppd/ppd-2026-03-04.csv": release(assets=1001),
    }


def test_a_restatement_that_is_taken_back_is_a_new_release(night, publishers, held):
    for day, assets in enumerate([1000, 1001, 1000], start=1):
        publishers.files["ppd"] = release(assets=assets)
        night("ppd", f"2026-03-0{day}")
    assert len(held()) == 3


@pytest.mark.parametrize(
    ("body", "loss"),
    [
        (release(years=range(2015, 2022)), "ends with fiscal 2021, not 2022"),
        (release(plans=range(1, 10)), "8 of 80 plan-years are gone"),
        (release(payroll=""), "80 of 160 values are gone"),
        (release(payroll="0"), "80 of 160 values are gone"),
    ],
    ids=["year", "plan", "blanks", "zeros"],
)
def test_a_shrunken_release_is_refused(night, publishers, by_hand, held, body, loss):
    by_hand("ppd/ppd-2026-01-01.csv", release())
    publishers.files["ppd"] = body
    status = night("ppd")
    assert status.status == "stale"
    assert loss in status.detail
    assert list(held()) == ["ppd/ppd-2026-01-01.csv"]


def test_an_export_with_zeros_for_blanks_does_not_block_downloads(night, publishers, by_hand):
    by_hand("ppd/export.csv", release(years=range(1995, 2023), payroll="0"))
    publishers.files["ppd"] = release(years=range(2001, 2023), payroll="")
    assert night("ppd").status == "fetched"


def test_an_unchanged_download_does_not_outrank_a_users_newer_release(
    night, publishers, by_hand, held
):
    publishers.validator = None
    publishers.files["ppd"] = release()
    night("ppd", "2026-03-01")
    by_hand("ppd/ppd-2026-03-05.csv", release(assets=1001))
    assert night("ppd", "2026-03-06").status == "unchanged"
    assert len(held()) == 2


@pytest.mark.parametrize(
    "body",
    [
        b'[{"status": "ERROR", "recordcount": 0}]',
        b"ppd_id,fy,PlanName,MktAssets_net\n",
        b"ppd_id,fy,PlanName\n1,2020,Plan 1\n",
        release()[:-8],
    ],
    ids=["error", "no rows", "no numbers", "cut inside a row"],
)
def test_an_answer_without_sound_data_is_refused(night, publishers, held, body):
    publishers.fail("/ppd/", Response(body))
    assert night("ppd").status == "missing"
    assert held() == {}


def test_real_releases_go_forwards_but_not_backwards(night, publishers, shared_data):
    older, newer = shared_data / "samples/ppd/ppd-2020-04-08.csv", publishers.ppd_release
    outcomes = []
    for day, publishers.ppd_release in enumerate([older, newer, older], start=1):
        outcomes.append(night("ppd", f"2026-03-0{day}").status)
    assert outcomes == ["fetched", "fetched", "stale"]


def test_the_full_data_set_saved_by_hand_is_not_doubled(night, publishers, by_hand):
    by_hand("ppd/ppd-2023-07-28.csv", publishers.ppd_release.read_bytes())
    assert night("ppd").status == "unchanged"
