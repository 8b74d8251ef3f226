"""Ordinary layouts. The expected values are the cells of each small file."""

import polars as pl
import pytest
from pytest import approx

from tests.warehouse.readers.reading import (
    follow,
    loaded,
    months,
    numbers,
    old_workbook,
    read,
    refusal,
    stata,
    workbook,
    zipped,
)
from warehouse.readers import read_file

BLOCKS = """\
Listed property
,Offices,,,,Shops,
,Total,,Price,,Total,
Date,Return,Index,Return,Index,Return,Index
2020-01,2,50,1.5,40,3,70
2020-02,2,51,1.5,40.6,3,72.1
"""
BEA = """\
GeoFIPS,GeoName,LineCode,Description,Unit,2019,2020
 "00000","United States",1,"Personal income (millions of dollars) ","Millions of dollars",9000,9100
 "39000","Ohio *",1,"Personal income (millions of dollars) ","Millions of dollars",(NA),600.5
 "39000","Ohio *",2,"Population (persons) 1/","Number of persons",110000,120000
 "39000","Ohio *",3,"Per capita personal income (dollars) 2/","Dollars",5000,5004
 "93000","Great Lakes",2,"Population (persons) 1/","Number of persons",400000,410000
"Note: invented for a test."
"""
OHIO = [
    ("OH", "2019", "population", 110000),
    ("OH", "2020", "personal_income_usd", 600.5e6),
    ("OH", "2020", "population", 120000),
]


def rows(kind, content, mapping=None, **options):
    return sorted(loaded(kind, content, mapping, **options)[0], key=str)


@pytest.mark.parametrize(
    ("heading", "expected"),
    [('"Offices Total Index"', [50, 51]), ('"Price Index"', [40, 40.6]), ("7", [70, 72.1])],
)
def test_several_rows_of_headings(heading, expected):
    assert numbers("series", BLOCKS, f"[columns]\nreal_estate_index = {heading}") == expected


def test_a_heading_that_repeats_has_to_be_chosen():
    mapping = '[columns]\nreal_estate = "Index"'
    assert numbers("series", BLOCKS, follow(refusal("series", BLOCKS, mapping), mapping)) == [
        50,
        51,
    ]
    both = months("tips_return,tips_index", ["0.02,50", "0.02,51"])
    assert numbers("series", both, follow(refusal("series", both))) == [50, 51]
    plain = months("tips_index,tips_index", ["50,7", "51,8"])
    assert numbers("series", plain, follow(refusal("series", plain))) == [50, 51]


@pytest.mark.parametrize(
    "header",
    [
        ",,Actual,,Target\nfund_id,fiscal_year,Equity,Cash,Equity",
        "fund_id,fiscal_year,Actual,,Target\n,,Equity,Cash,Equity",
    ],
)
def test_headings_over_groups_of_columns(header):
    found = {row[2]: row[3] for row in rows("panels", f"{header}\nA,2020,0.9,0.1,0.8\n")}
    assert found == {"actual_equity": 0.9, "actual_cash": 0.1, "target_equity": 0.8}


@pytest.mark.parametrize(
    "title",
    ["Date:,3 March 2021", "Period,Monthly\nAccount,7", "Date,2021-03-03",
     "Year,2021\nCurrency,USD",
     "Period,2021-01-01,2021-02-28\n"],
)  # fmt: skip
@pytest.mark.parametrize("heading", ["Date", "As of"])
def test_a_title_that_names_a_key_is_no_header(title, heading):
    content = f"{title}\n{heading},tips_return\n2021-01-31,0.01\n2021-02-28,0.02\n"
    assert numbers("series", content) == [0.01, 0.02]


@pytest.mark.parametrize(
    ("content", "mapping", "name"),
    [
        ("Year,Jan,Feb,Mar,YTD\n2020,1%,2%,,3.02%\n", None, "tips.csv"),
        ("Year,January,February,Total\n2020,1,2,3\n",
         '[columns]\ntips_return = { unit = "percent" }', "a.csv"),
        ("Fund,Year,Jan,Feb\nOurs,2020,0.01,0.02\n", '[columns]\ntips = "Ours"', "a.csv"),
        ("Fund,Year,Jan,Feb\nOurs,2020,0.01,0.02\n", None, "tips.csv"),
        ("Month,2020,2021\nJan,0.01,\nFeb,0.02,\n", None, "tips_return.csv"),
        (",Jan-20,Feb-20\nTIPS return,0.01,0.02\n", None, "a.csv"),
        ("Date,2020-01-31,2020-02-29\ntips_return,0.01,0.02\n", None, "a.csv"),
        (",2020,\nSeries,Jan,Feb\ntips_return,0.01,0.02\n", None, "a.csv"),
        ("Date,Return\n2020-01,0.01\n2020-02,0.02\n", None, "tips.csv"),
    ],
)  # fmt: skip
def test_periods_across_the_top(content, mapping, name):
    assert rows("series", content, mapping, name=name) == [
        (None, "2020-01-31", "tips", 0.01),
        (None, "2020-02-29", "tips", 0.02),
    ]


