"""Where each fund stands among its peers."""

import polars as pl

from pyengine.analysis import FUND_YEAR, Tables
from pyengine.risk.settings import RiskSettings


def peer_percentiles(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    rediscounted_liabilities: pl.DataFrame,
    value_at_risk: pl.DataFrame,
    risky_shares: pl.DataFrame,
    performance: pl.DataFrame,
    funding_measures: pl.DataFrame,
    settings: RiskSettings,
) -> Tables:
    """Rank the headline measures within each peer group and fiscal year."""
    sources = (
        fund_years.select(*FUND_YEAR, "funded_ratio", "discount_rate", "investment_return"),
        rediscounted_liabilities.filter(curve="treasury").select(
            *FUND_YEAR, rediscounted_funded_ratio="funded_ratio"
        ),
        value_at_risk.filter(measure="assets").select(*FUND_YEAR, "value_at_risk"),
        risky_shares.filter(basis="actual").select(*FUND_YEAR, "risky_share"),
        performance.filter(asset_class="total").select(*FUND_YEAR, "cost"),
        funding_measures.drop("tread_water_usd"),  # dollars would only rank funds by size
    )
    values = pl.concat(
        source.unpivot(index=FUND_YEAR, variable_name="measure").drop_nulls() for source in sources
    ).join(funds.select("fund_id", "peer_group"), on="fund_id")
    return {"peer_percentiles": rank_among_peers(values, minimum=settings.peers.minimum_count)}


def rank_among_peers(values: pl.DataFrame, *, minimum: int) -> pl.DataFrame:
    """Add the share of the other funds whose `value` is lower, counting ties as half."""
    peers = ("peer_group", "fiscal_year", "measure")
    value = pl.col("value").round(12)  # plans that share a portfolio must tie
    return (
        values.with_columns(peer_count=pl.len().over(peers))
        .filter(pl.col("peer_count") >= minimum)
        .with_columns(
            percentile=(value.rank().over(peers) - 1) / (pl.col("peer_count") - 1),
            peer_median=pl.col("value").median().over(peers),
        )
    )
