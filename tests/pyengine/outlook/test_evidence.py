"""Each kind of evidence, on plans whose truth is planted or whose figures are worked by hand."""

from datetime import date
from functools import cache

import numpy as np
import polars as pl
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

from pyengine.outlook.nowcast import nowcast
from tests.pyengine.outlook import plans
from tests.pyengine.outlook.plans import reported
from tests.pyengine.outlook.positions import run
from tests.pyengine.risk import world

BLANK = dict.fromkeys(world.YEAR)
MIX = {"us_bonds": 0.7, "private_equity": 0.15, "real_estate": 0.15}
IDS = [f"plan{number:02}" for number in range(40)]
JUNE = date(2020, 6, 30)


def nation(*more, weights=()):
    """Forty plans that report to June 2018, in markets that never move, and earn nothing."""
    still = {"investment_return": 0.0, "contributions_usd": 6.0}
    rows = [still | {"fund_id": name, "fiscal_year": year} for name in IDS for year in (2017, 2018)]
    held = [MIX | {"fund_id": row["fund_id"], "fiscal_year": row["fiscal_year"]} for row in rows]
    return reported(*rows, *more, weights=[*held, *weights])


@cache
def baseline():
    return run(nowcast, nation())


def partial(fund_id, fiscal_year, **figures):
    return BLANK | {"fund_id": fund_id, "fiscal_year": fiscal_year} | figures


def estimate(tables, year=2019, fund_id="plan39"):
    return tables["estimated_returns"].filter(fund_id=fund_id, fiscal_year=year).row(0, named=True)


def on(tables, day, fund_id="plan39"):
    return tables["nowcast"].filter(fund_id=fund_id, as_of=day).row(0, named=True)


def width(row):
    return row["investment_return_high"] - row["investment_return_low"]


def series(name, frequency, kind, values):
    rows = pl.DataFrame({"date": values.keys(), "value": values.values()})
    labels = {"series": name, "frequency": frequency, "kind": kind, "source": "series"}
    return rows.with_columns(**{column: pl.lit(label) for column, label in labels.items()})


def test_peers_that_have_reported_correct_those_that_have_not():
    early = [partial(name, 2019, investment_return=-0.04) for name in IDS[:20]]
    tables = run(nowcast, nation(*early))
    assert estimate(baseline())["investment_return"] == pytest.approx(0, abs=1e-9)
    assert estimate(tables)["investment_return"] == pytest.approx(-0.04, abs=0.003)
    assert width(estimate(tables)) < width(estimate(baseline()))
    assert estimate(tables)["evidence"] == "markets to 2019-06-30; peers' returns to 2019-06-30"
    assert tables["estimated_returns"].filter(fiscal_year=2019)["fund_id"].to_list() == IDS[20:]


def test_peers_valuations_and_flows_correct_those_of_others():
    grown = {"actuarial_liability_usd": 110.0, "deductions_usd": 7.2}
    early = [partial(name, 2019, **grown) for name in IDS[:16]]
    day = date(2019, 6, 30)
    before, after = on(baseline(), day), on(run(nowcast, nation(*early)), day)
    # Each of the sixteen counts for 0.8, and the trend for 16. Theirs grew by 10 and by 1.2.
    weight = 12.8 / (12.8 + 16)
    assert after["paid_out"] == pytest.approx(6 + weight * 1.2)
    assert after["actuarial_liability_usd"] - before["actuarial_liability_usd"] == pytest.approx(
        weight * (10 - 1.2 * 1.075**0.5), abs=0.05
    )


def test_a_reported_return_holds_and_the_months_close_in_on_it():
    tables = run(nowcast, nation(partial("plan39", 2019, investment_return=0.21)))
    assert on(tables, date(2019, 6, 30))["market_assets_usd"] == pytest.approx(80 * 1.21, abs=0.01)
    assert on(tables, date(2018, 12, 31))["market_assets_usd"] == pytest.approx(88, abs=0.2)
    assert "its return to 2019-06-30" in on(tables, JUNE)["evidence"]


