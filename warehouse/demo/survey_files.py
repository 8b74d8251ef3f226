"""The invented funds as a subscriber's own tables hold them: Wilshire, CEM and CRR style."""

from datetime import datetime
from pathlib import Path

import numpy as np
import polars as pl
from xlsxwriter import Workbook

from warehouse.demo.history import COSTS
from warehouse.demo.planted import RESIDUAL_VOLATILITY
from warehouse.demo.policy import NOT_REPORTED
from warehouse.demo.roster import spelt

NUMBER, YEAR = pl.col("number"), pl.col("fiscal_year")
UNITS = {"millions": 1e6, "percent": 0.01}
# The workbook's heading and unit for each of our columns.
STATE_SURVEY = {
    "fund_id": ("Plan No", None),
    "fund_name": ("Retirement System", None),
    "state": ("State", None),
    "plan_type": ("Members", None),
    "fiscal_year": ("FY", None),
    "fiscal_year_end": ("Report Date", None),
    "active_count": ("Actives", None),
    "retiree_count": ("Annuitants", None),
    "market_assets_usd": ("MVA ($m)", "millions"),
    "actuarial_liability_usd": ("AAL ($m)", "millions"),
    "payroll_usd": ("Payroll ($m)", "millions"),
    "discount_rate": ("Assumed Return %", "percent"),
    "investment_return": ("1-Year Return %", "percent"),
    "actual_us_equity": ("US Eq %", "percent"),
    "actual_non_us_equity": ("Non-US Eq %", "percent"),
    "actual_us_bonds": ("US Bonds %", "percent"),
    "actual_non_us_bonds": ("Non-US Bonds %", "percent"),
    "actual_real_estate": ("Real Estate %", "percent"),
    "actual_private_equity": ("Private Eq %", "percent"),
    "actual_hedge_funds": ("Hedge Funds %", "percent"),
    "actual_other": ("Other %", "percent"),
}
NO_TWINS = "in_totals = true  # its unlinked funds are in no other source\n"
COST_SURVEY_ID = pl.format("cost:{}", NUMBER).alias("fund_id")
BOARD = (
    "board_size",
    "participant_share",
    "has_investment_council",
    "has_statutory_contributions",
    "has_inflation_protection",
)


def write_state_survey(inputs: Path, history: pl.DataFrame) -> None:
    """A workbook with its own headings and units, under a title, and the mapping that loads it."""
    rows = history.filter("in_state_survey", YEAR.is_between(2000, 2009)).with_columns(
        fund_id=pl.format("survey:{}", NUMBER),
        fund_name=spelt("{} ERS", "{} TRS", "{} Police & Fire"),
    )
    sheet = rows.select(
        ((pl.col(column) / UNITS[unit]).round(2) if unit else pl.col(column)).alias(heading)
        for column, (heading, unit) in STATE_SURVEY.items()
    )
    with Workbook(inputs / "panels" / "state_survey.xlsx") as workbook:
        workbook.set_properties({"created": datetime(2010, 3, 1)})  # or else it is the clock's
        page = workbook.add_worksheet("Survey")
        page.write(0, 0, "Synthetic survey of state retirement systems")
        sheet.write_excel(workbook, page, position="A3")

    mapping = [NO_TWINS, "[columns]"]
    for column, (heading, unit) in STATE_SURVEY.items():
        source = f'{{ column = "{heading}", unit = "{unit}" }}' if unit else f'"{heading}"'
        mapping.append(f"{column} = {source}")
    mapping += ["", "[constants]", 'country = "US"', 'sponsor_type = "public"', ""]
    (inputs / "panels" / "state_survey.toml").write_text("\n".join(mapping), encoding="utf-8")


def write_cost_survey(inputs: Path, history: pl.DataFrame, random: np.random.Generator) -> None:
    """A panel that funds join in different years, and its holdings by class."""
    rows = history.filter("in_cost_survey", YEAR.is_between(1993 + NUMBER % 7, 2024))
    rows.select(
        COST_SURVEY_ID,
        *("fund_name", "country", "state", "sponsor_type", "plan_type"),
        *("fiscal_year", "fiscal_year_end", "discount_rate", "investment_return"),
        pl.col("^(average_active_.*|.*normal_cost_rate)$"),
        pl.col("^.*_(usd|count)$").cast(pl.Int64),
        is_return_net=1,
    ).write_csv(inputs / "panels" / "cost_survey.csv")
    (inputs / "panels" / "cost_survey.toml").write_text(NO_TWINS, encoding="utf-8")

    classes = [name for name in COSTS if name not in NOT_REPORTED["in_cost_survey"]]
    holdings = pl.concat(_holding(rows, name, random) for name in classes)
    holdings.sort("fund_id", "fiscal_year", "asset_class").write_csv(
        inputs / "holdings" / "cost_survey.csv", float_precision=5
    )


def _holding(rows: pl.DataFrame, name: str, random: np.random.Generator) -> pl.DataFrame:
    """A class shares in what the whole fund earned over its benchmark, with luck of its own."""
    count = len(rows)
    is_listed = name in ("us_equity", "non_us_equity", "us_bonds")
    passive = random.beta(2, 5, count) * is_listed
    cost = pl.Series(COSTS[name] * (1.25 - passive) * random.lognormal(0, 0.15, count))
    luck = pl.Series(random.normal(0, RESIDUAL_VOLATILITY / 2 * (name != "cash"), count))
    lead = pl.col("investment_return") - pl.col("benchmark_return")
    return rows.select(
        COST_SURVEY_ID,
        "fiscal_year",
        asset_class=pl.lit(name),
        value_usd=(pl.col("market_assets_usd") * pl.col(f"actual_{name}")).cast(pl.Int64),
        target_weight=f"target_{name}",
        gross_return=pl.col(f"index_{name}") + lead + luck + cost,
        benchmark_return=f"index_{name}",
        cost=cost,
        passive_share=passive,
        external_share=random.beta(8, 2, count),
    )


def write_boards(inputs: Path, roster: pl.DataFrame) -> None:
    """Most of the state survey's boards, by name alone; and the cost survey's, by id."""
    name = spelt(
        "Employees' Retirement System of {}",
        "Teachers' Retirement System of {}",
        "{} Fire and Police Pension Association",
    )
    # A few rows are for the county of the same name, which no source holds and none must match.
    county = pl.when(NUMBER % 42 == 0).then(pl.col("place") + " County").otherwise("place")
    roster.filter("in_state_survey", (NUMBER % 7 != 0) | (NUMBER % 42 == 0)).with_columns(
        place=county
    ).select(name.alias("fund_name"), "state", *BOARD).write_csv(
        inputs / "governance" / "boards.csv"
    )
    roster.filter("in_cost_survey").select(COST_SURVEY_ID, *BOARD).write_csv(
        inputs / "governance" / "cost_survey.csv"
    )
