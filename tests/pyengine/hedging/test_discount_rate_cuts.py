import polars as pl
import pytest

from pyengine.hedging.discount_rate_cuts import discount_rate_cuts, entry_age_scenarios
from pyengine.hedging.settings import EntryAge, HedgingSettings


def scenarios(**changes):
    settings = HedgingSettings(entry_age=EntryAge(**changes))
    return entry_age_scenarios(settings=settings)["entry_age_scenarios"]


def test_values_recomputed_independently():
    table = scenarios()
    costs = table.filter(scenario="catch_up_paid", years_since_entry=1, year=1)["normal_cost_usd"]
    assert costs.to_list() == pytest.approx([1.45, 1.12, 0.87, 0.67], abs=0.005)
    tenth = table.filter(discount_rate=0.07, year=10)
    catch_ups = tenth.filter(scenario="low_return")["catch_up_usd"]
    assert catch_ups.to_list() == pytest.approx([0.101, 0.934, 2.731], abs=0.0005)
    ratios = tenth.filter(scenario="catch_up_unpaid")["funded_ratio"]
    assert ratios.to_list() == pytest.approx([0.962, 0.808, 0.517], abs=0.0005)


def test_a_funded_cohort_stays_funded_through_retirement():
    table = scenarios(opening_funded_ratio=1, discount_rates=(0.08,), horizon_years=60)
    ratios = table.filter(scenario="catch_up_unpaid", years_since_entry=15)["funded_ratio"]
    assert ratios.to_list() == pytest.approx([1] * 35)


def cut(fund_years):
    # The paper's fund C has twenty payments of 10 left: 98.18 at 8%, and 105.94 at 7%.
    values = {year: 10 / 1.08**year for year in range(1, 21)}
    liability = sum(values.values())
    durations = fund_years.select(
        "fund_id",
        "fiscal_year",
        curve=pl.lit("treasury"),
        duration=sum(t * value for t, value in values.items()) / 1.08 / liability,
        convexity=sum(t * (t + 1) * value for t, value in values.items()) / 1.08**2 / liability,
        is_imputed=False,
    ).filter(pl.col("fund_id") != "c")
    return discount_rate_cuts(
        fund_years=fund_years, rediscounted_liabilities=durations, settings=HedgingSettings()
    )


def test_a_plan_like_fund_c_reproduces_table_a4(plans):
    fund_c = plans({"actuarial_assets_usd": 88.70, "actuarial_liability_usd": 98.18})
    table = cut(fund_c)["discount_rate_cuts"]
    figures = table.select("deficit_usd", "cut_deficit_usd", "catch_up_usd", "cut_catch_up_usd")
    assert figures.row(0) == pytest.approx((9.48, 17.24, 0.97, 1.63), abs=0.005)
    assert table["catch_up_increase_per_participant_usd"][0] == pytest.approx(0.66 / 50, abs=1e-4)


def test_a_surplus_needs_no_catch_up_and_a_frozen_plan_has_no_rate(plans):
    table = cut(plans({"actuarial_assets_usd": 150, "payroll_usd": 0}))["discount_rate_cuts"]
    figures = table.select("deficit_usd", "cut_catch_up_usd", "catch_up_increase_to_payroll")
    assert figures.row(0) == (-50, 0, None)


def test_a_missing_input_gives_a_reason(plans, reasons):
    tables = cut(plans({"actuarial_liability_usd": 0}, {"fund_id": "c"}))
    assert tables["discount_rate_cuts"].is_empty()
    assert reasons(tables) == {
        "a": "no actuarial liability",
        "c": "no rediscounted liability to give a duration",
    }