def test_assets_from_a_press_release_hold_and_imply_the_returns_before_them():
    tables = run(nowcast, nation(partial("plan39", 2020, market_assets_usd=88.0)))
    assert on(tables, JUNE)["market_assets_usd"] == 88
    # Of the two years' ln(1.1), each return takes 1 / 2.8, and the flows the rest.
    assert estimate(tables)["investment_return"] == pytest.approx(1.1 ** (1 / 2.8) - 1, abs=1e-3)
    assert width(estimate(tables)) < width(estimate(baseline()))


def test_a_valuation_alone_holds_and_a_lump_sum_in_it_reaches_market_assets():
    valued = {"actuarial_liability_usd": 120.0, "actuarial_assets_usd": 110.0}
    row = on(run(nowcast, nation(partial("plan39", 2019, **valued))), date(2019, 6, 30))
    assert (row["actuarial_liability_usd"], row["actuarial_assets_usd"]) == (120, 110)
    # Smoothing could have given 75 x 1.075 at the most, with 5% to spare.
    assert row["market_assets_usd"] == pytest.approx(80 + 110 - 75 * 1.075 * 1.05, abs=0.1)


def test_an_announced_rate_revalues_the_liability_but_not_its_market_value():
    after = on(run(nowcast, nation(partial("plan39", 2019, discount_rate=0.07))), date(2019, 6, 30))
    before = on(baseline(), date(2019, 6, 30))
    assert after["actuarial_liability_usd"] - before["actuarial_liability_usd"] == pytest.approx(6)
    assert after["implied_discount_rate"] == pytest.approx(0.07)
    assert after["market_liability_usd"] == pytest.approx(before["market_liability_usd"], rel=0.005)


def test_an_announced_rate_is_the_one_that_the_liability_earns_and_projections_start_from():
    tables = run(nowcast, nation(partial("plan39", 2019, discount_rate=0.07)))
    assert on(tables, date(2019, 5, 31))["discount_rate"] == 0.075
    assert tables["current_positions"].filter(fund_id="plan39")["discount_rate"].item() == 0.07
    row = on(tables, JUNE)
    assert row["interest"] / row["start_liability"] == pytest.approx(0.07, abs=0.002)


def test_assets_and_a_valuation_of_different_years_are_not_called_a_full_report():
    valued = partial("plan39", 2019, actuarial_liability_usd=104.0)
    tables = run(nowcast, nation(valued, partial("plan39", 2020, market_assets_usd=88.0)))
    assert on(tables, JUNE)["evidence"] == (
        "its full report to 2018-06-30; its assets to 2020-06-30; its valuation to 2019-06-30"
    )


@pytest.mark.parametrize(
    ("line", "balances"),
    [
        ((0.075, 162.0, 132.0), (108, 88)),
        ((0.05, 200.0, 132.0), (None, 88)),
        ((0.075, 900.0, 9.0), (None, None)),
    ],
)
def test_a_gasb_67_line_moves_the_plan_by_its_growth_unless_it_is_unlike_the_last(line, balances):
    """The lines cover half as much again as the valuation, and grow 8% and 10%."""
    inputs = nation()
    lines = [("plan39", 2018, 0.075, 150.0, 120.0), ("plan39", 2019, *line)]
    inputs["int_gasb67_lines"] = pl.DataFrame(
        lines, inputs["int_gasb67_lines"].schema, orient="row"
    )
    after, before = (on(made, date(2019, 6, 30)) for made in (run(nowcast, inputs), baseline()))
    for name, expected in zip(
        ("actuarial_liability_usd", "market_assets_usd"), balances, strict=True
    ):
        assert after[name] == pytest.approx(expected or before[name])


def test_parts_of_a_flow_are_completed_by_what_the_rest_last_was():
    parts = {
        "employee_contributions_usd": 1.0,
        "employer_contributions_usd": 5.0,
        "benefits_usd": 7.5,
    }
    row = on(run(nowcast, nation(partial("plan39", 2019, **parts))), date(2019, 6, 30))
    assert (row["paid_in"], row["paid_out"]) == (1 + 5 + 2, 7.5 + 0.5)


