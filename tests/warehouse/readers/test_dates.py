from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.warehouse.readers.reading import column, one_column, read, refusal
from warehouse.errors import InputError

END = "fiscal_year_end"


@pytest.mark.parametrize(
    "cell",
    [
        *("2009-06-30T00:00:00Z", "2009/6/30", "20090630", "6/30/09", "30/06/09", "30.6.2009"),
        *("30-Jun-09", "June 30th, 2009", "Tuesday, 30 June 2009", "6/30/2009 12:00:00 AM"),
        "39994",  # Excel's count of days, in which 1 January 2009 is 39814
    ],
)
def test_spellings(cell):
    assert column(END, [cell]) == ["2009-06-30"]


@pytest.mark.parametrize("cell", ["2021-02-30", "31/31/2020", "June", "2020", "6/30", "0001-01-01"])
def test_what_is_no_day_is_refused(cell):
    assert "not a date" in refusal("panels", one_column(END, [cell]))


def test_day_or_month_first_needs_proof_or_the_mapping():
    message = refusal("panels", one_column(END, ["01/01/2020", "01/07/2020"]))
    assert "line 3" in message and 'date_order = "day_first"' in message
    assert column(END, ["01/07/2020"], 'date_order = "day_first"') == ["2020-07-01"]
    assert column(END, ["01/07/2020", "06/30/2020"])[0] == "2020-01-07"
    text = "fund_id,fiscal_year,fiscal_year_end,valuation_date\nA,2020,30/06/2020,01/07/2019\n"
    assert read("panels", text)[0]["text"].to_list() == ["2020-06-30", "2019-07-01"]


def test_a_short_year_that_may_come_first_is_refused():
    assert "year_first" in refusal("panels", one_column(END, ["20/06/30"]))


def test_both_orders_in_a_column_are_refused():
    message = refusal("panels", one_column(END, ["06/30/2020", "12/31/2020", "30/06/2021"]))
    assert "line 4" in message and "other rows are written month first" in message


@given(
    days=st.lists(st.dates(date(1950, 1, 1), date(2025, 12, 31)), min_size=1, max_size=4),
    spelling=st.sampled_from(
        ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%y", "%d %b %Y", "%Y%m%d"]
    ),
)
def test_a_date_is_read_rightly_or_refused_as_ambiguous(days, spelling):
    try:
        assert column(END, [f"{day:{spelling}}" for day in days]) == list(map(str, days))
    except InputError as error:
        assert "date_order" in error.fix
