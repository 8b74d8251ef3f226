"""Fiscal years: which end together, and the values with which each began."""

import polars as pl

from pyengine.analysis import FUND_YEAR

# Returns to June and to December measure different markets. 1 July belongs with June.
CLOSING_MONTH = pl.col("fiscal_year_end").dt.offset_by("-7d").dt.month()


def with_previous_year(rows: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """Add `previous_<column>`: the same fund's value a fiscal year before, null across a gap."""
    previous = rows.select(
        "fund_id", pl.col("fiscal_year") + 1, pl.col(columns).name.prefix("previous_")
    )
    return rows.join(previous, on=FUND_YEAR, how="left", maintain_order="left")
