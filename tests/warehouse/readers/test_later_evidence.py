"""Z.1, PivotalPath, and series by fiscal year. Expected values are by hand."""

from datetime import date

import pytest
from pytest import approx

from tests.support import shared
from tests.warehouse.readers.reading import CLEAN, read, refusal, zipped
from warehouse.readers import read_file

OLD_Z1 = """\
date,FL224090045.Q,FL223073045.Q,FL223020043.Q,FL223073045.Q,FL223020043.Q
1950:Q4,100.00,40.00,1,40.00,1
1951:Q1,ND,ND,ND,ND,ND
1951:Q4,500.00,50.50,1,50.50,1
"""
OTHER_TABLE = "date,FA222000075.Q,FL153064105.Q\n2020:Q1,7,8\n"
DICTIONARY = "FL222000075.Q\tFunded assets\tLine 1\tTable\tMillions of dollars\n"
NEW_QUARTERS = [(date(2020, 3, 31), 4_200_500e6), (date(2020, 6, 30), 4_600_250e6)]


def dated(kind, content):
    return read(kind, content)[0].select("date", "value").rows()


def test_funded_assets_are_dollars_at_the_quarters_end():
    rows = read("z1", CLEAN["z1"])[0].select("series", "source", "kind", "frequency").unique()
    assert rows.rows() == [("z1_funded_assets", "z1", "level", "quarterly")]
    assert dated("z1", CLEAN["z1"]) == NEW_QUARTERS


def test_an_older_release_gives_total_assets_less_claims_on_sponsors():
    assert dated("z1", OLD_Z1) == [(date(1950, 12, 31), 60e6), (date(1951, 12, 31), 449.5e6)]


def test_the_table_is_found_in_the_zip_by_its_codes():
    parts = {
        "data_dictionary/any.txt": DICTIONARY,
        "csv/l120b.csv": OTHER_TABLE,
        "csv/a.csv": OLD_Z1,
        "csv/renamed.csv": CLEAN["z1"],
    }
    assert dated("z1", zipped(parts)) == NEW_QUARTERS


@pytest.mark.parametrize("content", [OTHER_TABLE, "FL153064105.Q\tEquities\tLine 1\n", DICTIONARY])
def test_the_other_files_of_an_unpacked_zip_are_passed_over(content):
    rows, issues = read("z1", content)
    assert (rows.height, issues["rule"].to_list()) == (0, ["unused_table"])


@pytest.mark.parametrize(
    ("kind", "content", "words"),
    [
        ("z1", zipped({"a.csv": OTHER_TABLE, "b.txt": DICTIONARY}), "no table in the archive"),
        ("z1", "date,assets\n2020:Q1,5\n", "no header names date and FL222000075.Q"),
        ("z1", "date,FL222000075.Q\n2020:Q1,ND\n", "no observations"),
        ("z1", "date,FL222000075.Q\n2020:Q1,4200500\n2020:Q2,460", "line 3"),
        ("z1", "date,FL222000075.Q\n2020:Q1,-5\n", "line 2"),
        ("z1", OLD_Z1.replace("1,50.50", "1,51"), "line 4: the two columns of FL223073045.Q"),
        ("pivotalpath", "date,id,mtd\n2020-01,iCRD,0.01\n", "no returns of the composite"),
        ("pivotalpath", "date,id,mtd\n2020-01,iHFC,0.01\n2020-01,iHFC,0.02\n", "two values"),
        ("series", "date,real_estate\n2020-07-01,0.1\n2021-07-01,-0.1\n", "by its last day"),
        (
            "series",
            "date,real_estate\n2019-06-30,0.1\n2020-06-30,0.1\n2021-06-30,0.1\n2022-12-31,0.1\n",
            "out of step",
        ),
    ],
)
def test_a_broken_file_is_refused(kind, content, words):
    assert words in refusal(kind, content)


def test_only_pivotalpaths_composite_is_hedge_funds():
    content = CLEAN["pivotalpath"] + "2020-01,iCRD,0.5\n2020-03,iCRD,0.01\n"
    assert read("pivotalpath", content)[0]["series"].unique().to_list() == ["hedge_funds"]
    assert dated("pivotalpath", content) == [
        (date(2020, 1, 31), 0.0125),
        (date(2020, 2, 29), -0.02),
    ]


@pytest.mark.parametrize(
    ("written", "frequency", "ends"),
    [
        (("2023-06-30", "2024-06-28"), "annual", (date(2023, 6, 30), date(2024, 6, 30))),
        (("Sep 2023", "Sep 2024"), "annual", (date(2023, 9, 30), date(2024, 9, 30))),
        (("2023-11-30", "2024-02-29"), "quarterly", (date(2023, 11, 30), date(2024, 2, 29))),
        (("2023-10-01", "2024-01-01"), "quarterly", (date(2023, 12, 31), date(2024, 3, 31))),
    ],
)
def test_a_class_keeps_its_fiscal_periods(written, frequency, ends):
    rows = read("series", "date,private_equity\n{},0.1\n{},-0.05\n".format(*written))[0]
    assert rows.select("frequency", "date").rows() == [(frequency, end) for end in ends]


@pytest.mark.parametrize(
    ("name", "last"),
    [
        ("samples/z1/z1_csv_files-2017-03.zip", (date(2016, 12, 31), 5_606_279e6 - 1_902_870e6)),
        ("later/z1/S129s1_3_s.csv", (date(2026, 6, 30), 7_256_900e6)),
    ],
)
def test_the_federal_reserves_own_files(name, last):
    """Expected values are read off each file's last line."""
    rows = read_file(shared("data") / name, kind="z1", name=name)["series"]
    assert rows.select("date", "value").row(-1) == (last[0], approx(last[1]))
