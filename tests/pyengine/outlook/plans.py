"""Made-up plans and markets, shaped as the tables that the outlook reads."""

from datetime import date
from functools import cache

import numpy as np
import polars as pl

from pyengine.outlook.backtest import SCORES
from pyengine.outlook.indexes import DAILY
from tests.pyengine.risk import world

TODAY = date(2020, 12, 31)  # the last of world.DAYS
# The columns of the sources that a warehouse may lack.
OPTIONAL = {
    "int_gasb67_lines": world.KEY
    | dict.fromkeys(("discount_rate", "liability_usd", "assets_usd"), 0.0),
    "private_asset_indexes": {"asset_class": "", "period_end": TODAY, "fiscal_year": 0}
    | {"total_return": 0.0, "system_count": 0},
    "market_series": {
        "series": "",
        "frequency": "",
        "kind": "",
        "source": "",
        "date": TODAY,
        "value": 0.0,
    },
}


def market(**series):
    """Daily returns of every series that the nowcast reads; zero unless given."""
    return world.market(**dict.fromkeys(DAILY, 0.0) | series).with_columns(
        is_bridged=False, source=pl.lit("french")
    )


@cache
def random_market():
    rng = np.random.default_rng(3)
    risky = [name for name in DAILY if name != "cash"]
    return market(**{name: rng.normal(0.0003, 0.008, len(world.DAYS)) for name in risky})


def fund_years(*rows):
    return world.fund_years(*rows).with_columns(
        required_contribution_usd=pl.when(pl.col("contributions_usd").is_not_null()).then(3.0),
        regular_employer_contributions_usd=pl.lit(None, pl.Float64),
        total_pension_liability_usd=pl.lit(None, pl.Float64),
    )


def reported(*rows, weights=None, market_returns=None):
    """The nowcast's inputs for some fund-years. Each plan is all in US stocks unless told."""
    years = fund_years(*rows)
    keys = years.select("fund_id", "fiscal_year")
    held = [key | {"us_equity": 1.0} for key in keys.to_dicts()] if weights is None else weights
    return {
        "funds": world.table(
            {"fund_id": "a"} | world.FUND, keys[["fund_id"]].unique().to_dicts()
        ).with_columns(system_id=pl.lit(None, pl.String), in_totals=True),
        "fund_years": years,
        "risk_weights": world.weights(*held),
        "market_returns": market() if market_returns is None else market_returns,
        "yield_curves": world.curve(days=world.DAYS[-1500:]),
        "category_loadings": world.own_loadings(),
        "rediscounted_liabilities": keys.with_columns(
            curve=pl.lit("treasury"), duration=11.0, convexity=200.0, is_imputed=False
        ),
        "nowcast_scores": SCORES.to_frame(),
        **{name: world.table(columns, []) for name, columns in OPTIONAL.items()},
    }


@cache
def panel():
    """Sixty plans over 2009-16. Each holds more stock than it says, and has noise of its own."""
    rng, rows, weights = np.random.default_rng(5), [], []
    daily = random_market().partition_by("series", as_dict=True)

    def earned(name, year):
        is_in_year = world.between(f"{year - 1}-06-30", f"{year}-06-30")
        return np.prod(1 + daily[name,]["total_return"].to_numpy()[is_in_year]) - 1

    years = {y: (earned("us_equity", y), earned("us_bonds", y)) for y in range(2009, 2017)}
    for plan in range(60):
        stocks, assets, liability = rng.uniform(0.3, 0.7), 80.0, 100.0
        for year, (equity, bonds) in years.items():
            total = (stocks + 0.2) * equity + (0.8 - stocks) * bonds + rng.normal(0, 0.005)
            assets = assets * (1 + total) - 2 * np.sqrt(1 + total)
            liability *= 1.04 + rng.normal(0, 0.01)
            key = {"fund_id": f"plan{plan:02}", "fiscal_year": year}
            amounts = {"market_assets_usd": assets, "actuarial_assets_usd": assets}
            rows.append(
                key | amounts | {"actuarial_liability_usd": liability, "investment_return": total}
            )
            weights.append(key | {"us_equity": stocks, "us_bonds": 1 - stocks})
    return reported(*rows, weights=weights, market_returns=random_market())
