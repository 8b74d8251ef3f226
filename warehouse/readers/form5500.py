"""Form 5500: US corporate defined-benefit plans, with Schedule SB's rate and liability.

A plan year is filed under the year in which it begins, as the Department does. Its valuation is
of its first day, and its market assets are of its last.
"""

from dataclasses import replace

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.dates import read_dates
from warehouse.readers.form5500_schedules import HEADINGS, WEIGHTS, departments_table
from warehouse.readers.header import Layout, spellings, squash
from warehouse.readers.numbers import read_numbers, read_whole_numbers
from warehouse.readers.raw_tables import to_long
from warehouse.readers.table import Table
from warehouse.readers.tabulating import read_table
from warehouse.readers.words import STATES, read_codes, read_text

FIRST_YEAR = 2009  # when electronic filing began
_SHORTEST_YEAR_DAYS = 357  # a year of 52 weeks, with room to spare
_EIN, _PLAN, _START = "SPONS_DFE_EIN", "SPONS_DFE_PN", "FORM_PLAN_YEAR_BEGIN_DATE"
_AMOUNTS = {
    "NET_ASSETS_BOY_AMT": "opening_market_assets_usd",
    "NET_ASSETS_EOY_AMT": "market_assets_usd",
    "TOT_DISTRIB_BNFT_AMT": "benefits_usd",
    "SB_ACTRL_VALUE_AST_AMT": "actuarial_assets_usd",
    "SB_TOT_FNDNG_TGT_AMT": "actuarial_liability_usd",
}
# The names of a widely copied file, whose maker joined the schedules.
_ALIASES = {
    "EIN": _EIN,
    "PLAN_NUMBER": _PLAN,
    "TOTAL_LIABILITY": "SB_TOT_FNDNG_TGT_AMT",
    "SCH_H_NET_ASSETS_BOY": "NET_ASSETS_BOY_AMT",
    "SCH_H_NET_ASSETS_EOY": "NET_ASSETS_EOY_AMT",
    "SCH_H_TOTAL_CONTRIBUTIONS": "TOT_CONTRIB_AMT",
    "SCH_H_TOTAL_DISTRIBUTIONS": "TOT_DISTRIB_BNFT_AMT",
}
_LAYOUT = Layout(
    spellings(HEADINGS, **{squash(alias): name for alias, name in _ALIASES.items()}),
    keys=((_EIN, _PLAN, _START),),
    is_published=True,
)
_KEY = ["fund_id", "fiscal_year"]


def read_form5500(contents: Contents) -> list[pl.DataFrame]:
    """A table of joined schedules, or the Department's own files side by side."""
    is_departments = contents.source.stem.upper().startswith(("F_5500", "F_SCH_"))
    table = departments_table(contents) if is_departments else read_table(contents, _LAYOUT)
    if table is None:
        return []
    table = _whole_years(replace(table, is_lenient=True))
    ein = read_whole_numbers(table, _EIN, within=(1, 999_999_999), what="an employer's number")
    plan = read_whole_numbers(table, _PLAN, within=(1, 999), what="a plan's number")
    plan, start = plan.cast(pl.String).str.zfill(3), _dates(table, _START)
    frame = pl.DataFrame(
        {
            "line": table.lines,
            "fund_id": ein.cast(pl.String).str.zfill(9) + "-" + plan,
            "fiscal_year": start.dt.year(),
            "valuation_date": start,
            **_descriptions(table, plan),
            **_figures(table),
        }
    ).with_columns(country=pl.lit("US"), sponsor_type=pl.lit("private"))

    is_known = frame["fund_id"].is_not_null()
    table.note(_EIN, ~is_known, "no_plan", "A row with no plan is not loaded")
    is_last = frame.select(pl.struct(_KEY).is_last_distinct()).to_series()
    table.note(_EIN, is_known & ~is_last, "unused_row", "A later filing for this year is used")
    return to_long(frame.filter(is_known & is_last), key=_KEY, name="column_name")


def _dates(table: Table, column: str) -> pl.Series:
    return read_dates(table, column, usual_order="month_first")


def _whole_years(table: Table) -> Table:
    start = _dates(table, _START)
    is_whole = (start.dt.year() >= FIRST_YEAR).fill_null(False)
    if "FORM_TAX_PRD" in table:
        days = (_dates(table, "FORM_TAX_PRD") - start).dt.total_days()
        is_whole &= days.is_between(_SHORTEST_YEAR_DAYS, 372).fill_null(True)
    detail = f"Only whole plan years from {FIRST_YEAR} are loaded"
    table.note(_START, ~is_whole, "unused_row", detail)
    return table.filter(is_whole)


def _descriptions(table: Table, plan: pl.Series) -> dict[str, pl.Series]:
    columns = {}
    if "SPONSOR_DFE_NAME" in table:
        columns["fund_name"] = read_text(table, "SPONSOR_DFE_NAME") + ", plan " + plan
    if "SPONS_DFE_MAIL_US_STATE" in table:
        columns["state"] = read_codes(table, "SPONS_DFE_MAIL_US_STATE", STATES)
    if "FORM_TAX_PRD" in table:
        columns["fiscal_year_end"] = _dates(table, "FORM_TAX_PRD")
    return columns


def _figures(table: Table) -> dict[str, pl.Series]:
    """Filers write zero for an amount or a rate that does not apply. Contributions can be zero."""
    given = {name: read_numbers(table, name) for name in _AMOUNTS if name in table}
    if (rate := "SB_EFF_INT_RATE_PRCNT") in table:
        given[rate] = read_numbers(table, rate, power=-2)
    names = _AMOUNTS | {rate: "discount_rate"}
    columns = {names[name]: values.replace(0, None) for name, values in given.items()}

    sums = {
        "contributions_usd": ["TOT_CONTRIB_AMT"],
        "active_count": ["TOT_ACTIVE_PARTCP_CNT"],
        "retiree_count": ["RTD_SEP_PARTCP_RCVG_CNT", "BENEF_RCVG_BNFT_CNT"],
    }
    for heading, asset_class in WEIGHTS.items():
        sums.setdefault(f"actual_{asset_class}", []).append(heading)
    for column, headings in sums.items():
        power = -2 if column.startswith("actual_") else 0
        if parts := {h: read_numbers(table, h, power=power) for h in headings if h in table}:
            total = pl.when(pl.any_horizontal(pl.all().is_not_null())).then(pl.sum_horizontal("*"))
            columns[column] = pl.DataFrame(parts).select(total).to_series()
    return columns
