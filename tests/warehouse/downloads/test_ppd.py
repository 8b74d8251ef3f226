from urllib.parse import parse_qs, urlsplit

import pytest

from tests.publishers import Response
from warehouse.downloads.ppd import current_variables


def release(plans=range(1, 11), years=range(2015, 2023), assets=1000, payroll="250", without=()):
    """A small, invented release. Five of its variables hold numbers that are not zero."""
    words = {"PlanName": "Plan", "PlanFullName": "The Plan", "StateAbbrev": "OH"}
    words |= dict.fromkeys(("fye", "ActRptDate"), "2015-06-30")
    cells = dict.fromkeys(current_variables(), 0) | words | {"payroll": payroll}
    cells |= {"MktAssets_net": assets, "ActLiabilities_GASB": 9, "actives_tot": 9, "contrib_tot": 9}
    cells = {name: str(cell) for name, cell in cells.items() if name not in without}
    rows = (f"{plan},{year},{','.join(cells.values())}" for plan in plans for year in years)
    return "\n".join([f"ppd_id,fy,{','.join(cells)}", *rows, ""]).encode()


def test_the_request_names_the_current_variables_and_whole_plans(night, publishers):
    publishers.fail("/ppd/", 404)
    night("ppd")
    query = parse_qs(urlsplit(publishers.requests[-1].target).query)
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
        (release(payroll=""), "80 of 400 values are gone"),
        (release(payroll="0"), "80 of 400 values are gone"),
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


def test_a_reply_with_two_variables_is_refused_and_the_rest_are_named(night, publishers, held):
    publishers.files["ppd"] = b"ppd_id,fy,PlanName,MktAssets_net\n1,2020,Elm,100\n"
    status = night("ppd")
    total = len(current_variables())
    assert f"{total - 2} of the {total} variables are missing" in status.detail
    assert (status.status, held(), "ActLiabilities_GASB" in status.detail) == ("missing", {}, True)


@pytest.mark.parametrize(
    ("retired", "outcome"), [("ActiveAge_avg", "fetched"), ("ActLiabilities_GASB", "stale")]
)
def test_a_retired_variable_is_not_asked_for_and_is_named(
    night, publishers, by_hand, retired, outcome
):
    by_hand("ppd/ppd-2026-01-01.csv", release())
    publishers.ppd_retired, publishers.files["ppd"] = {retired}, release(without=[retired])
    status = night("ppd")
    assert status.status == outcome
    assert f"no longer lists {retired}." in status.detail + status.warning


def test_the_release_is_fetched_though_the_catalogue_is_down(night, publishers):
    publishers.files["ppd"] = release()
    publishers.fail("ListVariables", 404)
    assert night("ppd").status == "fetched"
