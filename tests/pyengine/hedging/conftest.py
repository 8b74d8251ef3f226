from datetime import date

import polars as pl
import pytest

from pyengine.markets.moments import covariances
from pyengine.markets.settings import CovarianceSettings, MarketSettings

PLAN = {
    "fund_id": "a",
    "fiscal_year": 2020,
    "fiscal_year_end": date(2020, 6, 30),
    "market_assets_usd": 70.0,
    "actuarial_assets_usd": 80.0,
    "actuarial_liability_usd": 100.0,
    "is_actuarial_stale": False,
    "market_funded_ratio": 0.7,
    "discount_rate": 0.08,
    "payroll_usd": 20.0,
    "benefits_usd": 6.0,
    "active_count": 30.0,
    "retiree_count": 20.0,
    "active_share": 0.6,
    "average_active_age": 45.0,
    "average_active_tenure": 10.0,
    "foreign_equity_share": 0.2,
}


@pytest.fixture
def plans():
    """Builds `fund_years`, with a row for each dict of departures from one plain plan."""
    schema = pl.DataFrame([PLAN]).cast({"fiscal_year": pl.Int32}).schema
    return lambda *changes: pl.DataFrame([PLAN | change for change in changes], schema=schema)


@pytest.fixture
def funds():
    return pl.DataFrame(
        {
            "fund_id": ["a", "b", "c", "abroad"],
            "state": ["OH", "OH", "NV", None],
            "country": ["US", "US", "US", "CA"],
            "sponsor_type": "public",
            "in_totals": True,
        }
    )


@pytest.fixture
def reasons():
    """Reads an analysis's omissions as {fund_id: reason}."""
    return lambda tables: dict(tables["omissions"].select("fund_id", "reason").rows())


@pytest.fixture(scope="session")
def printed_tables():
    """`covariances` and `return_moments` from Pennacchi and Rastad's Table 1."""
    settings = MarketSettings(covariance=CovarianceSettings(source="paper"))
    return covariances(market_returns=pl.DataFrame(), settings=settings)


@pytest.fixture
def flat_curve():
    """Builds `yield_curves` with one flat nominal curve for each date."""

    def build(yields):
        rows = [("nominal", day, m, rate) for day, rate in yields.items() for m in (0.25, 30.0)]
        return pl.DataFrame(rows, ["curve", "date", "maturity_years", "zero_yield"], orient="row")

    return build


@pytest.fixture
def annual_market():
    """Builds `market_returns` with one annual return a year for each series."""

    def build(first_year, **series):
        return pl.DataFrame(
            [
                ("annual", name, date(year, 12, 31), float(value), False)
                for name, values in series.items()
                for year, value in enumerate(values, first_year)
            ],
            ["frequency", "series", "period_end", "total_return", "is_bridged"],
            orient="row",
        )

    return build
