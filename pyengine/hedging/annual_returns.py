"""Market series compounded over calendar years."""

from collections.abc import Sequence

import polars as pl

_PERIODS_A_YEAR = {"monthly": 12, "quarterly": 4, "annual": 1}


def annual_returns(market_returns: pl.DataFrame, *, series: Sequence[str]) -> pl.DataFrame:
    """A `year` column and one for each series, in order, for the whole years that all cover.

    Bridged returns are left out, being estimates made from the other series. Inflation is kept:
    it is bridged only across a missing month, which leaves the year's total exact.
    """
    periods_a_year = pl.col("frequency").replace_strict(_PERIODS_A_YEAR, default=None)
    years = (
        market_returns.filter(
            pl.col("series").is_in(series),
            pl.col("frequency").is_in(list(_PERIODS_A_YEAR)),
            ~pl.col("is_bridged") | (pl.col("series") == "inflation"),
        )
        .sort("period_end")
        .group_by("series", "frequency", year=pl.col("period_end").dt.year())
        .agg(total_return=(1 + pl.col("total_return")).product() - 1, periods=pl.len())
        .filter(pl.col("periods") == periods_a_year)
        .sort("periods")
    )
    columns = {name: pl.col("total_return").filter(series=name).last() for name in series}
    return years.group_by("year").agg(**columns).drop_nulls().sort("year")
