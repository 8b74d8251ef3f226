from datetime import date

import pytest

from tests.warehouse.readers.reading import read, refusal

JANUARY, FEBRUARY = date(2020, 1, 31), date(2020, 2, 29)
YAHOO = (
    "Date,Open,High,Low,Close,Adj Close,Volume\n2020-01-01,9,9,9,11,10.5,100\n"
    "2020-02-01,9,9,9,12,11.5,100\n2020-03-01,null,null,null,null,null,null\n"
)


def series(text, mapping=None, **options):
    rows, _ = read("series", text, mapping, **options)
    return rows.select("series", "kind", "frequency", "date", "maturity_years", "value").rows()


def monthly(name, first, second):
    return f"date,{name}\n2020-01,{first}\n2020-02,{second}\n"


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("Private Equity", (0.02, 0.01), ("private_equity", "return", None, 0.02)),
        ("hedge_funds", ("1.5%", "2%"), ("hedge_funds", "return", None, 0.015)),
        ("hedge_funds", (100, 101), ("hedge_funds", "level", None, 100)),
        ("real_estate_index", (1, 1.1), ("real_estate", "level", None, 1)),
        ("bill_yield_3m", (0.01, 0.02), ("bill_yield", "yield", 0.25, 0.01)),
        ("DGS10", (1.5, 1.6), ("dgs10", "yield", 10, 0.015)),
        ("UNRATE", (3.5, 3.6), ("unrate", "level", None, 3.5)),
    ],
)
def test_names_and_kinds(heading, cells, expected):
    name, kind, maturity, value = expected
    assert series(monthly(heading, *cells))[0] == (name, kind, "monthly", JANUARY, maturity, value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (monthly("cash", 1.2, 1.3), "returns or the levels"),
        (monthly("hedge_funds", 1.2, -0.7), 'unit = "percent"'),
        (monthly("cash", 0.4, 0), 'unit = "percent"'),
        (monthly("corporate_yield_10y", 3.1, 3.2), 'unit = "percent"'),
        (monthly("corporate_yield", 0.03, 0.03), "no maturity"),
        (monthly("cash_return,cash_index", "0.01,100", "0.01,101"), "two columns give"),
        (monthly("cpi", 1, 2) + "2020-03,3\n2020-03,4\n2020-04,5\n", "two values"),
        ("date,cpi\n2020-01-03,1\n2020-01-10,2\n", "7 days apart"),
        ("date,cpi\n2020-01-31,1\n", "only one date"),
        ("date,cpi\n2019-06-30,1\n2020-06-30,2\n", "calendar quarter or year"),
        ("date,cpi\n2019-07-01,1\n2020-07-01,2\n", "calendar quarter or year"),
    ],
)
def test_a_doubtful_series_is_refused(text, cause):
    assert cause in refusal("series", text)


@pytest.mark.parametrize(
    ("first", "second", "frequency", "end"),
    [
        ("Jan-20", "Feb-20", "monthly", FEBRUARY),
        ("2020M01", "2020M02", "monthly", FEBRUARY),
        ("2020Q1", "Q2 2020", "quarterly", date(2020, 6, 30)),
        ("2020-01-01", "2020-04-01", "quarterly", date(2020, 6, 30)),
        ("2019", "2020", "annual", date(2020, 12, 31)),
        ("2020-01-03", "2020-01-06", "daily", date(2020, 1, 6)),
    ],
)
def test_a_period_is_dated_by_its_last_day(first, second, frequency, end):
    assert series(f"date,cpi\n{first},1\n{second},2\n")[1][2:4] == (frequency, end)


def test_a_fred_export_through_a_mapping():
    text = "observation_date,HQMCB10YR\n2020-01-01,2.75\n2020-02-01,.\n"
    mapping = 'frequency = "monthly"\n[columns]\n'
    mapping += 'corporate_yield_10y = { column = "HQMCB10YR", unit = "percent" }'
    assert series(text, mapping) == [("corporate_yield", "yield", "monthly", JANUARY, 10, 0.0275)]


def test_a_yahoo_export_is_its_adjusted_close_named_by_the_file_or_the_mapping():
    expected = [
        ("real_estate", "level", "monthly", JANUARY, None, 10.5),
        ("real_estate", "level", "monthly", FEBRUARY, None, 11.5),
    ]
    assert series(YAHOO, name="Real Estate.csv") == expected
    assert series(YAHOO, '[columns]\nreal_estate = "Adj Close"', name="VNQ.csv") == expected


def test_yahoos_extra_row_for_the_latest_day():
    text = YAHOO.replace("null", "13") + "2020-03-17,9,9,9,14,14,100\n"
    assert [row[-1] for row in series(text)] == [10.5, 11.5, 13]


def test_the_three_header_rows_of_yfinance():
    text = "Price,Close,High,Low,Open\nTicker,V,V,V,V\nDate,,,,\n"
    text += "2020-01-30,10,9,9,9\n2020-01-31,11,9,9,9\n"
    assert series(text, name="V.csv")[1] == ("v", "level", "daily", JANUARY, None, 11)
