"""What a rolled-forward liability is worth at market rates."""

import polars as pl

from pyengine.analysis import Floats
from pyengine.risk.payment_profile import revalue


def at_announced_rate(plans: pl.DataFrame) -> pl.DataFrame:
    """Move `discount_rate` to one announced since the valuation, on the same payments."""
    moved = revalue(
        duration=plans["duration"].to_numpy(),
        convexity=plans["convexity"].to_numpy(),
        rate=plans["discount_rate"].to_numpy(),
        new_rate=plans["announced_rate"].to_numpy(),
    )
    is_new = pl.when(pl.col("announced_rate") != pl.col("discount_rate"))
    return plans.with_columns(
        discount_rate="announced_rate",
        duration=is_new.then(pl.Series(moved.duration, nan_to_null=True)).otherwise("duration"),
        convexity=is_new.then(pl.Series(moved.convexity, nan_to_null=True)).otherwise("convexity"),
    )


def market_liability(plans: pl.DataFrame) -> Floats:
    """The actuarial liability at `market_rate`. NaN for a plan that has no duration or rate.

    Part of the liability's drift stands for cuts in the discount rate, which add nothing to its
    market value. Starting from the rate that those cuts imply takes them out again.
    """
    at_market, at_implied = revalue(
        duration=plans["duration"].to_numpy(),
        convexity=plans["convexity"].to_numpy(),
        rate=plans["discount_rate"].to_numpy(),
        new_rate=plans.select("market_rate", "implied_discount_rate").to_numpy().T,
    ).factor
    return plans["actuarial_liability_usd"].to_numpy() * at_market / at_implied
