"""What took each plan's assets and liability from its last sound report to today."""

import polars as pl

_ASSETS, _LIABILITY = "market_assets_usd", "actuarial_liability_usd"


def bridge(days: pl.DataFrame) -> pl.DataFrame:
    """From the nowcast's sorted rows. `evidence` is the rest of the change, so steps add up."""
    net_flow = pl.col("paid_in") - pl.col("paid_out") + pl.col("leaked")
    markets = pl.col("market_growth")
    accounted = (
        pl.col("start_liability") + pl.col("interest") + pl.col("accrued") - pl.col("paid_out")
    )
    steps = {
        _ASSETS: {
            "returns": pl.col("start_assets") * (markets - 1) + net_flow * (markets.sqrt() - 1),
            "contributions": pl.col("paid_in"),
            "benefits": -pl.col("paid_out"),
            "other_flows": pl.col("leaked"),
        },
        _LIABILITY: {
            "interest": pl.col("interest"),
            "new_accrual": pl.col("accrued"),
            "benefits": -pl.col("paid_out"),
            "drift": pl.col("rolled_liability")
            - accounted
            - pl.col("start_liability") * pl.col("told_drift") * pl.col("year_share"),
        },
    }
    # Each row runs from its year's start, so the last of each year holds all of that year.
    as_of = pl.col("as_of")
    is_counted = (as_of == as_of.max().over("fund_id", "fiscal_year")) & (
        pl.col("fiscal_year") > pl.col("fiscal_year").min().over("fund_id")
    )
    days = days.with_columns(is_counted=is_counted)

    def of(measure: str) -> pl.DataFrame:
        ends = {"opening_date": as_of.first(), "as_of": as_of.last()}
        ends |= {"opening_usd": pl.col(measure).first(), "closing_usd": pl.col(measure).last()}
        sums = {name: step.filter("is_counted").sum() for name, step in steps[measure].items()}
        names = [*sums, "evidence"]
        return (
            days.group_by("fund_id")
            .agg(**ends, **sums)
            .with_columns(
                evidence=pl.col("closing_usd") - pl.col("opening_usd") - pl.sum_horizontal(*sums)
            )
            .unpivot(names, index=["fund_id", *ends], variable_name="step", value_name="change_usd")
            .with_columns(
                measure=pl.lit(measure),
                step_number=pl.col("step").replace_strict(names, range(1, len(names) + 1)),
            )
        )

    return pl.concat(map(of, steps)).sort("fund_id", "measure", "step_number")
