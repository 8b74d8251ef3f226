from datetime import date

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from pyengine.risk.category_indexes import category_indexes
from tests.pyengine.risk import world

PLANTED = {
    "us_equity": {"us_equity": 1.0},
    "us_bonds": {"us_bonds": 0.8, "us_equity": 0.2},
    "private_equity": {"us_equity": 0.5, "us_equity_lagged_quarter": 0.7, "cash": -0.2},
    "commodities": {"commodities": 1.0},
}
# A year's end, and the same a quarter earlier.
YEAR_ENDS = (("06-30", "03-30"), ("12-31", "09-30"), ("09-30", "06-30"))


def index_return(series, year, end, quarter_earlier):
    if series == "us_equity_lagged_quarter":
        series, end = "us_equity", quarter_earlier
    days = world.between(f"{year - 1}-{end}", f"{year}-{end}")
    return np.prod(1 + world.random_returns()[series][days]) - 1


@pytest.fixture(scope="module")
def panel():
    """Funds whose returns follow PLANTED, on the weights reported a year before."""
    rng = np.random.default_rng(0)
    years, weights = [], []
    for group, ends in enumerate(YEAR_ENDS):
        class_returns = {
            year: [
                sum(loading * index_return(series, year, *ends) for series, loading in mix.items())
                for mix in PLANTED.values()
            ]
            for year in range(2001, 2021)
        }
        for fund in range(15):
            held = rng.dirichlet([5, 3, 2, 0.02], size=21)
            held[0] = held[1]  # a first year has only its own weights to go by
            for i, year in enumerate(class_returns):
                key = {"fund_id": f"{group}-{fund}", "fiscal_year": year}
                earned = held[i] @ class_returns[year] + rng.normal(0, 0.01)
                end = date.fromisoformat(f"{year}-{ends[0]}")
                years.append(key | {"fiscal_year_end": end, "investment_return": earned})
                weights.append(key | dict(zip(PLANTED, held[i + 1], strict=True)))
    return {
        "funds": world.funds(*({"fund_id": i} for i in {row["fund_id"] for row in years})),
        "fund_years": world.fund_years(*years),
        "risk_weights": world.weights(*weights),
        "market_returns": world.market(**world.random_returns()),
    }


def fit(tables):
    return category_indexes(**tables, settings=world.SETTINGS)["category_loadings"]


def mix(loadings, asset_class, column="loading"):
    rows = loadings.filter(pl.col(column).abs() > 0.03, asset_class=asset_class)
    return dict(rows.select("series", column).rows())


def test_recovers_planted_loadings_across_three_fiscal_calendars(panel):
    loadings = fit(panel)
    for name, planted in PLANTED.items():
        assert mix(loadings, name) == pytest.approx(planted, abs=0.03)
    assert loadings["residual_volatility"][0] == pytest.approx(0.01, rel=0.1)
    assert mix(loadings, "private_equity", "risk_loading") == pytest.approx(
        {"us_equity": 1.2, "cash": -0.2}, abs=0.03
    )
    assert mix(loadings, "hedge_funds") == {"hedge_funds": 1}  # nobody holds them


def test_past_loadings_are_those_of_a_warehouse_that_ended_then(panel):
    then = panel | {
        "fund_years": panel["fund_years"].filter(pl.col("fiscal_year") <= 2008),
        "market_returns": panel["market_returns"].filter(pl.col("period_end").dt.year() <= 2008),
    }
    past = category_indexes(**panel, settings=world.SETTINGS)["past_category_loadings"]
    assert fit(then)["is_fitted"].any()
    assert_frame_equal(past.filter(fitted_through=2008).drop("fitted_through"), fit(then))


def test_does_not_depend_on_the_order_of_rows(panel):
    assert_frame_equal(fit({name: t.reverse() for name, t in panel.items()}), fit(panel))


@pytest.mark.parametrize(
    ("table", "change", "count"),
    [
        ("fund_years", lambda t: t.filter(pl.col("fiscal_year") > 2016), 180),
        ("fund_years", lambda t: t.with_columns(is_return_estimated=True), 0),
        ("funds", lambda t: t.with_columns(country=pl.lit("CA")), 0),
        ("risk_weights", lambda t: t.clear(), 0),
    ],
)
def test_with_too_few_usable_returns_each_class_follows_its_own_series(panel, table, change, count):
    loadings = fit(panel | {table: change(panel[table])})
    assert loadings["asset_class"].equals(loadings["series"])
    assert loadings.select(
        "loading", "is_fitted", "residual_volatility", "r_squared", "observation_count"
    ).unique().rows() == [(1, False, 0.03, None, count)]
