import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyengine.hedging.entry_age_normal import Career, project_cohort
from pyengine.outlook.path_summary import path_depletion, path_risks
from pyengine.outlook.projection import Obligations, project_funding, project_obligations
from pyengine.outlook.settings import Policy
from pyengine.outlook.terms import terms_of
from tests.pyengine.outlook.positions import positions


def obligations_of(years=30, payroll_growth=0.03, **plan):
    rows = positions(plan)["plan_positions"]
    return project_obligations(rows, years=years, payroll_growth=payroll_growth)


def project(obligations, returns, **policy):
    """One plan on one path: its assets and contributions, year by year."""
    path = np.broadcast_to(returns, len(obligations.benefits))[:, None, None].copy()
    assets, paid = project_funding(obligations, path, policy=Policy(name="test", **policy))
    return assets.ravel(), paid.ravel()


@pytest.mark.parametrize(
    ("age", "assets", "amortization", "catch_up", "funded_ratio"),
    [
        (1, 0.7830, "open", 0.101, 0.962),
        (15, 21.2600, "open", 0.934, 0.808),
        (30, 88.70, "fixed_end", 2.731, 0.517),
    ],
)
def test_without_volatility_it_gives_the_entry_age_normal_tables(
    age, assets, amortization, catch_up, funded_ratio
):
    """Andonov, Bauer and Cremers' funds A, B and C at 7%. The values are those of year 10: the
    catch-up when assets earn 5.5%, and the funded ratio when they earn 7% and none is paid."""
    cohort = project_cohort(
        Career(),
        years_since_entry=age,
        assets=assets,
        rate=0.07,
        asset_return=0.055,
        amortization_years=20,
        pays_catch_up=True,
        horizon=10,
    )
    costs = cohort["normal_cost"].to_numpy()[1:, None]
    obligations = Obligations(
        opening_assets=np.array([assets]),
        discount_rate=np.array([0.07]),
        payroll_growth=0.0,
        liabilities=cohort["liability"].to_numpy()[:, None],
        normal_costs=costs,
        benefits=np.where(costs > 0, 0.0, 10.0),
        employee_contributions=costs,  # so that the employer pays the catch-up alone
        payrolls=np.ones_like(costs),
    )
    policy = {"amortization": amortization, "amortization_years": 20, "payments": "level_dollar"}
    closing, paid = project(obligations, 0.055, **policy)
    np.testing.assert_allclose(closing, cohort["assets"][1:])
    assert paid[-1] == pytest.approx(catch_up, abs=1e-3)
    closing, _ = project(obligations, 0.07, share_paid=0, **policy)
    assert closing[-1] / cohort["liability"][-1] == pytest.approx(funded_ratio, abs=1e-3)


def test_policies_rank_as_boyd_and_yin_found():
    """Their chances of falling below 40% funded. The levels depend on demographics that they do
    not print, so a typical plan's stand in, and only the order and rough size must agree."""
    published = [0.002, 0.043, 0.075, 0.133, 0.170]
    policies = [
        {"amortization": "closed", "payments": "level_dollar", "amortization_years": 15},
        {"amortization": "open", "payments": "level_dollar"},
        {"amortization": "closed"},
        {"amortization": "open"},
        {"amortization": "open", "smoothing_years": 5},
    ]
    obligations = obligations_of(payroll_growth=0.04, market_assets_usd=75e9, discount_rate=0.075)
    returns = np.random.default_rng(0).normal(0.0822, 0.12, (30, 1, 20_000))
    scales = {"liabilities": obligations.liabilities[1:], "payrolls": obligations.payrolls}
    chances = [
        path_risks(
            *project_funding(obligations, returns, policy=Policy(name="p", **policy)), **scales
        )[0, 0]
        for policy in policies
    ]
    assert chances == sorted(chances)
    assert chances == pytest.approx(published, rel=0.5, abs=0.01)


@given(
    amortization=st.sampled_from(["closed", "fixed_end"]),
    payments=st.sampled_from(["level_dollar", "level_percent"]),
    amortization_years=st.integers(1, 25),
    smoothing_years=st.integers(1, 5),
)
def test_a_closed_period_clears_the_deficit_on_time(**policy):
    obligations = obligations_of()
    assets, _ = project(obligations, 0.07, **policy)
    is_funded = np.isclose(assets, obligations.liabilities[1:, 0])
    assert is_funded.tolist() == [year >= policy["amortization_years"] for year in range(1, 31)]


def test_smoothing_lets_a_loss_into_the_bill_by_fifths():
    obligations = obligations_of(market_assets_usd=100e9)
    returns = np.r_[-0.03, np.full(29, 0.07)]  # a loss of 10 billion against the assumption
    extra = [
        (project(obligations, returns, smoothing_years=years)[1] - project(obligations, 0.07)[1])[1]
        for years in (1, 5)
    ]
    assert extra[1] == pytest.approx(extra[0] / 5)


def test_once_assets_run_out_the_employer_pays_the_benefits():
    obligations = obligations_of(market_assets_usd=10e9)
    assets, paid = project(obligations, 0.07, share_paid=0)
    assert assets[0] > 0
    assert assets[-1] == 0
    assert paid[-1] == (obligations.benefits - obligations.employee_contributions)[-1, 0]


