"""What every analysis shares.

An analysis is a pure function whose keyword arguments name the tables that it reads (plus
`settings`), and whose `@writes` names the tables that it returns. Nothing else lists it: the
night's order, dbt's selections and the lineage all follow from these two.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import polars as pl
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict

Floats = NDArray[np.float64]
Tables = dict[str, pl.DataFrame]
Function = TypeVar("Function", bound=Callable[..., Tables])

FUND_YEAR = ["fund_id", "fiscal_year"]


@dataclass(frozen=True)
class Analysis:
    function: Callable[..., Tables]
    reads: dict[str, str]  # each argument, and the table that it takes
    writes: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def area(self) -> str:
        """Its package or module in pyengine."""
        return self.function.__module__.split(".")[1].replace("_", " ")


def writes(*tables: str, reads_raw: bool = False) -> Callable[[Function], Function]:
    """Declare an analysis. A table that several write, such as `omissions`, gets the rows of all.

    With `reads_raw`, its arguments name the tables of the readers, before any cleaning.
    """

    def declare(function: Function) -> Function:
        arguments = inspect.signature(function).parameters
        reads = {name: f"raw.{name}" if reads_raw else name for name in arguments}
        vars(function)["analysis"] = Analysis(function, reads, tables)
        return function

    return declare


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
