"""What a rolled-forward liability is worth at market rates."""

import polars as pl

from pyengine.analysis import Floats
from pyengine.risk.rediscounting import rediscount


def market_liability(plans: pl.DataFrame) -> Floats:
    """The actuarial liability at `market_rate`. NaN for a plan that has no duration or rate.

    Part of the liability's drift stands for cuts in the discount rate, which add nothing to its
    market value. Starting from the rate that those cuts imply takes them out again.
    """
    return rediscount(
        plans["actuarial_liability_usd"].to_numpy(),
        duration=plans["duration"].to_numpy(),
        convexity=plans["convexity"].to_numpy(),
        rate_change=(plans["market_rate"] - plans["implied_discount_rate"]).to_numpy(),
    )
