"""The rules of linking, on a few invented rows. Expected links follow from the rules by hand."""

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyengine.linking import link_funds
from pyengine.linking.directory import MOST_NAMESAKES
from tests.pyengine.linking.tables import link, raw_tables

PLANS = [
    (9, "CA", "California PERF", "California Public Employees Retirement Fund"),
    (10, "CA", "California Teachers", "California State Teachers' Retirement System"),
    (11, "CA", "Brindle City ERS", "Brindle City Employees' Retirement System"),
    (12, "CA", "Brindle County", "Brindle County Employees Retirement Association"),
    (108, "TX", "Texas Teachers", "Teacher Retirement System of Texas"),
]


def fund(fund_id, fund_name=None, state=None, **more):
    return {"fund_id": fund_id, "fund_name": fund_name, "state": state, **more}


def outcome(links, source_fund_id):
    return links[source_fund_id]["status"], links[source_fund_id]["fund_id"]


@pytest.mark.parametrize(
    ("name", "state", "fund_id", "method"),
    [
        ("CALIFORNIA PERF", "CA", "ppd:9", "name"),
        ("CalPERS", "CA", "ppd:9", "key_words"),
        ("CalPERS", None, "ppd:9", "key_words"),
        ("CalSTRS", "CA", "ppd:10", "key_words"),
        ("Teachers’ Retirement System of Texas", "TX", "ppd:108", "key_words"),
        ("Texas TRS", None, "ppd:108", "key_words"),
        ("Teachers Ret. Sys.", "TX", "ppd:108", "key_words"),
        ("TRSTX", "TX", "ppd:108", "acronym"),
        ("BCERA", "CA", "ppd:12", "acronym"),
        ("City of Brindle Employees", "CA", "ppd:11", "key_words"),
    ],
)
def test_a_name_finds_its_plan(name, state, fund_id, method):
    row = link(PLANS, [fund("a", name, state)])["a"]
    assert (row["status"], row["fund_id"], row["method"]) == ("linked", fund_id, method)


@pytest.mark.parametrize(
    ("name", "state", "status"),
    [
        ("Brindle Employees", "CA", "review"),  # the city's or the county's
        ("Brindle County Sheriffs", "CA", "review"),
        ("Brindle County", None, "review"),  # of which state?
        ("Houston Teachers", "TX", "review"),
        ("Brindle City Retirement Systems", "CA", "review"),  # several plans
        ("TX City Teachers", "TX", "review"),  # Texas City is a town
        ("Texas Teachers", "OK", "unlinked"),
        ("California Judges", "CA", "unlinked"),
        ("???", "CA", "unlinked"),
    ],
)
def test_a_doubtful_name_keeps_its_own_id(name, state, status):
    assert outcome(link(PLANS, [fund("a", name, state)]), "a") == (status, "a")


def test_ids_come_before_names():
    links = link(PLANS, [fund("ppd:108"), fund("a", "CalPERS", "CA", ppd_id=10), fund("ppd:7")])
    assert outcome(links, "ppd:108") == ("linked", "ppd:108")
    assert outcome(links, "a") == ("linked", "ppd:10")
    assert outcome(links, "ppd:7") == ("unlinked", "ppd:7")


def test_a_ppd_id_of_another_state_is_doubtful():
    assert outcome(link(PLANS, [fund("a", "Teachers", "TX", ppd_id=10)]), "a") == ("review", "a")


def test_a_private_fund_never_joins_a_public_one():
    private = {"sponsor_type": "private"}
    links = link(
        PLANS, [fund("a", "Texas Teachers", "TX", **private), fund("b", ppd_id=9, **private)]
    )
    assert [links[source]["fund_id"] for source in "ab"] == ["a", "b"]


def test_two_funds_of_one_file_never_share_a_target():
    rivals = [fund("a", "CalPERS", "CA"), fund("b", "California PERS", "CA")]
    assert {row["status"] for row in link(PLANS, rivals).values()} == {"review"}

    links = link(PLANS, [*rivals, fund("c", ppd_id=9)])
    assert [links[source]["fund_id"] for source in "abc"] == ["a", "b", "ppd:9"]


def test_two_panels_and_a_governance_table_meet_in_a_fund_outside_ppd():
    links = link(
        PLANS,
        [
            fund("a", "Quillon Police", "TX"),
            fund("b", "Quillon Policemen", "TX", file="panels/z.csv"),
        ],
        boards=[
            fund("c", "Quillon Police Pension Fund", "TX"),
            fund("d", "Quillon Zoo Keepers", "CA"),
        ],
    )
    assert [links[source]["fund_id"] for source in "abcd"] == ["a", "a", "a", None]


def test_governance_follows_a_panels_id_and_its_name_for_the_plan():
    panel = [fund("a", "The Big One", "CA", ppd_id=9)]
    assert link(PLANS, panel, boards=[fund("a")])["a"]["fund_id"] == "ppd:9"
    assert link(PLANS, panel, boards=[fund("b", "The Big One", "CA")])["b"]["fund_id"] == "ppd:9"


def test_a_companys_plans_need_the_same_name():
    private = {"sponsor_type": "private"}
    later = {"file": "panels/z.csv", **private}
    panels = [
        fund("a", "Quillon Pension Plan", "TX", **private),
        fund("b", "Quillon Retirement Plan", "TX", **later),
        fund("c", "QUILLON PENSION PLAN", "TX", **later),
    ]
    links = link(PLANS, panels)
    assert (outcome(links, "b"), outcome(links, "c")) == (("review", "b"), ("linked", "a"))


