import duckdb
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyengine.regression.expressions import parse_expression
from pyengine.regression.formula import parse_formula

TABLE = pl.DataFrame(
    {
        "a": [1.0, -2.0, None, 4.0],
        "b": [2, 2, 3, None],
        "name": ["O'Hare (a )", "b.c", None, "bxc"],
        "flag": [True, False, None, True],
    }
)


@given(
    keys=st.sets(st.tuples(st.sampled_from("abc"), st.integers(2000, 2008)), min_size=1),
    years=st.integers(1, 4),
)
def test_a_lag_is_the_same_funds_earlier_fiscal_year(keys, years):
    values = {key: float(place) for place, key in enumerate(sorted(keys))}
    rows = [(*key, value) for key, value in values.items()]
    panel = pl.DataFrame(rows, schema=["fund_id", "fiscal_year", "x"], orient="row")
    lagged = panel.select(parse_expression(f"lag(x, {years})")).to_series().to_list()
    assert lagged == [values.get((fund, year - years)) for fund, year in values]


def test_a_lag_of_a_lag_and_a_difference_respect_gaps():
    panel = pl.DataFrame({"fund_id": "a", "fiscal_year": [1, 2, 3, 5], "x": [1.0, 4.0, 9.0, 25.0]})
    values = panel.select(a=parse_expression("diff(x)"), b=parse_expression("lag(diff(x))"))
    assert values.rows() == [(None, None), (3, None), (5, 3), (None, None)]


@pytest.mark.parametrize(
    "text",
    [
        "a + b * 2 - 1 / 4",
        "a - b - 1",
        "abs(a) ^ 2 / b",
        "a > 0 or b = 3 and not flag",
        "a between -2 and 1",
        "a not between 0 and 2",
        "b in (2, 5)",
        "b not in (2, 5)",
        "name like 'b._'",
        "name not like 'b%'",
        "name = 'O''Hare (a )'",
        "flag is not true",
        "A IS NULL",
        "a <> 1 and b != 3",
    ],
)
def test_an_expression_means_what_it_does_in_sql(text):
    expected = duckdb.from_arrow(TABLE.to_arrow()).select(text).fetchall()
    assert TABLE.select(parse_expression(text)).rows() == expected
    # A variable is stored, and later computed, under its tidied label.
    label = parse_formula(f"{text} ~ 1").outcome.text
    assert TABLE.select(parse_expression(label)).rows() == expected


@pytest.mark.parametrize("text", ["log(a - a)", "sqrt(-abs(a))", "a / 0", "10 ^ (400 + a)"])
def test_an_undefined_value_is_missing(text):
    assert TABLE.select(parse_expression(text)).to_series().null_count() == len(TABLE)


@pytest.mark.parametrize(
    ("formula", "terms", "has_constant"),
    [
        ("y ~ a*b", "a b a:b", True),
        ("y ~ a:b + b:a + a - 1", "a a:b", False),
        ("y ~ 0 + (a + b):c", "a:c b:c", False),
        ("y ~ a * (b * c)", "a b c b:c a:b a:c a:b:c", True),
        ("y ~ lag( log( a ) ) + demean(b)", "lag(log(a)) demean(b)", True),
    ],
)
def test_formulas_expand_as_in_r(formula, terms, has_constant):
    parsed = parse_formula(formula)
    assert (list(parsed.terms), parsed.has_constant) == (terms.split(), has_constant)
