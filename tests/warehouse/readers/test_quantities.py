import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.warehouse.readers.reading import column, one_column, read, refusal


def unit(name, unit):
    return f'[columns]\n{name} = {{ unit = "{unit}" }}'


@given(st.integers(100, 1500))
def test_every_way_to_write_a_rate_gives_the_same_float(points):
    percent = f"{points // 100}.{points % 100:02}"
    fraction = [float(f"0.{points:04}")]
    assert column("discount_rate", [f"{percent} %"]) == fraction
    assert column("discount_rate", [percent], unit("discount_rate", "percent")) == fraction
    assert column("discount_rate", [points], unit("discount_rate", "basis_points")) == fraction


def test_a_percent_sign_is_not_applied_twice():
    assert column("discount_rate", ["7%", "7.5"], unit("discount_rate", "percent")) == [0.07, 0.075]


def test_millions():
    assert column("payroll_usd", ["1.1", "2e3"], unit("payroll_usd", "millions")) == [1.1e6, 2e9]


@pytest.mark.parametrize(
    ("name", "cells", "declared", "cause"),
    [
        ("actual_equity", ["41.7", "55"], None, 'line 2: "actual_equity" is "41.7", but rates'),
        ("discount_rate", ["0.07", "0.08", "7.5"], None, "line 4.*other rows look like fractions"),
        ("discount_rate", ["7%", "0.075"], None, "line 3.*other rows have a percent sign"),
        ("discount_rate", ["7", "0.075"], "percent", "line 3.*looks like a fraction"),
        ("investment_return", ["0.12", "-0.04"], "percent", "looks like a fraction"),
        ("actual_equity", ["0.6", "1"], "percent", "line 2.*looks like a fraction"),
        ("discount_rate", ["7"], "millions", "cannot have"),
        ("payroll_usd", ["7%"], None, "not a rate"),
        ("active_count", ["12.5"], None, "not a whole number"),
    ],
)
def test_a_unit_in_doubt_is_refused(name, cells, declared, cause):
    assert re.search(
        cause, refusal("panels", one_column(name, cells), declared and unit(name, declared))
    )


def test_an_impossible_value_is_left_for_dbt():
    assert column("discount_rate", ["0.07", "9999"]) == [0.07, 9999]
    declared = unit("investment_return", "fraction")
    assert column("investment_return", ["0.1", "0.1", "1.15"], declared) == [0.1, 0.1, 1.15]


@pytest.mark.parametrize("title", ["Assets ($ millions)", "Dollars in thousands", "Plans, $000s"])
def test_a_title_that_gives_a_scale_needs_a_unit(title):
    text = f"{title}\n" + one_column("payroll_usd", ["5"])
    assert "but money is read as dollars" in refusal("panels", text)
    assert read("panels", text, unit("payroll_usd", "thousands"))[0]["number"].item() == 5000
