import pytest

import warehouse
from tests.small_warehouse import publish
from warehouse.errors import PensionsError
from warehouse.querying.plans import find_plan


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