def national_accounts(scale=1.0, shift=1.0, inputs=None):
    """Flat while plans report, then falling 1% a quarter. `shift` moves the level before that."""
    ends = pl.date_range(date(2016, 6, 1), JUNE, "3mo", eager=True).dt.month_end()
    levels = scale * np.r_[[shift] * 4, [1.0] * 5, 0.99 ** np.arange(1, 9)]
    values = series("z1_funded_assets", "quarterly", "level", dict(zip(ends, levels, strict=True)))
    return run(nowcast, (inputs or nation()) | {"market_series": values})


def test_the_national_accounts_count_by_their_growth_and_not_their_level():
    tables = national_accounts()
    assets = on(tables, JUNE)["market_assets_usd"]
    assert assets == pytest.approx(80 * 0.99**8, rel=0.02)
    assert on(tables, JUNE)["evidence"].endswith("the national accounts to 2020-06-30")
    revised = national_accounts(scale=5e12, shift=0.95)
    assert on(revised, JUNE)["market_assets_usd"] == pytest.approx(assets, rel=0.001)


def test_a_new_allocation_does_not_change_how_the_accounts_of_its_past_are_read():
    held = {"fund_id": "plan00", "fiscal_year": 2020, "us_bonds": 1.0}
    moved = national_accounts(inputs=nation(partial("plan00", 2020), weights=[held]))
    assets = on(national_accounts(), JUNE)["market_assets_usd"]
    assert on(moved, JUNE)["market_assets_usd"] == pytest.approx(assets, rel=1e-9)


def with_real_estate(frequency, returns, **more):
    loaded = series("real_estate", frequency, "return", returns)
    return run(nowcast, nation() | {"market_series": loaded} | more)


@pytest.mark.parametrize("frequency", ["annual", "quarterly"])
def test_a_users_series_corrects_its_own_years_and_leaves_later_ones_to_the_model(frequency):
    step = {"annual": 12, "quarterly": 3}[frequency]
    ends = pl.date_range(date(2015, 6, 1), date(2019, 6, 1), f"{step}mo", eager=True).dt.month_end()
    returns = {end: 0.8 ** (step / 12) - 1 if end > date(2018, 6, 30) else 0.0 for end in ends}
    tables = with_real_estate(frequency, returns)
    # Real estate's own loss of 20%, and part of the same in private equity, which misses with it.
    assert 0.3 * -0.2 < estimate(tables)["investment_return"] < 0.15 * -0.2
    assert "the real_estate series to 2019-06-30" in estimate(tables)["evidence"]
    assert estimate(tables, 2020)["markets_only_return"] == pytest.approx(0, abs=1e-9)
    assert abs(estimate(tables, 2020)["investment_return"]) < 0.015


def test_a_series_unlike_what_plans_reported_counts_for_little():
    """It swung by 25% a year while the plans' own real estate stood still."""
    years = range(2011, 2019)
    returns = {date(year, 6, 30): np.expm1(0.25 * (-1) ** year) for year in (*years, 2019)}
    index = [("real_estate", date(year, 6, 30), year, 0.0, 40) for year in years]
    schema = nation()["private_asset_indexes"].schema
    indexes = pl.DataFrame(index, schema, orient="row")
    tables = with_real_estate("annual", returns, private_asset_indexes=indexes)
    assert abs(estimate(tables)["investment_return"]) < 0.15 * 0.25 / 5


def test_a_plan_that_passes_gains_on_stays_as_funded_as_it_has_always_been():
    years = [{"fiscal_year": year, "actuarial_assets_usd": 99.0} for year in range(2010, 2019)]
    rising = plans.market(us_equity=0.001)
    rows = run(nowcast, reported(*years, market_returns=rising))["nowcast"]
    assert rows["actuarial_funded_ratio"].to_numpy() == pytest.approx(0.99)