def test_months_across_a_fiscal_year():
    content = "Fiscal year,Nov,Dec,Jan\n2020,0.01,0.02,0.03\n"
    found = [row[1] for row in rows("series", content, name="tips.csv")]
    assert found == ["2019-11-30", "2019-12-31", "2020-01-31"]
    assert "year_end" in refusal("series", content.replace("Fiscal y", "Y"), name="tips.csv")


@pytest.mark.parametrize(
    ("content", "mapping", "name"),
    [
        ("fund_id,FY19,FY20\nA,5,6\nTotal,5,6\n", None, "payroll.csv"),
        ("Plan,2019,2020\nA,5,6\n", '[columns]\nfund_id = "Plan"\npayroll_usd = {}', "a.csv"),
        ("fund_id,Item,2019,2020\nA,payroll_usd,5,6\nA,Desks,1,2\n", None, "a.csv"),
        ("fund_id,Pay 2019,Pay 2020\nA,5,6\n", '[columns]\npayroll_usd = "Pay"', "a.csv"),
        (",payroll_usd,\nfund_id,2019,2020\nA,5,6\n", None, "a.csv"),
    ],
)
def test_years_across_a_panel(content, mapping, name):
    expected = [("A", "2019", "payroll_usd", 5), ("A", "2020", "payroll_usd", 6)]
    assert rows("panels", content, mapping, name=name) == expected


def test_a_figure_with_no_year_is_not_copied_into_every_year():
    content = "fund_id,active_count,payroll_usd 2019,payroll_usd 2020\nA,9,5,6\n"
    assert "active_count has no year" in refusal("panels", content)


def test_a_wide_table_has_to_say_what_it_holds():
    content = "state,2019,2020\nOH,1000,2000\n"
    assert numbers("states", content, follow(refusal("states", content))) == [1000, 2000]


@pytest.mark.parametrize("kind", ["bea", "states"])
def test_beas_layout(kind):
    assert rows(kind, BEA) == OHIO


def test_beas_archive():
    parts = {"SAINC1__ALL_AREAS_1929_2020.csv": BEA, "SAINC1_OH_1929_2020.csv": "", "a.xml": ""}
    assert rows("bea", zipped(parts), name="SAINC.zip") == OHIO
    assert "no table SAINC1" in refusal("bea", zipped({"a.csv": BEA, "b.csv": BEA}))


def test_states_across_the_top_with_the_year_in_the_title():
    table = [["(Thousands of Dollars)", "United States", "Ohio", "Utah"], ["Taxes", 9, 4, "X"]]
    table.append(["Debt at end of fiscal year", 90, 40, 50])
    expected = [("OH", "2018", "debt_usd", 40000), ("UT", "2018", "debt_usd", 50000)]
    assert rows("census", workbook(Data=[["Finances: 2018"], *table])) == expected
    assert "Set year under [constants]" in refusal("census", workbook(Data=table))
    assert rows("census", workbook(Data=table), "[constants]\nyear = 2018") == expected


@pytest.mark.parametrize(
    ("folder", "kind", "count", "match", "column", "expected"),
    [  # cells read from the published files with other programs
        ("bea", "bea", 51 * 96 - 2 * 21, {"state": "AL",
         "year": 1929}, "personal_income_usd", 843.2e6),
        ("census", "states", 50, {"state": "AZ", "year": 2022}, "debt_usd", 7_016_994_000),
        ("nareit", "series", 576, {"series": "real_estate", "line": 586}, "value", 0.006134306),
    ],
)  # fmt: skip
def test_the_published_samples(shared_data, folder, kind, count, match, column, expected):
    [path] = (shared_data / "samples" / folder).iterdir()
    table, _ = read_file(path, kind=kind, name=path.name).values()
    assert table.height == count and table.filter(**match)[column].item() == approx(expected)


@pytest.mark.parametrize(
    "row",
    ["2020,Total,,30", "2020,All plans,,30", "2020,Weighted average,,17",
     "2020,Total (2 plans),,30",
     "2020,Total public,,30", "2020,,All systems combined,30", "2020,999,Peer median,15",
     "Total,A,,10", "2020 Total,,,30"],
)  # fmt: skip
def test_a_summary_row_is_no_fund(row):
    content = f"fiscal_year,fund_id,fund_name,payroll_usd\n2020,A,,10\n2020,B,,20\n{row}\n"
    assert numbers("panels", content) == [10, 20]


