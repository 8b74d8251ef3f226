from datetime import date

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

from pyengine.asset_classes import PRICED_CLASSES
from pyengine.risk.net_worth import net_worth_value_at_risk
from pyengine.risk.payment_profile import revalue
from pyengine.risk.portfolios import without_drift
from pyengine.risk.rediscounting import rediscounted_liabilities
from pyengine.risk.settings import RiskSettings
from pyengine.risk.value_at_risk import value_at_risk, value_at_risk_as_of
from tests.pyengine.risk import world

RETURNS = world.random_returns()
MARKET = world.market(**RETURNS)
# Yields fall when bonds rise, so the liability is correlated with the assets.
YIELDS = 0.04 - np.cumsum(RETURNS["us_bonds"] - 0.0003) / 100
CURVE = world.curve(level=YIELDS)
FISCAL_2014 = world.between("2013-06-30", "2014-06-30")
SIXTY_FORTY = {"us_equity": 0.6, "us_bonds": 0.4}


def run(*weights, years=({},), market=MARKET, residual=0.03, **options):
    shared = {
        "funds": world.funds(),
        "fund_years": world.fund_years(*years),
        "yield_curves": CURVE,
    }
    liabilities = rediscounted_liabilities(
        **shared, liability_sensitivities=world.sensitivities({})
    )["rediscounted_liabilities"]
    return value_at_risk(
        **shared,
        risk_weights=world.weights(*weights),
        market_returns=market,
        category_loadings=world.own_loadings(residual_volatility=residual),
        rediscounted_liabilities=liabilities,
        settings=RiskSettings(value_at_risk=options),
    )


def figures(tables, column="value_at_risk"):
    return dict(tables["value_at_risk"].filter(fiscal_year=2015).select("measure", column).rows())


def daily(weights):
    return sum(weight * RETURNS[name] for name, weight in weights.items())


def expected(series, days=FISCAL_2014):
    """The definition, on one daily series: no covariance matrix is formed."""
    return 1.65 * np.sqrt(250 * np.mean(series[days] ** 2) + 0.03**2)


def test_returns_are_not_demeaned_and_the_residual_is_added():
    # By hand: 250 x 0.01² = 0.025, and 1.65 x sqrt(0.025 + 0.03²) = 0.265542.
    tables = run({"us_equity": 1.0}, market=world.market(**RETURNS | {"us_equity": 0.01}))
    assert figures(tables)["assets"] == pytest.approx(0.265542, abs=1e-6)
    assert figures(tables, "value_at_risk_usd")["assets"] == pytest.approx(80 * 0.265542, abs=1e-4)


@pytest.mark.parametrize("weights", [SIXTY_FORTY, {"us_equity": 1.3, "cash": -0.3}])
def test_uses_the_previous_fiscal_year_and_allows_negative_weights(weights):
    assert figures(run(weights))["assets"] == pytest.approx(expected(daily(weights)))


def test_the_window_follows_the_funds_own_year_and_the_setting():
    years = [{"fiscal_year_end": date(2015, 12, 31)}]
    tables = run(SIXTY_FORTY, years=years, window="same_year")
    days = world.between("2014-12-31", "2015-12-31")
    assert figures(tables)["assets"] == pytest.approx(expected(daily(SIXTY_FORTY), days))


def test_net_worth_risk_is_that_of_the_daily_change_in_assets_less_liabilities():
    change = YIELDS[np.searchsorted(world.DAYS, np.datetime64("2015-06-30"))] - 0.075
    # The paper's liability, which moves by the duration of the payment profile.
    liability = 100 * (1 - 11 * change + 100 * change**2)
    profile = revalue(duration=11, convexity=200, rate=0.075, new_rate=0.075 + change)
    slope = liability * profile.duration
    net_worth = 80 * daily(SIXTY_FORTY) + slope * np.diff(YIELDS, prepend=np.nan)
    found = figures(run(SIXTY_FORTY))
    assert found["net_worth_to_assets"] == pytest.approx(expected(net_worth / 80))
    assert found["net_worth_to_liabilities"] == pytest.approx(
        expected(net_worth / 80) * 80 / liability
    )


def test_the_covariance_term_counts_twice():
    # The slide that scales by assets drops the 2, which would leave a perfect hedge at risk.
    risk = net_worth_value_at_risk(
        assets=1.0,
        liabilities=2.0,
        asset_volatility=np.array(0.2),
        liability_volatility=np.array(0.1),
        correlation=np.array([1.0, 0.5, -1.0]),
    )
    assert risk == pytest.approx([0, 1.65 * 0.2, 1.65 * 0.4])


def test_drift_is_removed_by_hand():
    # Equity doubles, so 50/50 drifts to 2/3: a fund at 70% chose 3.3 points of that.
    active = without_drift(
        np.array([0.7, 0.3]), previous=np.array([0.5, 0.5]), class_returns=np.array([1.0, 0.0])
    )
    assert active == pytest.approx([0.5333, 0.4667], abs=1e-4)


