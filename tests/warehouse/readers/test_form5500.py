"""The Department's own files are invented here, after their described layout."""

import polars as pl
import pytest
from pytest import approx

from tests.form5500 import FILINGS, schedule_files
from tests.warehouse.readers.reading import read
from warehouse.errors import InputError
from warehouse.readers import read_file, read_inputs


def by_fund(rows):
    wide = {}
    for row in rows.iter_rows(named=True):
        value = row["text"] or row["number"]
        wide.setdefault((row["fund_id"], row["fiscal_year"]), {})[row["column_name"]] = value
    return wide


@pytest.fixture
def inputs(tmp_path):
    (tmp_path / "form5500").mkdir()
    for name, body in schedule_files(2012).items():
        (tmp_path / "form5500" / name).write_bytes(body)
    return tmp_path


def test_the_schedules_are_joined_by_filing_and_only_whole_years_of_pension_plans_load(inputs):
    funds = by_fund(read_inputs(inputs)["panel_values"])
    assert set(funds) == {("012345678-001", 2012), ("987654321-002", 2012)}
    assert funds["012345678-001", 2012] == approx(
        {
            "fund_name": "ACME, INC., plan 001",
            "state": "OH",
            "country": "US",
            "sponsor_type": "private",
            "valuation_date": "2012-07-01",
            "fiscal_year_end": "2013-06-30",
            "opening_market_assets_usd": 9e8,
            "market_assets_usd": 9.5e8,
            "contributions_usd": 3e7,
            "benefits_usd": 5e7,
            "actuarial_liability_usd": 1e9,
            "discount_rate": 0.0692,  # of the amended filing
            "active_count": 3000,
            "retiree_count": 1100,
            "actual_equity": 0.55,
            "actual_fixed_income": 0.445,
            "actual_risky_bonds": 0.005,
        }
    )
    assert "discount_rate" not in funds["987654321-002", 2012]  # filed as zero


@pytest.mark.parametrize("lost", ["F_5500", "F_SCH_SB"])
def test_a_missing_part_is_named(inputs, lost):
    (inputs / f"form5500/{lost}_2012_Latest.zip").unlink()
    with pytest.raises(InputError, match=f"it is read with {lost}_2012_Latest.zip"):
        read_inputs(inputs)


def test_a_schedule_without_its_columns_is_refused_by_name(inputs):
    (inputs / "form5500/F_SCH_SB_2012_Latest.zip").write_text(FILINGS["F_SCH_H"], encoding="utf-8")
    with pytest.raises(InputError, match=r"F_SCH_SB_2012_Latest.zip: it has no column SB_EFF"):
        read_inputs(inputs)


def test_the_classes_of_2023_are_read():
    content = (
        "EIN,PLAN_NUMBER,FORM_PLAN_YEAR_BEGIN_DATE,PEN_STOCK_PRCNT,PEN_PUBLIC_EQUITY_PRCNT,"
        "PEN_PRIVATE_EQUITY_PRCNT,PEN_REAL_ASSETS_PRCNT,PEN_CASH_EQUIVALENT_PRCNT\n"
        "12345678,1,2023-01-01,,70,20,9,1\n"
    )
    fund = by_fund(read("form5500", content)[0])["012345678-001", 2023]
    classes = ("equity", "private_equity", "real_estate", "cash")
    assert [fund[f"actual_{name}"] for name in classes] == approx([0.7, 0.2, 0.09, 0.01])


def test_real_filings_agree_with_a_panel_that_was_made_from_them_independently(shared_data):
    file = shared_data / "samples/form5500/filings-2019-2024.csv"
    ours = read_file(file, kind="form5500", name="form5500/filings.csv")["panel_values"]
    panel = pl.read_csv(shared_data / "inputs/panels/form5500.csv")
    panel = panel.rename({"market_assets_usd": "opening_market_assets_usd"})
    for column in ("opening_market_assets_usd", "actual_equity", "actual_risky_bonds"):
        both = ours.filter(column_name=column).join(panel, on=["fund_id", "fiscal_year"])
        assert len(both) > 6000
        assert ((both["number"] - both[column]).abs() < 1e-6).mean() > 0.99
