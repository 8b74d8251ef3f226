import pytest

from tests.warehouse.readers.reading import PANEL, read, refusal, values


def test_lines_are_physical_and_all_that_is_passed_over_is_noted():
    text = "Survey\n\nfund_id,fiscal_year,fund_name,payrol_usd\n"
    text += 'A,2020,"Two\nlines",1\n\nB,2020,One,2\n'
    rows, issues = read("panels", text + "Total,,,3\nPrepared by our staff, 2021\n")
    assert rows.select("line", "text").rows() == [(4, "Two lines"), (7, "One")]
    assert issues.select("line", "rule").rows() == [
        (1, "title"),
        (3, "unknown_column"),
        (8, "total_row"),
        (9, "footnote"),
    ]
    assert 'Did you mean "payroll_usd"?' in issues["detail"][1]


@pytest.mark.parametrize("broken", ["Harbor\nPolice", "Harbor Police\n", "Harbor\n\nPolice"])
def test_an_unquoted_line_break_is_mended(broken):
    assert values("panels", PANEL.replace("Harbor Police", broken)) == values("panels", PANEL)


def test_two_short_records_are_not_taken_for_one():
    text = "fund_id,fiscal_year,fund_name,full_name,system_id\nA,2020,Ann\nB,2020,Bob\n"
    assert "line 2: the header names 5 cells, but this row has 3" in refusal("panels", text)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("12500", "12,500", "line 3: the header names 8 cells, but this row has 9"),
        ("12500,", "", "line 3: the header names 8 cells, but this row has 7"),
        ("Harbor", '"Harbor', "line 4: a quotation mark is not closed"),
        ("state", "Fund Name", "columns 3 and 4 both give fund_name"),
        ("B2", "", 'line 4: "fund_id" is blank'),
        ("B2,2021", "B2,21", "not a year"),
        ("B2", "1.23E+11", "a spreadsheet has rounded"),
    ],
)
def test_a_row_that_could_be_misread_is_refused(old, new, cause):
    assert cause in refusal("panels", PANEL.replace(old, new))


def test_a_short_row_among_records_is_no_footnote():
    text = "fund_name,state,board_size\nOld Harbor Police,TX\nB,OH,9\n"
    assert "line 2: the header names 3 cells" in refusal("governance", text)


@pytest.mark.parametrize("name", ["**Bold**", "# 1 Fund", "Total Energy Plan", "Notes Inc"])
def test_a_name_that_looks_like_a_note_is_a_record(name):
    rows, _ = read("governance", f"fund_name,state,board_size\n{name},TX,9\n")
    assert rows["fund_name"].to_list() == [name]
