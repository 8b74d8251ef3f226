"""The workbook is invented here, after its described layout. Shares are worked out by hand."""

from pytest import approx

from tests.warehouse.readers.reading import read, refusal, workbook

HEADER = ["ppd_id", "PlanName", "fy", "EQDomesticLarge_Actl", "EQDomesticSmall_Actl"]
HEADER += ["EQIntlDev_Actl", "EQIntlEmerg_Actl", "EQGlobal_Actl", "EQIntlDev_Trgt"]


def shares(*rows, header=HEADER):
    values, issues = read("ppd_investments", workbook(Sheet1=[header, *rows]), name="detail.xlsx")
    return dict(values.select("fund_id", "number").rows()), issues


def test_a_plan_has_a_foreign_share_if_most_of_its_equity_is_split():
    found, issues = shares(
        [1, "Split", 2021, 0.25, 0.05, 0.15, 0.05, None, 0.9],
        [2, "A little global", 2021, 0.3, None, 0.1, None, 0.05, None],
        [3, "Mostly global", 2021, 0.1, None, 0.05, None, 0.4, None],
        [4, "Blanks as zeros", 2021, 0, 0, 0, 0, 0, 0],
    )
    assert found == approx({"ppd:1": 0.4, "ppd:2": 0.25})
    assert "split by region (1 row)" in " ".join(issues["detail"])


def test_a_total_is_not_added_to_its_parts():
    header = ["ppd_id", "fy", "EQDomesticTotal_Actl", "EQDomesticLarge_Actl", "EQIntlDev_Actl"]
    assert shares([1, 2021, 0.3, 0.3, 0.1], header=header)[0] == approx({"ppd:1": 0.25})


def test_rows_of_one_plan_and_year_that_disagree_are_left_out():
    rows = [[1, "A", 2021, 0.3, 0, share, 0, 0, 0] for share in (0.1, 0.2)]
    assert shares(*rows, [2, "B", 2021, 0.3, 0, 0.3, 0, 0, 0])[0] == {"ppd:2": 0.5}


def test_an_ordinary_release_in_this_folder_is_refused():
    assert "a release in ppd/" in refusal("ppd_investments", "ppd_id,fy,EQTotal_Actl\n1,2021,0.5\n")
