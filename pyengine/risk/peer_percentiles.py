"""Where each fund stands among its peers."""

import polars as pl

from pyengine.analysis import FUND_YEAR, Tables, writes
from pyengine.risk.fiscal_years import CLOSING_MONTH
from pyengine.risk.settings import RiskSettings

MARKET_DRIVEN = ("investment_return", "value_at_risk")


@writes("peer_percentiles")
def peer_percentiles(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    rediscounted_liabilities: pl.DataFrame,
    value_at_risk: pl.DataFrame,
    tracking_error: pl.DataFrame,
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
        tracking_error.filter(benchmark="real_adjusted").select(*FUND_YEAR, "tracking_error"),
        risky_shares.filter(basis="actual").select(*FUND_YEAR, "risky_share"),
        performance.filter(asset_class="total").select(*FUND_YEAR, "cost"),
        funding_measures.drop("tread_water_usd"),  # dollars would only rank funds by size
    )
    values = pl.concat(
        source.unpivot(index=FUND_YEAR, variable_name="measure").drop_nulls() for source in sources
    )
    values = (
        values.join(funds.select("fund_id", "peer_group"), on="fund_id")
        .join(fund_years.select(*FUND_YEAR, month=CLOSING_MONTH), on=FUND_YEAR)
        .with_columns(month=pl.when(pl.col("measure").is_in(MARKET_DRIVEN)).then("month"))
    )
    ranked = rank_among_peers(
        values,
        peers=["peer_group", "fiscal_year", "measure", "month"],
        minimum=settings.peers.minimum_count,
    )
    return {"peer_percentiles": ranked.drop("month")}


def rank_among_peers(values: pl.DataFrame, *, peers: list[str], minimum: int) -> pl.DataFrame:
    """Add the share of the other funds whose `value` is lower, counting ties as half."""
    value = pl.col("value").round(12)  # plans that share a portfolio must tie
    return (
        values.with_columns(peer_count=pl.len().over(peers))
        .filter(pl.col("peer_count") >= minimum)
        .with_columns(
            percentile=(value.rank().over(peers) - 1) / (pl.col("peer_count") - 1),
            peer_median=pl.col("value").median().over(peers),
        )
    )
