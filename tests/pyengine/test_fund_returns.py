from datetime import date

import numpy as np
import polars as pl
from pytest import approx

from pyengine.fund_returns import fund_returns

DAYS = np.arange("2018-01-01", "2020-07-01", dtype="datetime64[D]")


def test_a_missing_return_is_estimated_over_the_funds_own_year():
    # Stocks gain 10% on one day of September 2019, and are otherwise flat.
    market = pl.DataFrame(
        {"period_end": DAYS, "total_return": 0.1 * (np.datetime64("2019-09-02") == DAYS)}
    ).with_columns(frequency=pl.lit("daily"), series=pl.lit("us_equity"))
    ends = {"june": date(2019, 6, 30), "december": date(2019, 12, 31), "late": date(2020, 12, 31)}
    years = pl.DataFrame(
        {
            "fund_id": [*ends, "reported"],
            "fiscal_year": 2019,
            "fiscal_year_end": [*ends.values(), date(2019, 12, 31)],
            "investment_return": [None, None, None, 0.2],
            "is_return_estimated": False,
        }
    )
    weights = years.select(
        "fund_id",
        "fiscal_year",
        basis=pl.lit("actual"),
        asset_class=pl.lit("us_equity"),
        weight=1.0,
        is_split_assumed=False,
    )
    returns = fund_returns(
        fund_years=years,
        funds=years.select("fund_id", peer_group=pl.lit("US public")),
        risk_weights=weights,
        market_returns=market,
    )["fund_returns"]
    assert returns.select("fund_id", "investment_return", "is_estimated").rows() == [
        ("december", approx(0.1), True),
        ("june", 0, True),
        ("reported", 0.2, False),
    ]
