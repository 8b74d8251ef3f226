import pytest

import warehouse
from pyengine.plan_names.matching import best_matches
from tests.small_warehouse import publish
from warehouse.errors import PensionsError
from warehouse.querying.plans import find_plan, known_plans
from warehouse.querying.queries import ready_queries, run_query


@pytest.fixture(scope="module")
def connection(tmp_path_factory):
    more = """insert into marts.funds (fund_id, fund_name)
        values ('c', 'Ohio Teachers'), ('d', 'Ohio Teachers Health'), ('e', 'c')"""
    return warehouse.connect(publish(tmp_path_factory.mktemp("home"), more))


@pytest.mark.parametrize(
    ("text", "fund_id"), [("c", "c"), ("ohio teachers", "c"), ("HEALTH", "d"), ("o'brien", "a")]
)
def test_an_id_beats_a_whole_name_which_beats_part_of_one(connection, text, fund_id):
    assert find_plan(connection, text) == fund_id


def test_a_doubtful_name_lists_the_candidates(connection):
    with pytest.raises(PensionsError, match=r"2 plans match.*\n.*c +Ohio Teachers\n.*d +Ohio"):
        find_plan(connection, "Ohio")


def test_an_unknown_plan_is_an_error_and_not_an_empty_result(connection):
    with pytest.raises(PensionsError, match="No plan matches"):
        find_plan(connection, "%")


def test_a_users_name_beats_any_other(tmp_path):
    more = """create table marts.plan_names as
        select 'b' as fund_id, 'Añasco Teachers' as name, 'user' as source"""
    assert find_plan(warehouse.connect(publish(tmp_path, more)), "ANASCO teachers") == "b"


# Model-labelled: what each name means, by the plan's id in the Public Plans Data.
NAMES = {
    9: "CalPERS|cal pers|California Public Employees’ Retirement System|CA PERS|PPD: 9",
    10: "CalSTRS|California STRS|teachers of california",
    32: "IMRF|Illinois IMRF|illinois municipal retirement fund",
    34: "Illinois TRS|teachers, illinois|TRS IL|Teachers‘ Retirement System of Illinois",
    206: "Chicago (IL) Fire|chicago firefighters|FABF|Chicago Firemen's Fund",
    219: "ST LOUIS police|Saint Louis Police",
    76: "NYCERS|NYC ERS|New York City employees",
    78: "NYSTRS|NY State Teachers|NYS TRS",
    88: "STRS Ohio|Ohio STRS",
    87: "SERS Ohio|Ohio school",
    92: "PSERS|PA PSERS|Pennsylvania teachers|Penn public schools",
    43: "LACERA|Los Angeles County",
    140: "LA fire and police|Los Angeles Police & Fire",
    45: "LA teachers|TRSL",
    26: "FRS|Florida pension system",
    73: "NJ TPAF|New Jersey TRS",
    123: "WVPERS|West Virginia public employees",
    37: "Indiana TRF|teachers (IN)",
    108: "TRS of Texas|Texas TRS",
    222: "Kansas City police",
    165: "Detroit GRS|165",
    122: "Washington State Teachers|Wash. TRS 2/3",
    110: "Tennessee teachers",
    44: "Louisiana LASERS",
}


@pytest.fixture(scope="module")
def real_plans(real):
    return known_plans(real)


@pytest.mark.parametrize("ppd_id", NAMES)
def test_real_plans_are_found_by_the_names_that_people_use(real, ppd_id):
    names = NAMES[ppd_id].split("|")
    assert {name: find_plan(real, name) for name in names} == dict.fromkeys(names, f"ppd:{ppd_id}")


def test_each_real_plan_is_found_by_its_own_names(real_plans):
    public = [plan for plan in real_plans if plan.state]
    for plan in public:
        for name in plan.names:
            assert best_matches(public, name) == [plan], name


@pytest.mark.parametrize(
    "text", ["ST LOUIS", "OPERS", "New York teachers", "Chicago", "PERS", "Colorado PERA", "Texas"]
)
def test_a_name_that_real_plans_share_is_never_settled(real, text):
    with pytest.raises(PensionsError, match="plans match"):
        find_plan(real, text)


@pytest.mark.parametrize(
    "text", ["Virginia Teachers", "Kansas Teachers", "Georgia police", "Oklahoma City police"]
)
def test_a_plan_that_is_not_loaded_is_not_mistaken_for_its_neighbour(real, text):
    with pytest.raises(PensionsError, match="The nearest are"):
        find_plan(real, text)


@pytest.mark.parametrize(("name", "code"), [("California", "CA"), ("virginia", "VA")])
def test_a_states_name_finds_all_its_plans_as_its_code_does(real, name, code):
    def ids(query, **parameters):
        return set(run_query(real, ready_queries()[query], parameters).pl()["fund_id"])

    expected = set(real.sql(f"from funds where state = '{code}'").pl()["fund_id"])
    assert ids("find_plan", name=name) == ids("find_plan", name=code) == expected
    assert ids("funded_today", state=name) == ids("funded_today", state=code) != set()
