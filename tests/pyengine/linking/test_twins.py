"""Sizes, systems and possible twins, on a few invented rows. Outcomes follow by hand."""

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyengine.linking import link_funds
from tests.pyengine.linking.tables import link, raw_tables

# Assets are in thousands. The first three plans are one system, of $60 billion.
PLANS = [
    (1, "CO", "Colorado State", None, 20e6, 7),
    (2, "CO", "Colorado School", None, 35e6, 7),
    (3, "CO", "Colorado Municipal", None, 5e6, 7),
    (4, "CO", "Quillon City Police", None, 1e6, 8),
]


def fund(name, billions, state="CO", fund_id="a", **more):
    described = {"fund_id": fund_id, "fund_name": name, "state": state, "sponsor_type": "public"}
    return described | {"market_assets_usd": billions * 1e9} | more


@pytest.mark.parametrize(
    ("billions", "year", "status"),
    [
        (21, 2010, "linked"),
        (30, 2010, "review"),
        (0.02, 2010, "review"),
        (60, 2010, "system"),
        (33, 2020, "linked"),  # ten years of growth at 5%
        (330, 2020, "review"),
    ],
)
def test_a_link_by_name_needs_the_size_too(billions, year, status):
    row = link(PLANS, [fund("Colorado State Employees", billions, fiscal_year=year)])["a"]
    assert (row["status"], row["fund_id"]) == (status, "ppd:1" if status == "linked" else "a")


@pytest.mark.parametrize(
    ("name", "links", "plans"),
    [
        ("Colorado State Employees", [], ["ppd:1", "ppd:2", "ppd:3"]),
        ("Odd", [("a", None, "ppd:2"), ("a", None, "ppd:4")], ["ppd:2", "ppd:4"]),
    ],
)
def test_a_system_links_to_its_plans(name, links, plans):
    made = link_funds(**raw_tables(PLANS, [fund(name, 60)], links=links))
    assert made["system_links"].rows() == [("a", plan) for plan in plans]
    assert made["fund_links"].select("fund_id", "status").rows() == [("a", "system")]


@pytest.mark.parametrize(
    ("described", "may_be_twin"),
    [
        (fund(None, 300, state=None), True),
        (fund("Fund 17", 0.001), True),
        (fund(None, 1, state="UT"), False),  # no fund of Utah is loaded
        (fund(None, 1, sponsor_type="private"), False),
        (fund("Marrow Water Works", 1.05), True),  # as large as Quillon's
        (fund("Marrow Water Works", 1.3), False),
        (fund("QCPRB", 1.3), True),  # initials could be anyone's
        (fund("Centennial Trust", 55), True),  # two plans together
        (fund("Centennial Trust", 200), False),
        (fund("Marrow Water Works", 1, ppd_id=99), False),
    ],
)
def test_an_unlinked_fund_may_be_a_twin(described, may_be_twin):
    row = link(PLANS, [described])["a"]
    assert (row["status"], row["may_be_twin"]) == ("unlinked", may_be_twin)
    assert bool(row["reason"]) == may_be_twin


def test_a_plan_that_the_same_survey_lists_is_no_twin_of_another_of_its_funds():
    survey = [fund("Marrow Water Works", 1), fund("Quillon City Police", 1, fund_id="b")]
    assert not link(PLANS, survey)["a"]["may_be_twin"]


def test_forbidding_a_link_settles_the_doubt():
    assert not link(PLANS, [fund(None, 1)], links=[("a", None, None)])["a"]["may_be_twin"]


def test_a_second_file_with_the_same_id_settles_nothing():
    files = [fund("Colorado State", 30), fund(None, 30, file="panels/z.csv")]
    assert link(PLANS, files)["a"]["may_be_twin"]


def test_one_added_fund_displaces_none_whatever_the_files_are_called():
    private = {"sponsor_type": "private", "state": None}
    survey = [fund(f"Client {n}", 1, fund_id=f"c{n}", **private) for n in range(6)]
    named = fund("Harbor Mills", 1, file="panels/0.csv", **private)
    links = link([], [*survey, named])
    assert {key for key, row in links.items() if row["may_be_twin"]} == {"a"}


def test_files_of_one_dataset_hold_no_twins_of_each_other():
    tables = raw_tables([], [fund(None, 1), fund(None, 1, fund_id="b", file="panels/z.csv")])
    assert link_funds(**tables)["fund_links"]["may_be_twin"].to_list() == [False, True]
    files = {"file": ["panels/a.csv", "panels/z.csv"], "dataset": "x", "in_totals": None}
    links = link_funds(**tables, source_files=pl.DataFrame(files))["fund_links"]
    assert not links["may_be_twin"].any()


@given(st.sampled_from(PLANS), st.floats(0.92, 1.08), st.text("abc XYZ1", max_size=12))
def test_a_plans_twin_never_counts_whatever_it_is_called(plan, error, name):
    row = link(PLANS, [fund(name.strip() or None, plan[4] / 1e6 * error)])["a"]
    assert row["may_be_twin"] or row["status"] in ("linked", "system")
