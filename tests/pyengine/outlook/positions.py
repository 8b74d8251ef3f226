"""Made-up plans as the stress tests and the simulation read them."""

import inspect
from datetime import date

import numpy as np
import polars as pl

from pyengine.asset_classes import PRICED_CLASSES
from pyengine.outlook.fed_scenarios import fed_shocks
from pyengine.outlook.positions import PositionSettings
from pyengine.outlook.reports import FLAGS, WEIGHT_COLUMNS
from tests.pyengine.risk import world
from warehouse.readers.raw_tables import SCHEMAS

TODAY = date(2020, 12, 31)  # the last of world.DAYS
REPORT = {
    "fund_id": "a",
    "fiscal_year": 2019,
    "is_actuarial_stale": False,
    "actuarial_liability_usd": 100e9,
    "actuarial_assets_usd": 80e9,
    "payroll_usd": 16e9,
    "employer_contributions_usd": 3e9,
    "regular_employer_contributions_usd": 3e9,
    "employee_contributions_usd": 0.8e9,
    "required_contribution_usd": 4e9,
    "normal_cost_rate": 0.13,
    "amortization_method": "fixed",
    "is_level_percent": False,
    "amortization_years": 24.4,
    "asset_smoothing_years": 4.0,
    "is_valued_at_market": False,
    "is_closed": False,
    "active_count": 100,
    "active_share": 0.6,
    "average_active_age": 53.0,
}
NOWCAST = {
    "fund_id": "a",
    "peer_group": "US public",
    "fiscal_year": 2019,
    "as_of": TODAY,
    "market_assets_usd": 80e9,
    "actuarial_liability_usd": 100e9,
    "discount_rate": 0.07,
    "implied_discount_rate": 0.07,
    "market_rate": 0.03,
    "duration": 11.0,
    "convexity": 200.0,
    "payroll_usd": 20e9,
    "normal_cost_usd": 2.6e9,
    "benefits_usd": 6e9,
    "employee_contributions_usd": 1e9,
    **dict.fromkeys(FLAGS, False),
    **dict.fromkeys(WEIGHT_COLUMNS, 0.0),
    "us_equity_weight": 0.6,
    "us_bonds_weight": 0.4,
}
POSITION = NOWCAST | {
    "active_share": 0.6,
    "deferred_gains_usd": 0.0,
    "employer_cost_usd": 3e9,
    "is_closed": False,
    "payroll_trend": 0.0,
    "working_years": 10.0,
    "amortization": "open",
    "payments": "level_percent",
    "amortization_years": 25,
    "smoothing_years": 1,
    "share_paid": 1.0,
    "pays_above_bill": False,
    "scheduled_payment_usd": 0.0,
    "scheduled_years": 0,
    "bill_share": 1.0,
    "reported_employer_cost_usd": 2.7e9,
    "reported_payroll_usd": 18e9,
    "reported_employer_rate": 0.15,
}


def run(analysis, tables, **settings):
    """Call an analysis with those of `tables` that it names."""
    given = {
        "settings": PositionSettings(**settings),
        "parallel_map": lambda function, items: [function(item) for item in items],
    } | tables
    return analysis(**{name: given[name] for name in inspect.signature(analysis).parameters})


def market(**series):
    """Daily returns of every class; zero unless given."""
    return world.market(**dict.fromkeys(PRICED_CLASSES, 0.0) | series)


def covariances(**volatilities):
    """Of series that do not move together. US shares have a volatility of 16% unless told."""
    names = (*PRICED_CLASSES, "wage_growth", "nominal_bond_15y", "real_bond_15y")
    known = dict.fromkeys(names, 0.0) | {"us_equity": 0.16} | volatilities
    pairs = [(a, b, known[a] ** 2 * (a == b), "market") for a in names for b in names]
    return pl.DataFrame(pairs, ["series_a", "series_b", "covariance", "source"], orient="row")


def positions(*rows):
    """The inputs of the stress tests and the simulation, for plans that differ from POSITION."""
    plans = world.table(POSITION, rows).with_columns(
        funded_ratio=pl.col("market_assets_usd") / pl.col("actuarial_liability_usd")
    )
    return {
        "plan_positions": plans,
        "funds": plans.select("fund_id", "peer_group", state=pl.lit("OH"), in_totals=True),
        "fund_years": plans.select("fund_id", "fiscal_year", "actuarial_liability_usd"),
        "market_returns": market(),
        "yield_curves": world.curve(),
        "covariances": covariances(),
        "return_moments": pl.DataFrame({"series": PRICED_CLASSES, "mean": 0.0, "source": "market"}),
        **fed_shocks(fed_quarters=pl.DataFrame(schema=SCHEMAS["fed_quarters"])),
    }


def varied_positions(count):
    """Plans of all sizes, under all kinds of terms."""
    rng = np.random.default_rng(2)
    return positions(
        *(
            {
                "fund_id": f"plan{i:02}",
                "market_assets_usd": rng.uniform(1e5, 1e11),
                "amortization": str(rng.choice(["open", "closed"])),
                "amortization_years": int(rng.integers(5, 30)),
                "smoothing_years": int(rng.choice([1, 3, 5])),
                "share_paid": float(rng.choice([0.7, 1.0])),
                "is_closed": i % 5 == 4,
            }
            for i in range(count)
        )
    )