def test_each_risk_is_the_share_of_paths_that_ever_meet_it():
    assets, paid = np.ones((7, 1, 4)), np.full((7, 1, 4), 0.1)
    assets[3, 0, :2] = 0.39, 0
    paid[:, 0, 0] = np.linspace(0.1, 0.21, 7)  # eleven points, but over six years
    paid[6, 0, 1] = 0.21
    paid[:, 0, 2] = 0.31
    risks = path_risks(assets, paid, liabilities=np.ones((7, 1)), payrolls=np.ones((7, 1)))
    assert risks.tolist() == [[0.5, 0.25, 0.25, 0.25]]


def paid_under(policy, returns=0.07, **plan):
    """What the employer pays, as of mid-year, and the funded ratio, under a policy of its own."""
    rows, owed = positions(plan)["plan_positions"], obligations_of(**plan)
    path = np.full((30, 1, 1), returns)
    assets, paid = project_funding(owed, path, policy=terms_of(policy, rows, owed))
    return paid.ravel() / 1.07**0.5, assets.ravel() / owed.liabilities[1:, 0]


def annuity(years, growth=0.03):
    """By hand: mid-year payments at 7%."""
    return sum((1 + growth) ** year / 1.07 ** (year + 0.5) for year in range(years))


def test_deferred_gains_raise_the_first_bill_and_wear_off_in_four_years():
    with_gains = obligations_of(deferred_gains_usd=10e9)
    assets, paid = project(with_gains, 0.07, smoothing_years=5)
    deficits = with_gains.liabilities[:5, 0] - np.r_[80e9, assets[:4]]
    amortization = paid[:5] / 1.07**0.5 - 1.6e9 * 1.03 ** np.arange(5)
    unrecognised = amortization * annuity(30) - deficits
    assert unrecognised == pytest.approx([10e9, 6e9, 3e9, 1e9, 0], abs=1e3)
    assert project(with_gains, 0.07)[1] == pytest.approx(project(obligations_of(), 0.07)[1])


def test_a_schedule_in_force_runs_its_course_and_the_rest_takes_the_plans_period():
    schedule = {"scheduled_payment_usd": 2e9, "scheduled_years": 6}
    paid, funded = paid_under(
        "own_policy", amortization="closed", amortization_years=15, **schedule
    )
    year, rest = np.arange(30), (20e9 - 2e9 * annuity(6)) / annuity(15)
    assert paid == pytest.approx((1.6e9 + 2e9 * (year < 6) + rest * (year < 15)) * 1.03**year)
    assert funded[14:] == pytest.approx(1)


def test_a_back_loaded_bill_starts_at_its_share():
    paid, _ = paid_under("own_policy", bill_share=0.6, share_paid=0.9)
    assert paid[0] == pytest.approx(0.6 * 0.9 * (1.6e9 + 20e9 / annuity(25)))


def test_a_surplus_does_not_excuse_the_normal_cost_or_a_rate_set_by_law():
    assert paid_under("own_policy", market_assets_usd=200e9)[0][0] == pytest.approx(1.6e9)
    by_law, _ = paid_under("own_policy", market_assets_usd=200e9, pays_above_bill=True)
    assert (by_law / 1.03 ** np.arange(30))[[0, 24, 25]] == pytest.approx([3e9, 3e9, 1.6e9])


def test_the_current_rate_is_held_whatever_markets_do():
    for returns in (0.04, 0.12):
        paid, _ = paid_under("current_rate", returns)
        assert paid == pytest.approx(3e9 * 1.03 ** np.arange(30))


def test_a_closed_plan_is_paid_level_dollars_until_it_is_funded():
    paid, funded = paid_under("current_rate", is_closed=True)
    assert paid[:5] == pytest.approx(3e9)
    assert (paid[-1], funded[-1]) == pytest.approx((0, 1), abs=1e-3)


@given(
    benefits_usd=st.floats(2e9, 20e9),
    discount_rate=st.floats(0.02, 0.09),
    payroll_trend=st.floats(-0.3, 0),
    working_years=st.floats(0, 30),
)
def test_a_closed_plan_runs_off_and_its_books_balance(**plan):
    owed = obligations_of(years=50, is_closed=True, **plan)
    liabilities, payrolls = owed.liabilities[:, 0], owed.payrolls[:, 0]
    rolled = (
        liabilities[:-1] * (1 + plan["discount_rate"]) + (owed.normal_costs - owed.benefits)[:, 0]
    )
    assert liabilities[1:] == pytest.approx(rolled, abs=1)
    assert owed.benefits[0] / owed.to_year_end == pytest.approx(plan["benefits_usd"], rel=1e-3)
    assert (np.diff(payrolls) <= 0).all() and payrolls[30] == 0
    assert 0 < liabilities[-1] < liabilities[-2]


def test_the_year_in_which_assets_run_out_is_a_percentile_of_all_paths():
    assets = np.ones((6, 3, 100))
    assets[1, :2, :5] = 0  # and recover, which does not undo it
    assets[3:, 0, 5:60] = 0
    costs = np.tile(np.arange(1.0, 7)[:, None], 3)
    found = path_depletion(assets, net_benefits=costs, payrolls=np.full((6, 3), 10.0))
    expected = [[2, 4, np.nan, 5, 5, 0.5], [2, np.nan, np.nan, 3, 3, 0.3], [np.nan] * 6]
    np.testing.assert_allclose(found, expected)
