"""Small made-up tables, shaped as the marts that the risk analyses read."""

from datetime import date
from functools import cache

import numpy as np
import polars as pl

from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.yield_curves import MATURITIES
from pyengine.risk.settings import RiskSettings

SETTINGS = RiskSettings()
DAYS = np.arange("1997-01-01", "2021-01-01", dtype="datetime64[D]")
DAYS = DAYS[np.is_busday(DAYS)]

FUND = {
    "country": "US",
    "state": "OH",
    "sponsor_type": "public",
    "peer_group": "US public",
    "in_totals": True,
    "source": "ppd",
    "is_synthetic": False,
}
YEAR = {
    "source_file": "ppd/release.csv",
    "average_active_age": 45.0,
    "average_active_tenure": 10.0,
    "foreign_equity_share": 0.2,
    "market_funded_ratio": 0.8,
    "market_assets_usd": 80.0,
    "opening_market_assets_usd": 80.0,
    "actuarial_assets_usd": 75.0,
    "actuarial_liability_usd": 100.0,
    "funded_ratio": 0.75,
    "discount_rate": 0.075,
    "blended_discount_rate": 0.075,
    "is_actuarial_stale": False,
    "is_scope_matched": False,
    "investment_return": 0.05,
    "is_return_estimated": False,
    "is_return_net": True,
    "benchmark_return": 0.04,
    "investment_expense_usd": 0.4,
    "payroll_usd": 20.0,
    "active_count": 6.0,
    "retiree_count": 4.0,
    "active_share": 0.6,
    "contributions_usd": 4.0,
    "employer_contributions_usd": 3.0,
    "employee_contributions_usd": 1.0,
    "benefits_usd": 5.5,
    "deductions_usd": 6.0,
    "normal_cost_rate": 0.15,
    "employee_normal_cost_rate": 0.06,
    "employer_normal_cost_rate": 0.1,
}


def table(defaults, rows):
    """A frame of `rows`, each completed from `defaults`, which also give the column types."""
    schema = pl.DataFrame([defaults]).schema
    return pl.DataFrame([defaults | row for row in rows], schema=schema)


KEY = {"fund_id": "a", "fiscal_year": 2015}


def funds(*rows):
    return table({"fund_id": "a"} | FUND, rows or [{}])


def fund_years(*rows):
    """Fiscal years end in June unless a row says otherwise."""
    dated = [{"fiscal_year_end": date((KEY | row)["fiscal_year"], 6, 30)} | row for row in rows]
    return table(KEY | {"fiscal_year_end": date(2015, 6, 30)} | YEAR, dated)


def weights(*rows):
    """Long weights, from rows such as {"fiscal_year": 2014, "us_equity": 1.0}."""
    shape = KEY | {"basis": "actual", "is_split_assumed": False}
    return table(
        shape | {"asset_class": "cash", "weight": 1.0},
        [
            {key: row[key] for key in shape if key in row} | {"asset_class": name, "weight": weight}
            for row in rows
            for name, weight in row.items()
            if name not in shape
        ],
    )


def sensitivities(*rows):
    """By default liabilities of 112, 100 and 90 at 6.5%, 7.5% and 8.5%."""
    liabilities = {
        "liability_usd": 100.0,
        "liability_rate_down_usd": 112.0,
        "liability_rate_up_usd": 90.0,
    }
    return table(KEY | {"discount_rate": 0.075} | liabilities, rows)


def market(**series):
    """Daily returns on DAYS for each named series."""
    return pl.concat(
        pl.DataFrame({"period_end": DAYS, "total_return": np.broadcast_to(returns, DAYS.shape)})
        .with_columns(frequency=pl.lit("daily"), series=pl.lit(name))
        for name, returns in series.items()
    )  # fmt: skip


@cache
def random_returns():
    rng = np.random.default_rng(1)
    names = [*PRICED_CLASSES, "treasury_20y"]
    return {name: rng.normal(0.0003, 0.01, len(DAYS)) for name in names} | {
        "cash": np.full(len(DAYS), 0.0001)
    }


def curve(name="nominal", *, level=0.025, slope=0.0, days=DAYS):
    """Yields of `level` (one number, or one a day) plus `slope` a year of maturity."""
    yields = (np.broadcast_to(level, days.shape)[:, None] + slope * MATURITIES).ravel()
    return pl.DataFrame(
        {
            "curve": name,
            "date": np.repeat(days, len(MATURITIES)),
            "maturity_years": np.tile(MATURITIES, len(days)),
            "zero_yield": yields,
            "par_yield": yields,
        }
    )


def own_loadings(*, residual_volatility=0.0):
    """Every class follows its own series."""
    return pl.DataFrame({"asset_class": PRICED_CLASSES, "series": PRICED_CLASSES}).with_columns(
        loading=1.0, risk_loading=1.0, residual_volatility=residual_volatility
    )


def between(start, end):
    """Which of DAYS fall after `start` and on or before `end`."""
    return (np.datetime64(start) < DAYS) & (np.datetime64(end) >= DAYS)


def reasons(tables, measure):
    return (
        tables["omissions"]
        .filter(measure=measure)
        .sort("fund_id", "fiscal_year")["reason"]
        .to_list()
    )


def gamma_factor(rate, new_rate):
    """A liability of duration 11 and convexity 200 at `new_rate`, by the gamma's closed form.

    The curve is endless and continuous, so it agrees with yearly payments to a thousandth.
    """
    mean = 11 * (1 + rate)
    scale = (200 * (1 + rate) ** 2 - mean - mean**2) / mean
    return (1 + scale * np.log((1 + new_rate) / (1 + rate))) ** (-mean / scale)
