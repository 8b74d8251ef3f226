"""Files that look like files of another kind. Expected values are by hand."""

from datetime import date

import pytest

from tests.warehouse.readers.reading import (
    follow,
    formatted,
    loaded,
    months,
    numbers,
    refusal,
    workbook,
)

QUARTERS = "Quarter,private_equity_return\n2020Q3,0.03\n2020Q4,-0.01\n"
YEARS = "Year,private_equity_return\n2020,0.03\n2021,-0.01\n"
FOOTNOTE = "\nNote: the fiscal year ends June 30.\n"


def periods(content, mapping=None):
    return [row[1] for row in loaded("series", content, mapping)[0]]


def test_a_footnote_on_the_fiscal_year_moves_no_quarter():
    assert periods(QUARTERS + FOOTNOTE) == ["2020-09-30", "2020-12-31"]
    assert "calendar quarters" in loaded("series", QUARTERS + FOOTNOTE)[1]


def test_quarters_under_a_fiscal_title_are_asked_about():
    content = "Report for the year ended June 30 2021\n" + QUARTERS
    assert periods(content, follow(refusal("series", content))) == ["2020-03-31", "2020-06-30"]
    assert periods(content, 'year_end = "12-31"') == ["2020-09-30", "2020-12-31"]


def test_calendar_years_stay_so_beside_a_fiscal_footnote():
    assert periods("Calendar year returns\n" + YEARS + FOOTNOTE) == ["2020-12-31", "2021-12-31"]


def test_twelve_months_to_june_do_not_end_in_december():
    assert "year_end" in refusal("series", "Returns for the twelve months to June 30\n" + YEARS)


def test_a_summarys_title_does_not_give_the_period_of_its_rows():
    content = months("hedge_funds_return", [0.01, -0.02], title="Annual performance summary")
    assert numbers("series", content) == [0.01, -0.02]


def test_months_that_excel_turned_into_days_of_january_are_refused():
    rows = [[date(2021, 1, month), 0.01 * (-1) ** month] for month in range(1, 13)]
    book = workbook(a=[["date", "hedge_funds_return"], *rows])
    assert "swapped" in refusal("series", book, name="pool.xlsx")


@pytest.mark.parametrize(
    ("cells", "is_odd"),
    [
        ([1.8, 1.7, 1.75, 1.81], True),
        ([1250000, 1290000, 1310000], True),
        ([1, 1.02, 1.01], False),
        ([98, 101, 103], False),
    ],
)
def test_an_index_of_an_odd_size_gets_a_warning_until_its_kind_is_given(cells, is_odd):
    content = months("Real Estate Index", cells)
    assert ("Read as an index" in loaded("series", content)[1]) == is_odd
    assert not loaded("series", content, '[columns]\nreal_estate_index = { kind = "level" }')[1]


@pytest.mark.parametrize("heading", ["AssetsMillions", "AssetsUSDmn", "Assets [M]", "MVA $mlns"])
def test_more_headings_in_millions(heading):
    mapping = f'[columns]\nmarket_assets_usd = "{heading}"'
    assert numbers("panels", f"fund_id,fiscal_year,{heading}\nK,2021,1250\n", mapping) == [1.25e9]


def test_a_letter_in_a_cells_format_is_a_scale():
    header = ["fund_id", "fiscal_year", "market_assets_usd"]
    book = formatted(header, [["K", 2021, 1250]], '$#,##0"M"')
    assert numbers("panels", book, name="peers.xlsx") == [1.25e9]


@pytest.mark.parametrize("title", ["Unit: 1000 dollars", "Assets / 1000", "Figures in M"])
def test_more_titles_with_a_scale(title):
    content = f"{title}\nfund_id,fiscal_year,market_assets_usd\nK,2021,1250000\n"
    assert title in refusal("panels", content)


def test_a_column_of_reporting_currencies_is_heeded():
    content = "fund_id,fiscal_year,market_assets_usd,Reporting Ccy\nK,2021,5e9,EUR\n"
    assert 'currency = "EUR"' in refusal("panels", content)


@pytest.mark.parametrize("row", ["99,Total public plans", "Statewide,", "Top quartile,"])
def test_more_summary_rows_are_no_funds(row):
    content = (
        "fund_id,fund_name,fiscal_year,market_assets_usd\n"
        f"1,Harbor,2021,3e9\n2,Lake,2021,1e9\n{row},2021,4e9\n"
    )
    assert {key for key, *_ in loaded("panels", content)[0]} == {"1", "2"}


@pytest.mark.parametrize(("label", "total"), [("Total US", 4e8), ("US equity", 4e8), ("Mid", 8e8)])
def test_a_subtotal_is_not_added_to_its_mandates(label, total):
    content = (
        "fund_id,fiscal_year,asset_class,value_usd\n"
        f"K,2021,Large,3e8\nK,2021,Small,1e8\nK,2021,{label},4e8\n"
    )
    lines = (f'"{name}" = "us_equity"' for name in ("Large", "Small", "Mid", "Total US"))
    assert sum(numbers("holdings", content, "\n".join(["[values.asset_class]", *lines]))) == total
