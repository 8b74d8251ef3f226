"""What becomes known of the invented plans after their last full reports."""

from pathlib import Path

import numpy as np
import polars as pl

from pyengine.markets.observed import month_end
from warehouse.demo import planted
from warehouse.demo.history import LAST_DAY, with_interest
from warehouse.demo.ppd_files import is_reported
from warehouse.demo.return_model import ReturnModel

NUMBER = pl.col("number")
# The national accounts cover small plans too, and measure them all with a little error.
NATIONAL_SCOPE, NATIONAL_NOISE = 1.15, 0.003
FIRST_NATIONAL_YEAR = 2002


def unreported(history: pl.DataFrame) -> pl.DataFrame:
    """The years of PPD's plans that have ended, and that its last full release lacks."""
    return history.filter("in_ppd", ~is_reported(), pl.col("fiscal_year_end") <= LAST_DAY)


def write_partial_reports(inputs: Path, history: pl.DataFrame) -> None:
    """An excerpt of a later release with some plans' returns, and one plan's GASB 67 line."""
    years = unreported(history)
    years.filter(NUMBER % planted.EARLY_REPORTERS_ONE_IN == 0).select(
        ppd_id="number", fy="fiscal_year", InvestmentReturn_1yr="investment_return"
    ).write_csv(inputs / "ppd" / "ppd-2026-10-01.csv")

    liability = pl.col("actuarial_liability_usd")
    years.filter(number=planted.PLAN_WITH_ONLY_A_LINE).select(
        NUMBER.alias("ppd_id"),
        "fiscal_year",
        "discount_rate",
        total_pension_liability_usd=liability.cast(pl.Int64),
        net_liability_usd=(liability - pl.col("market_assets_usd")).cast(pl.Int64),
    ).write_csv(inputs / "gasb67" / "latest_report.csv")


def write_z1(
    inputs: Path, history: pl.DataFrame, model: ReturnModel, random: np.random.Generator
) -> None:
    """The plans' true assets at each quarter's end, summed as the Federal Reserve lays them out."""
    years = history.filter("in_ppd", pl.col("fiscal_year") >= FIRST_NATIONAL_YEAR - 1)
    quarters = (
        pl.concat(_assets_after(months, years, model) for months in (3, 6, 9, 12))
        .filter(pl.col("day").dt.year() >= FIRST_NATIONAL_YEAR, pl.col("day") <= LAST_DAY)
        .group_by("day")
        .agg(pl.col("assets_usd").sort().sum())
        .sort("day")
    )
    scale = NATIONAL_SCOPE * random.lognormal(0, NATIONAL_NOISE, len(quarters)) / 1e6
    quarters.select(
        pl.format("{}:Q{}", pl.col("day").dt.year(), pl.col("day").dt.quarter()).alias("date"),
        (pl.col("assets_usd") * scale).cast(pl.Int64).alias("FL222000075.Q"),
    ).write_csv(inputs / "z1" / "funded_assets.csv")


def _assets_after(months: int, years: pl.DataFrame, model: ReturnModel) -> pl.DataFrame:
    """Each plan's assets so many months into each year, with its own luck spread evenly."""
    days = month_end(years["fiscal_year_end"].to_numpy(), months_later=months - 12)
    held = years.select("^held_.*$").to_numpy()
    luck = (years["investment_return"] - years["benchmark_return"]).to_numpy()
    flow = (years["contributions_usd"] - years["deductions_usd"]).to_numpy()
    earned = (held * model.class_returns(days, months=months)).sum(axis=1) + luck * months / 12
    opening = years["opening_market_assets_usd"].to_numpy()
    return pl.DataFrame(
        {"day": days, "assets_usd": with_interest(opening, flow * months / 12, earned)}
    )
