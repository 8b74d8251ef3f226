"""Periods, fiscal years and dates that are off. Expected dates are worked out by hand."""

from datetime import date

import pytest

from tests.warehouse.readers.reading import follow, loaded, months, read, refusal
from warehouse.readers import release_date

QUARTERS = ["2019-03-31", "2019-06-30"]
MONTHS = ["2019-09-30", "2019-10-31"]
JUNES = ["2018-06-30", "2019-06-30"]


def table(heading, *periods, name="real_estate_return"):
    return f"{heading},{name}\n" + "".join(f"{period},0.02\n" for period in periods)


def dates(content, mapping=None):
    return [row[1] for row in loaded("series", content, mapping)[0]]


@pytest.mark.parametrize(
    ("heading", "first", "second", "expected"),
    [
        ("Quarter", "1Q19", "2Q2019", QUARTERS),
        ("Quarter", "Q1 '19", "Q2-19", QUARTERS),
        ("Period", "2019:Q1", "2019 2Q", QUARTERS),
        ("Period", "1st Quarter 2019", "Qtr 2 2019", QUARTERS),
        ("Year,Quarter", "2019,1", "2019,2", QUARTERS),
        ("Qtr,Year", "Q1,2019", "Q2,", QUARTERS),
        ("Month", "Sep 19", "Oct '19", MONTHS),
        ("Month", "Sept. 2019", "2019 October", MONTHS),
        ("Month", "2019.09", "2019.1", MONTHS),
        ("Month", "2019m9", "2019:10", MONTHS),
        ("Year,Month", "2019,9", "2019,10", MONTHS),
        ("Year,Month", "2019,September", ",October", MONTHS),
        ("Year,Month,Day", "2019,9,30", "2019,10,31", MONTHS),
        ("", "2019-09-30", "2019-10-31", MONTHS),
        ("Month end", "9/30/2019", "10/31/2019", MONTHS),
        ("Date", "2018-06-30", "2019-06-30", JUNES),
        ("Years ended June 30\nYear", "2018", "2019", JUNES),
    ],
)
def test_spellings_of_periods(heading, first, second, expected):
    assert dates(table(heading, first, second)) == expected


@pytest.mark.parametrize(
    ("heading", "first", "second", "expected"),
    [
        ("Fiscal Year", "2018", "2019", JUNES),
        ("Returns by fiscal year\nYear", "2018", "2019", JUNES),
        ("Year (July-June)", "2018", "2019", JUNES),
        ("Year", "FY18", "FY 2019", JUNES),
        ("Year", "2017-18", "2018/2019", JUNES),
        ("Quarter", "Q3 FY19", "FY2019 Q4", QUARTERS),
        ("Fiscal years July to June\nYear", "2018", "2019", JUNES),
        ("Year,Month", "2020,Dec", "2020,Jan", ["2019-12-31", "2020-01-31"]),
        ("FY,Month", "2020,Sep", "2020,Oct", MONTHS),
    ],
)
def test_a_fiscal_period_needs_the_years_end(heading, first, second, expected):
    content = table(heading, first, second)
    assert dates(content, follow(refusal("series", content))) == expected


def test_bare_years_are_calendar_years_with_a_warning():
    rows, warnings = loaded("series", table("Year", 2018, 2019))
    assert rows[0][1] == "2018-12-31" and "year_end" in warnings


@pytest.mark.parametrize(
    "periods",
    [
        ("2019-01-31", "2019-02-28", "2019-03-29", "2019-04-12"),
        ("2019-01-31", "2019-02-28", "2019-03-31", "2019-04-02"),
        ("2018-06-30", "2018-09-30", "2018-12-31", "2019-02-28"),
        ("2016-12-31", "2017-12-31", "2018-12-31", "2019-06-30"),
    ],
)
def test_an_unfinished_last_period_is_left_out(periods):
    rows, warnings = loaded("series", table("Date", *periods))
    assert len(rows) == 3 and "line 5" in warnings and "not over" in warnings


def test_a_short_last_gap_does_not_set_the_frequency():
    assert dates(table("Date", *QUARTERS, "2019-07-31")) == QUARTERS


