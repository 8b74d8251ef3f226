"""National and state totals, each with the share of its area's plans that it covers."""

from collections.abc import Sequence

import polars as pl

NATIONAL = "national"
AREA = ["peer_group", "area"]
# A total that covers less than this of its area's liabilities does not speak for the area.
FULL_COVERAGE = 0.9


def area_members(funds: pl.DataFrame, fund_years: pl.DataFrame) -> pl.DataFrame:
    """Each plan in totals that has reported a liability, once for its nation and for its state.

    `share` is the plan's part of the area's liabilities, each as last reported.
    """
    sizes = (
        fund_years.filter(pl.col("actuarial_liability_usd") > 0)
        .group_by("fund_id")
        .agg(size=pl.col("actuarial_liability_usd").sort_by("fiscal_year").last().round())
        .join(funds.filter("in_totals"), on="fund_id")
    )
    members = pl.concat(
        sizes.select("fund_id", "peer_group", "size", area=area)
        for area in (pl.lit(NATIONAL), pl.col("state"))
    ).drop_nulls("area")
    return members.select("fund_id", *AREA, share=pl.col("size") / pl.col("size").sum().over(AREA))


def area_totals(
    rows: pl.DataFrame, members: pl.DataFrame, *aggregates: pl.Expr, by: Sequence[str] = ()
) -> pl.DataFrame:
    """Aggregate rows, one a plan within each `by`, over every area of `members`."""
    return (
        rows.drop("peer_group", strict=False)
        .join(members, on="fund_id")
        .sort("fund_id")
        .group_by(*AREA, *by)
        .agg(*aggregates, fund_count=pl.len(), coverage=pl.col("share").sum().round(9))
        .with_columns(is_partial=pl.col("coverage") < FULL_COVERAGE)
        .sort(*AREA, *by)
    )


def scaled_sum(name: str, *, by: str) -> pl.Expr:
    """An amount's total. Plans that lack it are taken to be like the rest, for their size."""
    is_known = pl.col(name).is_not_null()
    return pl.when(is_known.any()).then(pl.col(name).sum() / known_share(name, by=by)).alias(name)


def known_share(name: str, *, by: str) -> pl.Expr:
    """The share of `by` that belongs to the plans that have the amount."""
    return (pl.col(by) * pl.col(name).is_not_null()).sum() / pl.col(by).sum()