@pytest.mark.parametrize(
    ("source", "year"), [("ppd/release.csv", 2015), ("panels/form5500.csv", 2014)]
)
def test_a_fund_that_never_trades_keeps_the_active_risk_of_its_old_weights(source, year):
    days = world.between(f"{year - 1}-06-30", f"{year}-06-30")
    grown = {name: w * np.prod(1 + RETURNS[name][days]) for name, w in SIXTY_FORTY.items()}
    drifted = {name: value / sum(grown.values()) for name, value in grown.items()}
    tables = run(
        SIXTY_FORTY | {"fiscal_year": 2014},
        drifted,
        years=[{"fiscal_year": 2014, "source_file": source}, {"source_file": source}],
    )
    assert figures(tables)["active"] == pytest.approx(expected(daily(SIXTY_FORTY)))
    assert figures(tables)["assets"] != pytest.approx(figures(tables)["active"])


def test_no_source_need_be_weighed_at_the_start():
    assert figures(run(SIXTY_FORTY, year_start_sources=())) == figures(run(SIXTY_FORTY))


def test_active_risk_never_reaches_across_a_missing_year():
    tables = run(
        SIXTY_FORTY | {"fiscal_year": 2013}, SIXTY_FORTY, years=[{"fiscal_year": 2013}, {}]
    )
    assert world.reasons(tables, "value_at_risk_active") == 2 * [
        "no actual allocation for the previous year"
    ]


def test_targets_stand_in_for_actual_weights_and_do_not_drift():
    tables = run(SIXTY_FORTY | {"basis": "target"})
    assert figures(tables, "basis")["assets"] == "target"
    assert figures(tables)["active"] == figures(tables)["assets"]


def test_a_classs_share_of_risk_is_its_weight_times_the_slope_of_value_at_risk():
    shares = dict(run(SIXTY_FORTY)["risk_contributions"].select("asset_class", "risk_share").rows())
    risk = expected(daily(SIXTY_FORTY))
    slope = (expected(daily(SIXTY_FORTY | {"us_equity": 0.6 + 1e-7})) - risk) / 1e-7
    assert shares.keys() == {"us_equity", "us_bonds", "residual"}
    assert shares["us_equity"] == pytest.approx(0.6 * slope / risk, rel=1e-5)
    assert sum(shares.values()) == pytest.approx(1)


def test_a_singular_covariance_matrix_is_no_obstacle():
    twins = world.market(**RETURNS | {"us_bonds": RETURNS["us_equity"]})
    assert figures(run(SIXTY_FORTY, market=twins))["assets"] == pytest.approx(
        expected(RETURNS["us_equity"])
    )


def test_a_riskless_portfolio_has_no_shares_of_risk_and_no_nan():
    tables = run({"cash": 1.0}, market=world.market(**RETURNS | {"cash": 0.0}), residual=0.0)
    assert figures(tables) == {"assets": 0}
    assert tables["risk_contributions"].is_empty()


def test_later_market_data_change_nothing():
    years = [{"fiscal_year": 2014}, {}]
    weights = (SIXTY_FORTY | {"fiscal_year": 2014}, SIXTY_FORTY)
    cut = MARKET.filter(pl.col("period_end") <= date(2015, 6, 30))
    assert_frame_equal(
        run(*weights, years=years, market=cut.reverse())["value_at_risk"],
        run(*weights, years=years)["value_at_risk"],
    )


@pytest.mark.parametrize("series", [["us_bonds"], list(RETURNS)])
def test_a_series_that_ends_early_gives_its_holders_a_reason(series):
    cut = MARKET.remove(pl.col("series").is_in(series), pl.col("period_end") > date(2014, 6, 15))
    tables = run(SIXTY_FORTY, market=cut)
    assert figures(tables) == {}
    assert world.reasons(tables, "value_at_risk_assets") == [
        "the daily market returns do not cover the year"
    ]


def test_a_missing_series_does_not_affect_a_fund_that_does_not_hold_it():
    weights, years = (SIXTY_FORTY | {"fiscal_year": 2014}, SIXTY_FORTY), [{"fiscal_year": 2014}, {}]
    found = figures(run(*weights, years=years, market=MARKET.remove(series="tips")))
    assert len(found) == 4
    assert found == pytest.approx(figures(run(*weights, years=years)))


@pytest.mark.parametrize(
    ("year", "reason"),
    [
        ({"actuarial_liability_usd": 0.0}, "no rediscounted liability"),
        ({"market_assets_usd": None}, "no market assets"),
    ],
)
def test_a_fund_without_a_balance_sheet_still_has_asset_risk(year, reason):
    tables = run(SIXTY_FORTY, years=[year])
    assert figures(tables).keys() == {"assets"}
    assert world.reasons(tables, "value_at_risk_net_worth_to_assets") == [reason]


def test_no_weights_give_a_reason():
    assert world.reasons(run(), "value_at_risk_assets") == ["no asset allocation"]


@given(st.lists(st.floats(-0.5, 1), min_size=26, max_size=26))
def test_as_of_any_date_matches_the_definition_and_is_subadditive(numbers):
    first, second = np.reshape(numbers, (2, 13))
    a, b, both, too_early = value_at_risk_as_of(
        np.array([first, second, first + second, first]),
        pl.Series(3 * [date(2009, 3, 14)] + [date(1997, 6, 30)]),
        market_returns=MARKET,
        category_loadings=world.own_loadings(residual_volatility=0.03),
    )
    series = daily(dict(zip(PRICED_CLASSES, first, strict=True)))
    assert a == pytest.approx(expected(series, world.between("2008-03-14", "2009-03-14")))
    assert both <= a + b
    assert np.isnan(too_early)