def test_a_generic_name_does_not_join_two_companies_plans():
    panels = [fund("a", "Retirement Plan"), fund("b", "Retirement Plan", file="panels/z.csv")]
    assert outcome(link(PLANS, panels), "b") == ("review", "b")


@pytest.mark.parametrize(("town", "status"), [("Marrow", "unlinked"), ("Quilon", "review")])
def test_another_towns_plan_is_no_candidate_but_a_misspelt_one_is(town, status):
    plans = [(1, "TX", "Quillon Police and Fire", None)]
    assert link(plans, [fund("a", f"{town} Police and Fire", "TX")])["a"]["status"] == status


def test_initials_with_a_usual_meaning_do_not_link_to_another_plan():
    schools = [(1, "TX", "Texas Schools", "Texas School Employees' Retirement System")]
    assert outcome(link(schools, [fund("a", "Texas SERS", "TX")]), "a") == ("review", "a")


def test_a_word_that_very_many_funds_share_suggests_none():
    crowd = [fund(f"n{i}", f"Works{i} Industries") for i in range(MOST_NAMESAKES + 1)]
    late = fund("late", "Industries", file="panels/z.csv")
    assert link(PLANS, [*crowd[:2], late])["late"]["status"] == "review"
    assert link(PLANS, [*crowd, late])["late"]["status"] == "unlinked"


def test_the_users_links_have_the_last_word():
    panel = [fund("a", "CalPERS", "CA"), fund("b", "Texas Teachers", "TX"), fund("c", "Odd", "CA")]
    links = link(
        PLANS, panel, links=[("a", None, "ppd:10"), ("b", None, None), (None, "odd", "ppd:9")]
    )
    assert [links[source]["fund_id"] for source in "abc"] == ["ppd:10", "b", "ppd:9"]
    assert {row["method"] for row in links.values()} == {"user"}


def test_a_user_may_join_a_renamed_fund_and_links_may_chain_or_circle():
    panel = [
        fund(name, fiscal_year=year) for name, year in zip("abcd", range(2001, 2005), strict=True)
    ]
    links = link(
        PLANS,
        panel,
        links=[("a", None, "b"), ("b", None, "ppd:9"), ("c", None, "d"), ("d", None, "c")],
    )
    assert [links[source]["fund_id"] for source in "abcd"] == ["ppd:9", "ppd:9", "c", "c"]


@pytest.mark.parametrize(
    ("links", "message"),
    [
        ([("a", None, "ppd:999")], 'links.csv, line 2: there is no fund "ppd:999"'),
        ([("z", None, "ppd:9")], 'links.csv, line 2: no panel or governance table has a fund "z"'),
        (
            [("a", None, "ppd:9"), ("a", None, None)],
            "line 3: .* another link in links.csv, line 2",
        ),
        ([("a", None, "ppd:9"), ("b", None, "ppd:9")], "gives both for the same year"),
        ([("a", None, "b")], "gives both for the same year"),
        ([("c", None, "ppd:9")], "one is public and one private"),
        ([(None, "Teachers", "ppd:108")], "several states"),
    ],
)
def test_a_bad_link_is_refused(links, message):
    panel = [
        fund("a", "Teachers", "OH"),
        fund("b", "Teachers", "UT"),
        fund("c", sponsor_type="private"),
    ]
    with pytest.raises(ValueError, match=message):
        link(PLANS, panel, links=links)


@pytest.mark.parametrize(
    ("name", "state"), [("Quillon Police", "CA"), ("Marrow Water Works", "TX")]
)
def test_one_id_for_two_funds_is_refused(name, state):
    panels = [fund("1", "Quillon Police", "TX"), fund("1", name, state, file="panels/z.csv")]
    with pytest.raises(
        ValueError, match=r"(?s)panels/z.csv, line 3.*panels/a.csv, line 2.*id_prefix"
    ):
        link(PLANS, panels)


def test_one_id_may_have_two_spellings():
    panels = [
        fund("1", "Quillon Police Pension Fund", "TX"),
        fund("1", "QPPF", file="panels/z.csv"),
    ]
    assert link(PLANS, panels)["1"]["fund_id"] == "1"


def test_no_tables_give_no_rows():
    links = link_funds(**raw_tables(PLANS, []))["fund_links"]
    assert links.is_empty()
    assert links.schema["score"] == pl.Float64


WORDS = st.sampled_from(["California", "Brindle", "City", "County", "Teachers", "PERS", "(x)", "’"])


@given(
    st.lists(st.lists(WORDS, min_size=1, max_size=3).map(" ".join), max_size=6), st.integers(0, 99)
)
def test_links_are_one_to_one_and_ignore_row_order(names, seed):
    tables = raw_tables(PLANS, [fund(str(i), name, "CA") for i, name in enumerate(names)])
    shuffled = {
        name: rows.sample(fraction=1, shuffle=True, seed=seed) for name, rows in tables.items()
    }
    links = link_funds(**tables)["fund_links"]
    assert links["fund_id"].is_unique().all()
    assert links.equals(link_funds(**shuffled)["fund_links"])
