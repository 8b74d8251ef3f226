"""Values against their labels. Expected values are the cells, scaled by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.warehouse.readers.reading import (
    follow,
    formatted,
    loaded,
    months,
    numbers,
    old_workbook,
    refusal,
)
from warehouse.readers.labels import currency_in, scale_in

SCALES = {
    "thousands": "(000s omitted)|$000|$'000|in thousands|(Thousands of Dollars)|USD k|(000)|$K"
    "|($ in 000's)|x 1,000|in $1,000s|TEUR|Dollar amounts in thousands|US$ '000|(thousands)",
    "millions": "USD mn|$MM|($m)|US$m|in $ mil.|millions of dollars|EUR Mio.|MUSD|M$|USDm|(mn)"
    "|$ million|in millions, except ratios|(m)|$ 000,000|Million USD",
    "billions": "($B)|$bn|in billions|USD bln|(bn)|$ Billions",
    None: "Plans with over $1 billion|401(k) plans|Note (b)|serving thousands of teachers|Plan M"
    "|$5m or more|Fiscal 2000|Over 10,000 members|As of 2000s|Plans above $500 million|in M&A",
}
CURRENCIES = {
    "CAD": "All amounts in CAD|C$ millions|Canadian dollars|CADm|Cdn$|in CAD (1 CAD = 0.79 USD)",
    "EUR": "€m|in euros|kEUR",
    "GBP": "£000|pounds sterling",
    "USD": "US$|converted from CAD to USD|U.S. dollars",
    None: "$|Cascade plans|Sterling Heights|European equity|Plan audit",
}
RETURNS = [1.4, -2.2, 0.6, 3.1, -0.9, 1.7]
FRACTIONS = [0.014, -0.022, 0.006, 0.031, -0.009, 0.017]
LEVELS = [412.5, 418.0, 409.9, 421.3, 430.2, 428.8]


def each(table):
    return [(text, meaning) for meaning, texts in table.items() for text in texts.split("|")]


def panel(headings, *rows, title=""):
    body = "".join(f"F{number},2020,{row}\n" for number, row in enumerate(rows))
    return f"{title}\nfund_id,fiscal_year,{headings}\n{body}"


def entry(name, heading, **others):
    options = "".join(f', {key} = "{value}"' for key, value in others.items())
    return f'[columns]\n{name} = {{ column = "{heading}"{options} }}'


@pytest.mark.parametrize(("text", "scale"), each(SCALES))
def test_the_wording_of_a_scale(text, scale):
    assert scale_in(text) == scale


@pytest.mark.parametrize(("text", "currency"), each(CURRENCIES))
def test_the_wording_of_a_currency(text, currency):
    assert currency_in(text) == currency


@pytest.mark.parametrize(
    ("kind", "content", "mapping", "expected"),
    [
        ("panels", panel("Assets (USD mn)", 730), entry("market_assets_usd", "Assets (USD mn)"),
         [73e7]),
        ("panels", panel("assets_m", 730), entry("market_assets_usd", "assets_m"), [73e7]),
        ("panels", panel("Market assets ($B),Discount rate (%)", "2.5,6.75"), None, [25e8, 0.0675]),
        ("panels", panel("Active count (000s)", 12.5), None, [12500]),
        ("panels", panel("payroll_usd,discount_rate\n,,$000,%", "40,7"), None, [0.07, 40000]),
        ("panels", panel("payroll_usd,active_count", "4,70", title="$ in millions"),
         entry("payroll_usd", "payroll_usd", unit="millions"), [4e6, 70]),
        ("panels", panel("actual_equity %,actual_cash %", "99.5,0.5"), None, [0.995, 0.005]),
        ("panels", panel("Equity", 62, 1, 35), entry("actual_equity", "Equity", unit="percent"),
         [0.62, 0.01, 0.35]),
        ("panels", panel("discount_rate", 7.25, title="Rates in percent"), None, [0.0725]),
        ("holdings", "fund_id,fiscal_year,asset_class,Cost (bps)\nA,2020,cash,4\n", None, [0.0004]),
        ("states", "state,year,Population (thousands)\nOH,2020,11799.4\n", None, [11799400]),
        ("series", months("3-month bills", [0.001] * 2), entry("cash", "3-month bills"),
         [0.001] * 2),
        ("series", months("Cash Return (%)", [0.03, 0.01]), None, [0.0003, 0.0001]),
        ("series", months("Hedge funds return (bps)", [140, -220]), None, FRACTIONS[:2]),
        ("series", months("hedge_funds", RETURNS, title="Returns in percent"), None, FRACTIONS),
        ("series", months("Corporate yield 10y (%)", [3.1, 3.2]), None, [0.031, 0.032]),
        ("series", months("Net return", RETURNS[:1] * 2 + [-2.2]),
         entry("hedge_funds", "Net return", unit="percent"), [0.014, 0.014, -0.022]),
    ],
)  # fmt: skip
def test_labels_and_values_that_agree_load(kind, content, mapping, expected):
    assert numbers(kind, content, mapping) == expected


def test_fractions_under_a_percent_sign_stay_fractions_with_a_warning():
    rows, warnings = loaded("series", months("Net %", FRACTIONS), entry("hedge_funds", "Net %"))
    assert [row[-1] for row in rows] == FRACTIONS and "read as fractions" in warnings


@pytest.mark.parametrize("unit", [None, "percent"])
def test_a_cell_that_shows_a_percentage_is_never_divided(unit):
    mapping = entry("investment_return", "Net %", **({"unit": unit} if unit else {}))
    header, rows = ["fund_id", "fiscal_year", "Net %"], [["A", 2020, 0.004], ["B", 2020, -0.007]]
    assert numbers("panels", formatted(header, rows, "0.0%"), mapping) == [0.004, -0.007]
    old = old_workbook([header, *rows], percent_column=2)
    assert numbers("panels", old, mapping) == [0.004, -0.007]


@pytest.mark.parametrize(
    ("name", "number_format", "cell", "expected"),
    [
        ("discount_rate", '0.0"%"', 7.5, 0.075),
        ("payroll_usd", '"$"#,##0"m"', 12, 12e6),
        ("payroll_usd", '"$"#,##0,,"m"', 12e6, 12e6),  # the commas only shorten what is shown
        ("payroll_usd", "[$$-409]#,##0.00_)", 12, 12),
    ],
)
def test_a_format_is_a_label(name, number_format, cell, expected):
    book = formatted(["fund_id", "fiscal_year", name], [["A", 2020, cell]], number_format)
    assert numbers("panels", book) == [expected]


@pytest.mark.parametrize(
    ("kind", "content", "mapping", "cause", "expected"),
    [
        ("series", months("Real Estate Index", RETURNS), "", "levels cannot be", FRACTIONS),
        ("series", months("real_estate_index", [2.1, 0.4, 1.3, 3.0]), "", "levels cannot be",
         [0.021, 0.004, 0.013, 0.03]),
        ("series", months("Index", FRACTIONS), entry("tips_index", "Index"),
         "levels cannot", FRACTIONS),
        ("series", months("real_estate_return", LEVELS), "", "taken for a return", LEVELS),
        ("series", months("Return", [10.2, 10.3, 10.1]), entry("tips_return",
         "Return", unit="percent"),
         "taken for a return", [10.2, 10.3, 10.1]),
        ("series", months("Net", FRACTIONS), entry("hedge_funds", "Net", unit="percent"),
         "looks like a fraction", FRACTIONS),
        ("series", months("cash_return", [0.03, 0.04]), "", "are fractions", [0.0003, 0.0004]),
        ("series", months("Net", RETURNS), entry("tips_return", "Net"), "are fractions", FRACTIONS),
        ("series", months("YTD", FRACTIONS), entry("tips_return", "YTD"), "says annual", FRACTIONS),
        ("series", months("tips_return", FRACTIONS, title="Trailing 12-month returns"), "",
         "says annual", FRACTIONS),
        ("series", months("tips_index", LEVELS, title="In euros"), "", "US dollars", LEVELS),
        ("series", months("tips_index", [*LEVELS * 2, 4288]), "", "impossibly far",
         [*LEVELS * 2, 4288]),
        ("panels", panel("payroll_usd", 730, title="(000s omitted)"), "", "line 1 says", [730000]),
        ("panels", panel("payroll_usd", 730) + "Note: USD mn\n", "", "line 4 says", [73e7]),
        ("panels", panel("payroll_usd,Units", "7,$ millions"), "", "line 3 says", [7e6]),
        ("panels", panel("Payroll ($m),benefits_usd", "70,30"), "", "is in millions", [7e7, 3e7]),
        ("panels", panel("Payroll ($m)", 73e8), "", "too large to be in millions", [73e8]),
        ("panels", panel("Pay ($m)", 73), entry("payroll_usd", "Pay ($m)", unit="thousands"),
         "says thousands", [73e6]),
        ("panels", panel("actual_equity %,actual_cash", "99.5,0.5"), "", "add up only",
         [0.995, 0.005]),
        ("panels", panel("5-yr", 0.07), entry("investment_return", "5-yr"), "several years",
         [0.07]),
        ("states", "In thousands\nstate,year,population\nOH,2020,11799\n", "", "counts are",
         [11799000]),
    ],
)  # fmt: skip
def test_a_conflict_stops_and_its_advice_works(kind, content, mapping, cause, expected):
    message = refusal(kind, content, mapping or None, name="data.csv")
    assert cause in message
    assert numbers(kind, content, follow(message, mapping)) == expected


def test_money_in_dollars_may_stand_beside_money_in_millions():
    content = panel("Payroll ($m),benefits_usd", "70,30000000", title="$ in millions")
    assert numbers("panels", content) == [7e7, 3e7]


def test_rates_of_inflation_do_not_replace_the_price_index():
    assert "Give the index itself" in refusal("series", months("CPI", [1.4, 1.7, 2.6, 4.2]))


@pytest.mark.parametrize("code", [999, -999, 9999])
def test_an_impossible_return_is_set_aside(code):
    rows, warnings = loaded("series", months("tips_return", [0.01, code, 0.02, -0.01]))
    assert [row[-1] for row in rows] == [0.01, 0.02, -0.01] and "line 4" in warnings


@pytest.mark.parametrize(
    "content",
    [
        panel("payroll_usd", 2000, title="Figures in Canadian dollars"),
        panel("Payroll (C$)", 2000).replace("Payroll (C$)", "payroll_usd\n,,C$"),
        panel("payroll_usd,Currency", "2000,CAD"),
        panel("payroll_usd", '"C$2,000"'),
        formatted(["fund_id", "fiscal_year", "payroll_usd"], [["A", 2020, 2000]], "[$CAD] 0"),
    ],
    ids=["title", "row of units", "column", "cell", "format"],
)
def test_foreign_money_needs_a_rate(content):
    assert 'set currency = "CAD", and exchange_rate' in refusal("panels", content)
    assert "together" in refusal("panels", content, 'currency = "CAD"')
    assert "CAD" in refusal("panels", content, 'currency = "EUR"\nexchange_rate = 1.1')
    assert numbers("panels", content, 'currency = "CAD"\nexchange_rate = 0.75') == [1500]
    by_year = 'currency = "CAD"\nexchange_rate = { 2020 = 0.8, 2021 = 0.7 }'
    assert numbers("panels", content, by_year) == [1600]
    assert "no rate for 2020" in refusal("panels", content, by_year.replace("2020", "2019"))


def test_two_currencies_in_a_file_are_told_apart_by_a_filter():
    content = panel("payroll_usd,Currency", "5,USD", "7,CAD")
    assert numbers("panels", content, follow(refusal("panels", content))) == [5]


@given(st.lists(st.floats(-0.08, 0.08).filter(lambda r: abs(r) > 0.005), min_size=6, max_size=12))
def test_levels_load_as_levels_and_never_as_returns(returns):
    levels = [100.0]
    for change in returns:
        levels.append(round(levels[-1] * (1 + change), 2))
    assert numbers("series", months("tips_index", levels)) == approx(levels)
    assert "tips_return" in refusal("series", months("tips_return", levels))
