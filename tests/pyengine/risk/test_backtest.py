from datetime import date

import polars as pl
import pytest
from scipy.stats import ttest_1samp

from pyengine.risk.backtest import breaches_by_year, coverage_test, value_at_risk_backtest
from tests.pyengine.risk import world


def test_the_opening_weights_are_tested_against_the_return_that_followed():
    # All in equity, value at risk is 1.65 x sqrt(250 x 0.01²) = 0.2609; all in cash, next to none.
    returns = {2011: -0.5, 2012: -0.26, 2013: -0.27, 2014: -0.01, 2015: None}
    years = [{"fiscal_year": year, "investment_return": r} for year, r in returns.items()]
    held = {2011: "us_equity", 2012: "us_equity", 2013: "cash", 2014: "us_equity", 2015: "cash"}
    tables = value_at_risk_backtest(
        funds=world.funds(),
        fund_years=world.fund_years(*years, {"fiscal_year": 2016, "is_return_estimated": True}),
        risk_weights=world.weights(*({"fiscal_year": y, name: 1.0} for y, name in held.items())),
        market_returns=world.market(**world.random_returns() | {"us_equity": 0.01}),
        past_category_loadings=pl.concat(
            world.own_loadings().with_columns(fitted_through=year) for year in range(2009, 2015)
        ),
        settings=world.SETTINGS,
    )
    assert tables["value_at_risk_backtest"].select("fiscal_year", "is_breach").rows() == [
        (2012, False),
        (2013, True),
        (2014, True),
    ]
    assert tables["value_at_risk_coverage"]["expected_share"][0] == pytest.approx(0.0495, abs=1e-4)
    assert world.reasons(tables, "value_at_risk_backtest") == [
        "no allocation at the year's start",
        "no return reported",
        "the return is an estimate",
    ]


def test_a_year_is_forecast_with_the_last_loadings_fitted_before_it_began():
    ends = {"june": date(2015, 6, 30), "december": date(2015, 12, 31)}
    keys = [{"fund_id": name, "fiscal_year": year} for name in ends for year in (2014, 2015)]
    tested = value_at_risk_backtest(
        funds=world.funds(*({"fund_id": name} for name in ends)),
        fund_years=world.fund_years(
            *(
                key | {"fiscal_year_end": ends[key["fund_id"]].replace(year=key["fiscal_year"])}
                for key in keys
            )
        ),
        risk_weights=world.weights(*(key | {"cash": 1.0} for key in keys)),
        market_returns=world.market(**world.random_returns() | {"cash": 0.0}),
        past_category_loadings=pl.concat(
            world.own_loadings(residual_volatility=risk).with_columns(fitted_through=year)
            for year, risk in {2013: 0.1, 2014: 0.2, 2015: 0.3}.items()
        ),
        settings=world.SETTINGS,
    )["value_at_risk_backtest"]
    assert dict(tested.select("fund_id", "value_at_risk").rows()) == pytest.approx(
        {"june": 1.65 * 0.1, "december": 1.65 * 0.2}
    )


def coverage(breaches, *, funds):
    tested = pl.DataFrame(
        {"fiscal_year": year, "is_breach": fund < share * funds}
        for year, share in enumerate(breaches)
        for fund in range(funds)
    ).with_columns(peer_group=pl.lit("US public"), value_at_risk=0.1, reported_return=0.0)
    return coverage_test(breaches_by_year(tested), expected_share=0.05).row(0, named=True)


@pytest.mark.parametrize("funds", [10, 200])
def test_more_funds_in_the_same_years_are_no_more_evidence(funds):
    shares = [0, 0, 1, 0, 0.5, 0, 0, 0]
    result = coverage(shares, funds=funds)
    assert result["p_value"] == pytest.approx(ttest_1samp(shares, 0.05).pvalue)
    assert (result["year_count"], result["breach_year_count"]) == (8, 2)


@pytest.mark.parametrize("shares", [[0, 0, 0], [1]])
def test_years_that_are_all_alike_give_no_p_value(shares):
    assert coverage(shares, funds=2)["p_value"] is None
