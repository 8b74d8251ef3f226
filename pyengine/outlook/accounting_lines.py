"""What a plan's GASB 67 line tells of a year for which it has no valuation or no accounts."""

import polars as pl

from pyengine.analysis import FUND_YEAR
from pyengine.outlook.look_back import carried_year_end, last_known, positive

# An accounting rate that moves further has been blended with a bond yield, or has ceased to be.
LARGEST_RATE_CHANGE = 0.0076
# A line that grew or fell by more than this a year, in logs, is another plan's or a misprint.
LARGEST_LIABILITY_GROWTH, LARGEST_ASSET_GROWTH = 0.2, 0.4


def with_accounting_lines(fund_years: pl.DataFrame, gasb67: pl.DataFrame) -> pl.DataFrame:
    """Join the lines. One of a year that the plan has not reported becomes a row of its own."""
    lines = gasb67.join(fund_years, on="fund_id", how="semi").select(
        "fund_id",
        pl.col("fiscal_year").cast(fund_years.schema["fiscal_year"]),
        line_liability="liability_usd",
        line_assets="assets_usd",
        line_rate="discount_rate",
    )
    return (
        fund_years.join(lines, on=FUND_YEAR, how="full", coalesce=True)
        .sort(FUND_YEAR)
        .with_columns(
            fiscal_year_end=carried_year_end(),
            line_liability=pl.coalesce(
                positive("total_pension_liability_usd"), positive("line_liability")
            ),
            line_rate=pl.coalesce("line_rate", "blended_discount_rate"),
        )
        .drop_nulls("fiscal_year_end")
    )


def with_accounting_balances(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `known_` balances: the sound ones, or else the last ones grown as the line has since.

    Only its growth is used, since a line may differ from the valuation in method and in scope.
    """

    def when_both(own: str, line: str, value: pl.Expr) -> pl.Expr:
        return last_known(pl.when(pl.col(own).is_not_null(), pl.col(line) > 0).then(value))

    def grown(own: str, line: str, limit: float) -> pl.Expr:
        growth = pl.col(line) / when_both(own, line, pl.col(line))
        # With no year in common, the line must itself be near the plan's last figure.
        last = last_known(pl.col(own))
        last_year = last_known(pl.when(pl.col(own).is_not_null()).then("fiscal_year"))
        estimate = pl.coalesce(when_both(own, line, pl.col(own)) * growth, pl.col(line))
        years = pl.col("fiscal_year") - last_year
        is_new = pl.col(line) != last_known(pl.col(line)).shift().over("fund_id")
        is_sound = (estimate / last).log().abs() < limit * years.sqrt()
        return pl.when(is_sound, is_new.fill_null(True)).then(estimate)

    line_rate, rate = pl.col("line_rate"), last_known(pl.col("discount_rate"))
    rate_before = when_both("sound_liability", "line_liability", line_rate).fill_null(rate)
    rate_change = (line_rate - rate_before).fill_null(0)
    liability = pl.when(rate_change.abs() < LARGEST_RATE_CHANGE).then(
        grown("sound_liability", "line_liability", LARGEST_LIABILITY_GROWTH)
    )
    assets = pl.when(~pl.col("has_jumped")).then(
        grown("sound_assets", "line_assets", LARGEST_ASSET_GROWTH)
    )
    is_unblended = (rate_before - rate).abs() < 1e-6
    return rows.with_columns(
        known_assets=pl.coalesce("sound_assets", assets),
        known_liability=pl.coalesce("sound_liability", liability),
        accounting_rate=pl.when(liability.is_not_null(), is_unblended).then(line_rate),
    )
