"""What every analysis shares.

An analysis is a pure function whose keyword arguments name the tables that it reads (plus
`settings`), and which returns the tables that it makes, by name.
"""

from collections.abc import Callable

import numpy as np
import polars as pl
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict

Floats = NDArray[np.float64]
Tables = dict[str, pl.DataFrame]
Analysis = Callable[..., Tables]

FUND_YEAR = ["fund_id", "fiscal_year"]


class Section(BaseModel):
    """A table of `pensions.toml`. Every field has a default and a description."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


def first_reason(*checks: tuple[pl.Expr, str]) -> pl.Expr:
    """The reason of the first check that holds, or null when the row has all that it needs."""
    return pl.coalesce(pl.when(holds).then(pl.lit(reason)) for holds, reason in checks).alias(
        "reason"
    )


def omissions(rows: pl.DataFrame, measure: str) -> pl.DataFrame:
    """Rows for `audit.omissions`: the fund-years in `rows` that have a `reason` for no figure."""
    return rows.filter(pl.col("reason").is_not_null()).select(
        "fund_id",
        pl.col("fiscal_year").cast(pl.Int32),
        measure=pl.lit(measure),
        reason=pl.col("reason"),
    )
