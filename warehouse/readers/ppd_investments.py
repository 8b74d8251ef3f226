"""The Public Plans Data's detailed investments, for the foreign share of each plan's equity."""

import re
from dataclasses import replace

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.fields import read_ppd_ids
from warehouse.readers.header import Layout, spellings
from warehouse.readers.numbers import read_numbers
from warehouse.readers.raw_tables import to_long
from warehouse.readers.table import Table
from warehouse.readers.tabulating import read_table
from warehouse.readers.years import read_years

_FIRST_YEAR = 2001
_LEAST_SPLIT = 0.8  # of a plan's equity; the rest is global, or of no stated region
_EQUITY = re.compile(r"EQ\w+_Actl", re.IGNORECASE)
_LAYOUT = Layout(
    spellings(("ppd_id", "fy"), fiscalyear="fy"),
    keys=(("ppd_id", "fy"),),
    name_other=lambda heading: heading.lower() if _EQUITY.fullmatch(heading) else None,
    is_published=True,
)
_KEY = ["fund_id", "fiscal_year"]


def read_ppd_investments(contents: Contents) -> list[pl.DataFrame]:
    table = replace(read_table(contents, _LAYOUT), is_lenient=True)
    domestic, abroad = _held(table, "eqdomestic"), _held(table, "eqintl")
    if domestic is None or abroad is None:
        raise contents.source.error(
            "it has no columns such as EQDomesticLarge_Actl and EQIntlDev_Actl.",
            "Save PensionInvestmentPerformanceDetailed.xlsx here, and a release in ppd/.",
        )
    split = domestic + abroad
    wholes = [split, _held(table, "eqtotal"), _sum(table, _parts(table))]
    whole = pl.select(pl.max_horizontal(each for each in wholes if each is not None)).to_series()
    is_split = (domestic > 0) & (abroad > 0) & (split >= _LEAST_SPLIT * whole)
    detail = f"No foreign share, since under {_LEAST_SPLIT:.0%} of equity is split by region"
    table.note("ppd_id", ~is_split & (whole > 0), "unused_row", detail)

    frame = pl.DataFrame(
        {
            "line": table.lines,
            "fund_id": "ppd:" + read_ppd_ids(table, "ppd_id").cast(pl.String),
            "fiscal_year": read_years(table, "fy"),
            "foreign_equity_share": abroad / split,
        }
    ).filter(is_split, pl.col("fund_id").is_not_null(), pl.col("fiscal_year") >= _FIRST_YEAR)
    is_disputed = pl.col("foreign_equity_share").n_unique().over(_KEY) > 1
    for line in frame.filter(is_disputed)["line"]:
        detail = "Another row of this plan and year disagrees, so both are left out."
        contents.source.note("conflicting_rows", detail, line=line)
    agreed = frame.remove(is_disputed).unique(_KEY, keep="first", maintain_order=True)
    return to_long(agreed, key=_KEY, name="column_name")


def _parts(table: Table, prefix: str = "eq") -> list[str]:
    return [name for name in table.cells if name.startswith(prefix) and "total" not in name]


def _held(table: Table, prefix: str) -> pl.Series | None:
    """The sum of a region's columns. A total of them, if there is one, is not added again."""
    totals = [name for name in table.cells if name.startswith(prefix) and "total" in name]
    return _sum(table, totals[:1] or _parts(table, prefix))


def _sum(table: Table, names: list[str]) -> pl.Series | None:
    columns = {name: read_numbers(table, name) for name in names}
    return pl.DataFrame(columns).sum_horizontal().fill_null(0) if columns else None
