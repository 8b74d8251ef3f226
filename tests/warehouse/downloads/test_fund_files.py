import pytest

from tests.form5500 import schedule_files
from tests.warehouse.readers.reading import workbook
from warehouse.downloads.ppd_investments import FILE
from warehouse.readers import read_inputs


@pytest.fixture
def filings(publishers):
    for year in range(2009, 2014):
        publishers.files |= schedule_files(year)


def test_form_5500_is_joined_for_each_year_whose_filings_are_due(filings, night, inputs, held):
    assert night("form5500", today="2014-06-30").status == "fetched"
    assert list(held()) == [f"form5500/filings-{year}.csv" for year in range(2009, 2013)]
    rates = read_inputs(inputs)["panel_values"].filter(column_name="discount_rate")
    assert rates.select("fund_id", "number").unique().rows() == [("012345678-001", 0.0692)]


def test_a_second_night_asks_only_whether_the_open_years_changed(filings, night, publishers):
    night("form5500", today="2014-11-30")
    publishers.recover()
    assert night("form5500", today="2014-12-01").status == "unchanged"
    assert [request.status for request in publishers.requests] == [304] * 3


def test_a_damaged_schedule_costs_only_its_year(filings, night, publishers, held):
    publishers.files["F_SCH_H_2011_Latest.zip"] = publishers.files["F_SCH_H_2011_Latest.zip"][:99]
    status = night("form5500", today="2014-06-30")
    assert "2011: F_SCH_H is not a whole zip file" in status.detail
    assert len(held()) == 3


def test_a_workbook_that_has_lost_its_plans_is_not_kept(night, publishers, held):
    def publish(count):
        header = ["ppd_id", "fy", "EQDomesticLarge_Actl", "EQIntlDev_Actl"]
        rows = [[plan, 2021, 0.3, 0.2] for plan in range(1, count + 1)]
        publishers.files[FILE] = workbook(Sheet1=[header, *rows])

    publish(20)
    assert night("ppd_investments").status == "fetched"
    before = held()
    publish(10)
    status = night("ppd_investments")
    assert (status.status, held()) == ("stale", before) and "10 fund-years, not 20" in status.detail
