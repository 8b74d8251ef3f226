import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.warehouse.readers.reading import PANEL, column, one_column, read, refusal, values

SURVEY = "Plan No,Année,MVA ($m),US Eq %,Kind\n12,FY2020,1500.5,41.7,Corp\n"
MAPPING = """
id_prefix = "survey:"
[columns]
fund_id = "Plan No"
fund_name = "Plan No"
fiscal_year = "anne\u0301e"
sponsor_type = "Kind"
market_assets_usd = { column = "MVA ($m)", unit = "millions" }
actual_us_equity = { column = "US Eq %", unit = "percent" }
[constants]
country = "Canada"
is_return_net = true
[values.sponsor_type]
corp = "private"
"""
CORRECTIONS = "fund,year,column,value,reason\n"


def test_a_mapping_gives_names_units_constants_and_labels():
    assert values("panels", SURVEY, MAPPING) == [
        ("survey:12", 2020, "actual_us_equity", 0.417, None),
        ("survey:12", 2020, "country", None, "CA"),
        ("survey:12", 2020, "fund_name", None, "12"),
        ("survey:12", 2020, "is_return_net", 1, None),
        ("survey:12", 2020, "market_assets_usd", 1_500_500_000, None),
        ("survey:12", 2020, "sponsor_type", None, "private"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("id_prefix", "prefix", "researchdata.toml: prefix is not an option"),
        ('"millions"', '"lakhs"', "columns.market_assets_usd.unit"),
        ('"Kind"', "Kind", "not valid TOML"),
        ('"Kind"', '"Kinds"', 'no column "Kinds" for sponsor_type.\nDid you mean "Kind"?'),
        ('fund_id = "Plan No"', 'fund_id = "Plan Nr"', 'no column "Plan Nr".\nDid you mean'),
        ("market_assets_usd", "market_assets", 'Did you mean "market_assets_usd"?'),
        ("is_return_net = true", 'fund_name = "x"', "both a column and a constant"),
        ('"Kind"', '{ column = "Kind", unit = "percent" }', "cannot have"),
        ('corp = "private"', "", "[values.sponsor_type]"),
        ('id_prefix = "survey:"', 'encoding = "klingon"', "not an encoding"),
    ],
)
def test_a_faulty_mapping_is_explained(old, new, cause):
    assert cause in refusal("panels", SURVEY, MAPPING.replace(old, new))


def test_words():
    assert column("state", ["north dakota", "ND", "tx", "D.C."]) == ["ND", "ND", "TX", "DC"]
    assert column("plan_type", ["Teachers", "Police & Fire"]) == ["teachers", "police_and_fire"]
    assert column("is_return_net", ["Yes", "FALSE", "1"]) == [1, 0, 1]
    assert "not yes or no" in refusal("panels", one_column("is_return_net", ["maybe"]))


def test_a_ppd_id_never_takes_the_prefix():
    text = "fund_id,fiscal_year,payroll_usd\nPPD:09,2020,1\n9,2020,1\n"
    assert read("panels", text, 'id_prefix = "w"')[0]["fund_id"].to_list() == ["ppd:9", "w9"]


def test_one_key_with_two_values_names_both_lines():
    message = refusal("panels", PANEL + "B2,2021,Harbor Police,TX,2021-12-31,99000,0.0675,\n")
    assert 'line 5: fund_id "B2", fiscal_year "2021" has two values of market_assets_usd' in message
    assert "on line 4" in message


def test_rows_that_complete_each_other_are_merged():
    text = "fund_id,fiscal_year,payroll_usd,active_count\nA,2020,5,\nA,2020,,6\n"
    rows, issues = read("panels", text)
    assert rows["number"].to_list() == [5, 6]
    assert issues.select("line", "rule").rows() == [(3, "repeated_row")]


def test_a_table_of_keys_alone_is_refused():
    assert "no column of the panels template" in refusal(
        "panels", "fund_id,fiscal_year,x\nA,2020,1"
    )


def test_governance_names_a_fund_in_three_ways():
    text = "fund_id,ppd_id,fund_name,state,board_size\nA,,,,9\n,9,,,9\n,,Harbor,Texas,9\n"
    assert read("governance", text)[0]["source_fund_id"].to_list() == ["A", "ppd:9", "TX:Harbor"]


def test_each_correction_is_read_as_its_column_is():
    rows = "A,2019,discount_rate,0.07,r\nA,2020,Discount Rate,7.5%,r\nA,2021,discount_rate,,r\n"
    rows += "A,,state,Texas,r\nA,2020,fiscal_year_end,30 June 2020,r\n"
    table, _ = read("corrections", CORRECTIONS + rows)
    assert table.sort("line").select("number", "text").rows() == [
        (0.07, None),
        (0.075, None),
        (None, None),
        (None, "TX"),
        (None, "2020-06-30"),
    ]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("A,2020,discount,0.07,r", 'Did you mean "discount_rate"?'),
        ("A,,discount_rate,0.07,r", "differs by year"),
        ("A,2020,state,TX,r", "holds for every year"),
        ("A,2020,discount_rate,7,r", "percent sign"),
        ("A,2020,payroll_usd,5,r\nA,2020,payroll_usd,,r", "two values"),
    ],
)
def test_a_doubtful_correction_is_refused(rows, cause):
    assert cause in refusal("corrections", CORRECTIONS + rows + "\n")


@given(st.permutations(PANEL.splitlines()[1:]), st.permutations(range(8)))
def test_the_order_of_rows_and_columns_does_not_matter(rows, order):
    cells = [line.split(",") for line in (PANEL.splitlines()[0], *rows)]
    shuffled = "\n".join(",".join(row[position] for position in order) for row in cells)
    assert values("panels", shuffled) == values("panels", PANEL)


def test_mandates_of_one_class_all_load_and_a_repeated_row_loads_once():
    text = "fund_id,fiscal_year,asset_class,value_usd\n"
    text += (
        "A,2020,Large,5e8\nA,2020,Small,5e8\nA,2020,cash,1e8\nA,2020,cash,2e8\nA,2020,cash,2e8\n"
    )
    labels = '[values.asset_class]\nLarge = "us_equity"\nSmall = "us_equity"'
    rows, issues = read("holdings", text, labels)
    assert rows["value_usd"].to_list() == [5e8, 5e8, 1e8, 2e8]
    assert issues.select("line", "rule").rows() == [(6, "repeated_row")]