def test_the_last_trading_day_ends_its_month():
    assert dates(table("Date", "2021-03-31", "2021-04-30", "2021-05-28"))[-1] == "2021-05-31"


def test_rows_that_sum_up_a_series_are_passed_over():
    assert len(dates(months("tips_return", [0.01, 0.02]) + "YTD,0.03\n3 Years,0.1\n")) == 2


@pytest.mark.parametrize(
    ("stamps", "zone", "first"),
    [
        (["2022-12-31T23:00:00Z", "2023-01-31T23:00:00Z"], "Europe/Berlin", "2023-01-31"),
        ([f"2023-01-{day} 15:00+00:00" for day in range(15, 20)], "Asia/Tokyo", "2023-01-16"),
    ],
)
def test_a_midnight_that_was_saved_as_utc(stamps, zone, first):
    content = table("Date", *stamps)
    assert f'"{zone}"' in refusal("series", content)
    assert dates(content, f'timezone = "{zone}"')[0] == first


@pytest.mark.parametrize("time", ["21:00:00+00:00", "14:30:00Z", "00:00:00-05:00", "23:59:59"])
def test_a_time_within_the_trading_day_keeps_its_date(time):
    stamps = [f"2023-01-{day} {time}" for day in range(23, 28)]
    assert dates(table("Date", *stamps))[0] == "2023-01-23"


@pytest.mark.parametrize("zero", [date(1904, 1, 1), date(1960, 1, 1), date(1970, 1, 1)])
def test_day_numbers_from_another_epoch(zero):
    ends = [date(2021, month + 1, 1).toordinal() - 1 for month in range(1, 7)]
    content = table("Date", *(end - zero.toordinal() for end in ends))
    assert dates(content, follow(refusal("series", content)))[0] == "2021-01-31"


def test_date_cells_among_text_dates_that_excel_could_not_swap():
    content = table("Date", "2020-11-05 00:00:00", "2020-12-05 00:00:00", "5/13/2020", "5/14/2020")
    assert "swapped" in refusal("series", content)


@pytest.mark.parametrize(
    "label",
    ["FY19", "FYE 2019", "FY'19", "2018/2019", "2018-19", "FY2018/19", "6/30/2019", "2019*",
     "30 June 2019", "2019-06-30 00:00:00", "Fiscal 2019", "2019 (a)", "FYE 6/30/19", "last"],
)  # fmt: skip
def test_spellings_of_a_fiscal_year(label):
    content = f"fund_id,fiscal_year,payroll_usd\nA,{label},5\n"
    assert read("panels", content, "[values.fiscal_year]\nlast = 2019")[0]["fiscal_year"][0] == 2019


@pytest.mark.parametrize("label", ["7/1/2019", "2017-19", "2019E", "2019Q2", "2019-06"])
def test_a_year_in_doubt_is_refused(label):
    assert "not a" in refusal("panels", f"fund_id,fiscal_year,payroll_usd\nA,{label},5\n")


@pytest.mark.parametrize(
    ("name", "released"),
    [
        *((name, date(2024, 3, 19)) for name in (
            "ppd-03-19-2024.csv", "ppd 19.3.2024.csv", "PPD_03192024.csv", "ppd_19March2024.csv",
            "PPD March 19, 2024 (2).xlsx", "ppd_2024-3-19.csv", "ppd 3.19.24.csv",
            "ppd_2001-2023_2024-Mar-19.csv",
        )),
        *((name, date(2024, 9, 1)) for name in (
            "ppd_Sept_2024.csv", "PPDSeptember2024.csv", "ppd-09-2024.csv", "ppd_v2_2024_sep.csv",
        )),
        ("ppd_summary_2024.csv", date(2024, 1, 1)),
    ],
)  # fmt: skip
def test_the_date_of_a_release(name, released):
    assert release_date(name) == released


def test_a_release_whose_date_is_in_doubt_is_refused():
    content = "ppd_id,fy,payroll\n1,2020,5\n"
    assert "ppd-2024-03-04.csv" in refusal("ppd", content, name="ppd-03-04-2024.csv")
    assert read("ppd", content, name="ppd-2024-03-04.csv")[0].height == 1