def test_the_bridge_adds_up_and_keeps_markets_apart_from_evidence():
    last = {"fiscal_year": 2019, "fiscal_year_end": date(2019, 12, 31), "investment_return": None}
    told = partial("a", 2020, fiscal_year_end=plans.TODAY, actuarial_liability_usd=110.0)
    jump = np.where(np.datetime64("2020-05-04") == world.DAYS, 0.1, 0)
    tables = run(nowcast, reported(last, told, market_returns=plans.market(us_equity=jump)))
    steps = {
        row[:2]: row[2] for row in tables["nowcast_bridge"]["measure", "step", "change_usd"].rows()
    }
    # Left out of the valuation, the flows of 4, 6 and 3 have grown 10% with the liability.
    interest = 7.5 - 3.3 * (1.075**0.5 - 1)
    expected = {
        ("market_assets_usd", "returns"): 8 - 2.2 * (1.1**0.5 - 1),
        ("market_assets_usd", "contributions"): 4.4,
        ("market_assets_usd", "benefits"): -6.6,
        ("market_assets_usd", "other_flows"): 0,
        ("market_assets_usd", "evidence"): 0,
        ("actuarial_liability_usd", "interest"): interest,
        ("actuarial_liability_usd", "new_accrual"): 3.3,
        ("actuarial_liability_usd", "benefits"): -6.6,
        ("actuarial_liability_usd", "drift"): 0,
        ("actuarial_liability_usd", "evidence"): 10 - interest + 3.3,
    }
    assert steps == pytest.approx(expected, abs=0.02)


def balances(tables, *conditions):
    return tables["nowcast"].filter(*conditions)[
        "fund_id", "as_of", "market_assets_usd", "funded_ratio"
    ]


@settings(max_examples=4, phases=[Phase.generate])
@given(plan=st.integers(0, 59), year=st.integers(2017, 2020), stocks=st.floats(0, 1))
def test_an_allocation_applies_from_its_own_date_and_to_its_own_plan(plan, year, stocks):
    inputs, key = dict(plans.panel()), {"fund_id": f"plan{plan:02}", "fiscal_year": year}
    row = reported(BLANK | key, weights=[key | {"us_equity": stocks, "cash": 1 - stocks}])
    for name in ("fund_years", "risk_weights"):
        inputs[name] = pl.concat([inputs[name], row[name]], how="diagonal_relaxed")
    before, after = of_panel(), run(nowcast, inputs)
    is_later = (pl.col("fund_id") == key["fund_id"]) & (pl.col("as_of") > date(year, 6, 30))
    assert_frame_equal(balances(before, ~is_later), balances(after, ~is_later), rel_tol=1e-9)
    assert not balances(before, is_later).equals(balances(after, is_later))


@cache
def of_panel():
    return run(nowcast, plans.panel())


@settings(max_examples=6, phases=[Phase.generate])
@given(
    group=st.sampled_from(["US public", "US private"]),
    year=st.integers(2015, 2020),
    share=st.floats(1e-5, 1e-2),
    earned=st.floats(-0.5, 0.5),
)
def test_a_small_funds_pull_on_others_is_no_more_than_its_size(group, year, share, earned):
    """`share` is its size beside the usual plan's. A plan of usual size may move others by 3%."""
    inputs, key = dict(plans.panel()), {"fund_id": "small", "fiscal_year": year}
    size = {"market_assets_usd": 80 * share, "actuarial_liability_usd": 100 * share}
    figures = size | {"discount_rate": 0.06, "investment_return": earned}
    row = reported(BLANK | key | figures, weights=[key | MIX])
    row["funds"] = row["funds"].with_columns(peer_group=pl.lit(group))
    for name in ("funds", "fund_years", "risk_weights"):
        inputs[name] = pl.concat([inputs[name], row[name]], how="diagonal_relaxed")
    before, after = (
        balances(tables, pl.col("fund_id") != "small")["funded_ratio"]
        for tables in (of_panel(), run(nowcast, inputs))
    )
    assert (after / before - 1).abs().max() < 3 * share + 1e-3
