"""The Federal Reserve's supervisory scenarios, as shocks to a pension portfolio."""

import re

import numpy as np
import polars as pl

from pyengine.analysis import Tables, writes
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.covariance import Covariance
from pyengine.outlook.market_paths import true_risk
from pyengine.outlook.settings import Scenario

# The Fed's tables give nothing for these, so each follows US shares by its beta.
FOLLOWERS = ("risky_bonds", "hedge_funds", "commodities", "other_alternatives", "other")
_SHOCKS = {
    "scenario": pl.String,
    "equity_return": pl.Float64,
    "property_return": pl.Float64,
    "rate_change": pl.Float64,
}


@writes("fed_shocks", reads_raw=True)
def fed_shocks(*, fed_quarters: pl.DataFrame) -> Tables:
    """Each scenario from the quarter before it to its worst; null where that quarter is not loaded.

    Yields are read where shares are lowest. Property is read at its own low, which comes later
    only because it is appraised.
    """
    history, shocks = fed_quarters.filter("is_history").sort("file").drop_nulls(), {}
    paths = fed_quarters.filter(~pl.col("is_history")).sort("file", "date")
    for path in paths.partition_by("file", "scenario"):
        first, trough = path["date"][0], path.sort("stock_index", "date").row(0, named=True)
        words = re.findall(r"[^\W_]+", trough["scenario"].lower().replace("supervisory", ""))
        name = "_".join(["fed", str(first.year), *words])
        shocks[name] = {"scenario": name}
        before = history.filter((first - pl.col("date")).dt.total_days().is_between(80, 100))
        for start in before.tail(1).iter_rows(named=True):
            shocks[name] |= {
                "equity_return": trough["stock_index"] / start["stock_index"] - 1,
                "property_return": path["property_index"].min() / start["property_index"] - 1,
                "rate_change": trough["treasury_yield"] - start["treasury_yield"],
            }
    return {"fed_shocks": pl.DataFrame(list(shocks.values()), schema=_SHOCKS)}


def fed_scenarios(shocks: pl.DataFrame, covariances: pl.DataFrame) -> tuple[Scenario, ...]:
    """The scenario of each shock that is known."""
    matrix = true_risk(Covariance.from_table(covariances).select(PRICED_CLASSES).matrix)
    with_shares = dict(zip(PRICED_CLASSES, matrix[PRICED_CLASSES.index("us_equity")], strict=True))
    betas = {name: with_shares[name] / (with_shares["us_equity"] or np.inf) for name in FOLLOWERS}
    return tuple(
        Scenario.model_construct(  # the limits on a user's figures are there to catch slips
            name=name,
            equity_return=equity,
            rate_change=rate_change,
            returns={name: (1 + equity) ** beta - 1 for name, beta in betas.items()}
            | {"real_estate": property_return},
        )
        for name, equity, property_return, rate_change in shocks.drop_nulls().iter_rows()
    )
