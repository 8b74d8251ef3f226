"""Each fund's return for its fiscal year, reported or estimated, and against its peers'."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Tables, writes
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.compounding import compound
from pyengine.weights import weight_matrix

FEWEST_PEERS = 3


@writes("fund_returns")
def fund_returns(
    *,
    fund_years: pl.DataFrame,
    funds: pl.DataFrame,
    risk_weights: pl.DataFrame,
    market_returns: pl.DataFrame,
) -> Tables:
    """A return that a fund does not report is its weights times the classes' returns.

    Peers share the fund's group and the month in which its year ends: a year to June 2009 and a
    year to December 2009 differ by 35 points, whatever the funds did.
    """
    rows = (
        fund_years.join(funds.select("fund_id", "peer_group"), on="fund_id")
        .join(weight_matrix(risk_weights), on=FUND_YEAR, how="left")
        .sort(FUND_YEAR)
    )
    ends = rows["fiscal_year_end"]
    class_returns = compound(
        market_returns, series=PRICED_CLASSES, starts=ends.dt.offset_by("-1y"), ends=ends
    )
    weights = rows.select(PRICED_CLASSES).to_numpy()
    estimate = np.where(weights == 0, 0, weights * class_returns).sum(axis=1)
    reported, earned = pl.col("investment_return"), pl.col("earned")
    # A year that ends on 1 July belongs with those that end on 30 June.
    month = pl.col("fiscal_year_end").dt.offset_by("-7d").dt.month()
    peers = ("peer_group", "fiscal_year", month)
    returns = (
        rows.with_columns(earned=reported.fill_null(pl.Series(estimate, nan_to_null=True)))
        .drop_nulls("earned")
        .select(
            *FUND_YEAR,
            investment_return=earned,
            is_estimated=reported.is_null() | pl.col("is_return_estimated").fill_null(False),
            return_less_peers=pl.when(pl.len().over(peers) >= FEWEST_PEERS).then(
                earned - earned.mean().over(peers)
            ),
        )
    )
    return {"fund_returns": returns}
