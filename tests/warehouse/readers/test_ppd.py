from datetime import date

import polars as pl
import pytest

from tests.warehouse.readers.reading import PPD_REPLY, read, refusal, values
from warehouse.readers import read_file, release_date


@pytest.mark.parametrize(
    ("file", "plans", "funded_ratio", "discount_rate"),
    [  # fiscal 2010, from the check values that come with the data
        ("inputs/ppd/ppd-2023-07-28.csv", 227, 0.757459, 0.077803),
        ("samples/ppd/ppd-2020-04-08.csv", 189, 0.758359, 0.078039),
        ("samples/ppd/ppd-2018-01-03.xlsx", 170, 0.758132, 0.078199),
    ],
)
def test_real_releases(shared_data, file, plans, funded_ratio, discount_rate):
    tables = read_file(shared_data / file, kind="ppd", name=file)
    year = tables["ppd_values"].filter(fiscal_year=2010)
    wide = year.pivot("variable", index="ppd_id", values="number").filter(
        pl.col("ActAssets_GASB").is_not_null(), pl.col("ActLiabilities_GASB") > 0
    )
    assert wide.height == plans
    ratio = wide["ActAssets_GASB"].sum() / wide["ActLiabilities_GASB"].sum()
    assert ratio == pytest.approx(funded_ratio, abs=5e-7)
    assert wide["InvestmentReturnAssumption_GASB"].mean() == pytest.approx(discount_rate, abs=5e-7)
    assert set(year.filter(variable="fye")["text"].str.head(4)) <= {"2009", "2010"}
    assert "ND" in year.filter(variable="StateAbbrev")["text"]
    assert "unreadable_cell" not in tables["reader_issues"]["rule"]


def test_junk_costs_only_its_cell():
    text = "ppd_id,FY,PAYROLL,fye,StateAbbrev\n1,2020,see note,6/31/20,tx.\n2,,5,0,0\n,2020,6,,\n"
    rows, issues = read("ppd", text)
    assert rows.drop("file", "line").rows() == [
        (1, 2020, "StateAbbrev", None, "TX"),
        (2, None, "payroll", 5, None),
    ]
    junk = issues.filter(rule="unreadable_cell").select("line", "value").rows()
    assert junk == [(2, "6/31/20"), (2, "see note")]
    assert issues.filter(rule="no_plan")["line"].item() == 4


def test_rows_of_tiers_and_groups_are_left_out():
    text = "ppd_id,fy,EEGroupID,TierID,payroll\n1,2020,0,1,3\n1,2020,0,0,9\n1,2020,2,0,4\n"
    assert values("ppd", text) == [(1, 2020, "payroll", 9, None)]


def test_repeats_keep_only_what_they_agree_on():
    rows, issues = read("ppd", "ppd_id,fy,payroll,actives_tot\n1,2020,3,\n1,2020,9,7\n")
    assert rows.select("variable", "number").rows() == [("actives_tot", 7)]
    assert issues.filter(rule="conflicting_rows")["value"].to_list() == ["3", "9"]


def test_many_repeats_name_the_forgotten_filters():
    text = "ppd_id,fy,payroll\n1,2020,3\n1,2020,9\n2,2020,3\n2,2020,9\n"
    assert "filtertierid=0" in refusal("ppd", text)


@pytest.mark.parametrize("count", ["2", "2.0", '"2"', "null"])
def test_the_api_reply(count):
    assert values("ppd", PPD_REPLY.replace('count": 2', f'count": {count}')) == [
        (1, 2020, "payroll", 1500.5, None),
        (2, 2020, "fye", None, "2020-06-30"),
        (2, 2020, "payroll", 12.345, None),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (PPD_REPLY.replace('"OK"', '"ERROR"'), 'answered "ERROR"'),
        (PPD_REPLY.replace('count": 2', 'count": 3'), "holds 2 records"),
        (PPD_REPLY[:-20], "cut off"),
        ("ppd_id,fy,payroll\n", "no values"),
    ],
)
def test_a_failed_download_is_refused(content, cause):
    assert cause in refusal("ppd", content)


@pytest.mark.parametrize(
    ("name", "released"),
    [
        ("ppd-2023-07-28.csv", date(2023, 7, 28)),
        ("20211018_ppd (1).xlsx", date(2021, 10, 18)),
        ("PPD 2001-2022 as of 2023_07.csv", date(2023, 7, 1)),
        ("ppd-data-latest.csv", None),
    ],
)
def test_release_dates(name, released):
    assert release_date(name) == released


def test_the_layout_of_october_2026():
    rows, issues = read(
        "ppd",
        "ppd_id,PlanName,fy,TierID,EEGroupID,fye,MktAssets_net,contrib_tot,GrossReturns\n"
        "259,Elm (IL) Fire,2024,,,2024-12-31,1500.000,90.000,0\n"
        "259,Elm (IL) Fire,2025,,,,0.000,0.000,0\n",
    )
    numbers = rows.drop_nulls("number").select("fiscal_year", "number").rows()
    assert sorted(numbers) == [(2024, 0), (2024, 90), (2024, 1500)]
    assert issues["rule"].to_list() == ["placeholder"]
