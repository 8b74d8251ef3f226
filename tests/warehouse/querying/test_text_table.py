from hypothesis import given
from hypothesis import strategies as st

from warehouse.querying.text_table import text_table


def test_text_is_on_the_left_and_numbers_are_rounded_on_the_right():
    rows = [("Alpha", 2021, 0.71236, 1234567.8), ("B", None, 1.5, 98765.4)]
    assert text_table(["plan", "year", "ratio", "usd"], rows).splitlines() == [
        "plan   year  ratio        usd",
        "-----  ----  -----  ---------",
        "Alpha  2021  0.712  1,234,568",
        "B            1.500     98,765",
    ]


def test_long_names_are_folded_to_fit():
    assert text_table(["id", "market_funded_ratio"], [("a", 0.5)], width=12).splitlines() == [
        "    market_",
        "    funded_",
        "id    ratio",
        "--  -------",
        "a    0.5000",
    ]


def test_a_row_too_wide_becomes_a_block():
    assert text_table(["plan", "state"], [("A long name", "CA")], width=15).splitlines() == [
        "plan   A long name",
        "state  CA",
    ]


def test_a_terminals_control_characters_are_shown_and_not_obeyed():
    assert text_table(["name"], [("\x1b[2J",)]).endswith(r"\x1b[2J")


@given(st.lists(st.floats(-1e15, 1e15, allow_subnormal=False), min_size=1, max_size=6))
def test_rounding_moves_no_number_by_more_than_a_twentieth(numbers):
    lines = text_table(["x"], [(number,) for number in numbers]).splitlines()[2:]
    for line, number in zip(lines, numbers, strict=True):
        assert abs(float(line.replace(",", "")) - number) <= abs(number) / 20
