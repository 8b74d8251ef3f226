"""Values at the start of a fiscal year."""

import polars as pl

from pyengine.analysis import FUND_YEAR


def with_previous_year(rows: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """Add `previous_<column>`: the same fund's value a fiscal year before, null across a gap."""
    previous = rows.select(
        "fund_id", pl.col("fiscal_year") + 1, pl.col(columns).name.prefix("previous_")
    )
    return rows.join(previous, on=FUND_YEAR, how="left", maintain_order="left")
