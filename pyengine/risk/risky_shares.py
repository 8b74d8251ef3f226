"""The share of a portfolio in risky assets (Andonov, Bauer and Cremers)."""

import polars as pl

from pyengine.analysis import FUND_YEAR, Tables, omissions, writes

EQUITY = ("equity", "us_equity", "non_us_equity")
FIXED_INCOME = ("fixed_income", "us_bonds", "non_us_bonds", "risky_bonds", "tips")
ALTERNATIVES = ("real_estate", "private_equity", "hedge_funds", "commodities", "other_alternatives")


@writes("risky_shares", "omissions")
def risky_shares(
    *, funds: pl.DataFrame, fund_years: pl.DataFrame, allocations: pl.DataFrame
) -> Tables:
    """Equity, alternatives and risky bonds, from actual and from target weights."""
    equity, alternatives, bonds = map(
        pl.col, ("equity_share", "alternatives_share", "risky_bond_share")
    )
    shares = (
        allocations.sort("asset_class")  # sums then round alike, whatever the order of the rows
        .group_by(*FUND_YEAR, "basis")
        .agg(
            equity_share=_weight_in(*EQUITY),
            alternatives_share=_weight_in(*ALTERNATIVES),
            risky_bond_share=_weight_in("risky_bonds"),
            other_share=_weight_in("other"),
        )
        .join(funds.select("fund_id", "source"), on="fund_id", how="left")
        .with_columns(
            risky_share=equity + alternatives + bonds,
            risky_share_without_bonds=equity + alternatives,
            # A source that never shows risky bonds does not tell them from other bonds.
            risky_bond_share=pl.when((bonds != 0).any().over("source")).then(bonds),
        )
        .drop("source")
    )
    without_weights = fund_years.join(shares, on=FUND_YEAR, how="anti").with_columns(
        reason=pl.lit("no asset allocation")
    )
    return {"risky_shares": shares, "omissions": omissions(without_weights, "risky_share")}


def _weight_in(*classes: str) -> pl.Expr:
    return (pl.col("weight") * pl.col("asset_class").is_in(classes)).sum()
