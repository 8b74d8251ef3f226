from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.warehouse.readers.reading import column, one_column, read, refusal


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("$1,234", 1234),
        ("(1,234.50)", -1234.5),
        ("($1,234)", -1234),
        ("$ (1,234)", -1234),
        ("-$5", -5),
        ("$-5", -5),
        ("5-", -5),
        ("−5", -5),
        ("1 234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1.234.567", 1234567),
        ("1,5E+03", 1500),
        ("USD 12", 12),
        (".5", 0.5),
    ],
)
def test_spellings(cell, number):
    assert column("payroll_usd", [cell]) == [number]


@pytest.mark.parametrize(
    "cell", ["about 5", "inf", "1e999", "1,23,4", "12,34.5", "--5", "€5", "5m", "$", "1 2", "５"]
)
def test_junk_is_refused_with_its_line(cell):
    message = refusal("panels", one_column("payroll_usd", ["1", cell]))
    assert f'line 3: "payroll_usd" is "{cell}", which is not a number' in message


@pytest.mark.parametrize("cell", ["1,234", "1.234"])
def test_a_mark_that_could_be_either_needs_the_mapping(cell):
    assert "decimal_mark" in refusal("panels", one_column("payroll_usd", [cell]))
    assert column("payroll_usd", [cell], f'decimal_mark = "{cell[1]}"') == [1.234]
    other = "." if cell[1] == "," else ","
    assert column("payroll_usd", [cell], f'decimal_mark = "{other}"') == [1234]


def test_another_column_proves_the_mark():
    rows, _ = read(
        "panels", "fund_id\tfiscal_year\tpayroll_usd\tdiscount_rate\nA\t2020\t12.500\t0,07"
    )
    assert rows["number"].to_list() == [0.07, 12500]


def test_a_slip_does_not_turn_thousands_into_decimals():
    text = (
        'fund_id,fiscal_year,discount_rate,payroll_usd\nA,2020,0.07,"1,234"\nB,2020,0.07,"1,23"\n'
    )
    assert "decimal_mark" in refusal("panels", text)


def test_two_marks_in_a_column_are_refused():
    message = refusal("panels", one_column("payroll_usd", ["1.5", "2.5", "3,5"]))
    assert "line 4" in message and "one decimal mark" in message


def test_placeholders_are_blank_and_noted_once():
    text = one_column("payroll_usd", ["n/a", "#DIV/0!", "-999", "7"])
    rows, issues = read("panels", text, 'missing = ["-999"]')
    assert rows["number"].to_list() == [7]
    assert issues.select("line", "detail").rows() == [(2, "Read as blank (3 rows).")]


@given(
    cents=st.lists(st.integers(-(10**14), 10**14), min_size=1, max_size=5),
    marks=st.sampled_from([",.", ".,", " ,", "'.", "\xa0,"]),
    negative=st.sampled_from(["-{}", "({})", "{}-", "-${}", "(${})"]),
)
def test_any_amount_survives_any_convention(cents, marks, negative):
    amounts = [Decimal(count) / 100 for count in cents]
    cells = [
        (negative if amount < 0 else "{}").format(
            f"{abs(amount):,.2f}".translate(str.maketrans(",.", marks))
        )
        for amount in amounts
    ]
    assert column("payroll_usd", cells) == list(map(float, amounts))