def test_a_first_record_is_not_taken_for_a_row_of_units():
    content = "source_fund_id,fund_name,state,fund_id\n,Harbor,MN,ppd:9\n"
    assert "Harbor" in numbers("links", content)


def test_a_fund_may_be_called_total():
    content = "fiscal_year,fund_id,payroll_usd\n2020,Total Fund,10\n"
    assert numbers("panels", content) == [10]
    found, warnings = loaded("panels", content.replace("Fund", "Oil") + "2020,A,1\n2020,B,2\n")
    assert len(found) == 3 and "Read as a fund" in warnings


@pytest.mark.parametrize("place", ["United States", "U.S.", "US", "New England", "50 states"])
def test_a_nation_or_region_is_no_state(place):
    assert numbers("states", f"state,year,population\n{place},2020,9e7\nOH,2020,1e7\n") == [1e7]


def test_a_filter_chooses_among_rows_of_one_key():
    content = "state,year,Group,union_share\nOH,2020,Firms,0.1\nOH,2020,Schools,0.4\n"
    message = refusal("states", content)
    assert '"Group"' in message and numbers("states", content, follow(message)) == [0.4]
    assert numbers("states", content, '[filter]\ngroup = { not = "schools" }') == [0.1]
    assert 'has "Firms", "Schools"' in refusal("states", content, '[filter]\nGroup = ["School"]')


@pytest.mark.parametrize("close", ["Price", "Last", "Close/Last", "Adj. Close", "NAV"])
def test_other_names_for_the_close(close):
    content = f"Date,{close},Volume\n2020-01-30,71.5,1.2M\n2020-01-31,72,900K\n"
    assert rows("series", content, name="tips.csv")[0] == (None, "2020-01-30", "tips", 71.5)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Account", ["7-A"] * 5), ("Fee", ["", "12", "", "", ""]), ("Cash", [9e5] * 5), ("Other",
     [0.04] * 5)],
)  # fmt: skip
def test_a_column_that_the_mapping_leaves_out_neither_stops_nor_prices(heading, cells):
    content = months(f"Ours,{heading}", [f"0.01,{cell}" for cell in cells])
    found, warnings = loaded("series", content, '[columns]\ntips_return = "Ours"')
    assert {row[2] for row in found} == {"tips"} and f'"{heading}": Not loaded' in warnings


@pytest.mark.parametrize(
    ("heading", "meant"),
    [("Hedge Fund Return", "hedge_funds"), ("Real Estate Total Return", "real_estate"),
     ("Commodity", "commodities"), ("S&P 500", "us_equity"), ("Private Equty", "private_equity")],
)  # fmt: skip
def test_a_series_that_feeds_nothing_is_told_the_nearest_name(heading, meant):
    content = months(heading, [0.01, -0.02])
    warning = next(
        line for line in loaded("series", content)[1].splitlines() if "no analysis" in line
    )
    assert rows("series", content, follow(warning))[0] == (None, "2021-01-31", meant, 0.01)


@pytest.mark.parametrize("version", [114, 117, 118])
def test_stata(version):
    frame = pl.DataFrame(
        {
            "fund_id": pl.Series(["K1", "K2"], dtype=pl.Categorical),
            "fiscal_year": 2020,
            "discount_rate": pl.Series([0.07, None], dtype=pl.Float32),
            "payroll_usd": [1.5, 2.0],
        }
    )
    content = stata(frame, version=version, variable_labels={"payroll_usd": "Pay, $ millions"})
    assert rows("panels", content) == [
        ("K1", "2020", "discount_rate", 0.07),
        ("K1", "2020", "payroll_usd", 1.5e6),
        ("K2", "2020", "payroll_usd", 2e6),
    ]
    assert "cut off" in refusal("panels", content[:300])


def test_two_byte_text_in_an_old_workbook():
    book = old_workbook([["fund_id", "fiscal_year", "payroll_usd"], ["Łódź 1", 2020, 1.234]])
    assert rows("panels", book) == [("Łódź 1", "2020", "payroll_usd", 1.234)]


def test_an_id_that_reads_like_a_summary_is_a_fund_if_it_has_a_name_of_its_own():
    rows = ["AVG,2021,Avangrid,700", "B,2021,Harbor,200", "High,2021,,700", "AVG,2020,Average,450"]
    content = "\n".join(["fund_id,fiscal_year,fund_name,active_count", *rows])
    table, _ = read("panels", content)
    assert set(table["fund_id", "fiscal_year"].rows()) == {("AVG", 2021), ("B", 2021)}
