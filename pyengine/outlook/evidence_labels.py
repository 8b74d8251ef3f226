"""Which evidence each estimate rests on besides the markets, and up to which day it reaches."""

from datetime import date

import polars as pl

from pyengine.outlook.estimator import Estimator

FEWEST_PEERS = 3  # counted by their reliability


def with_evidence(days: pl.DataFrame, estimator: Estimator) -> pl.DataFrame:
    """Add `evidence` for each day's balances and `year_evidence` for its return, with dates."""
    outside = {"peers' returns": _last_of_peers(estimator)}
    for reading in estimator.readings:
        if reading.source and len(reading.misses):
            last = pl.lit(reading.spans.ends.max().item(), pl.Date)
            outside[reading.source] = pl.when(reading.bears_on).then(last)
    report, own_return = pl.col("full_report_date"), pl.col("return_date")
    is_estimated = pl.col("as_of") > pl.col("report_date")
    unknown_since = pl.max_horizontal("assets_date", own_return)
    later_own = {
        "its assets": pl.col("assets_date"),
        "its return": own_return,
        "its valuation": pl.col("liability_date"),
        "its GASB 67 liability": pl.when(pl.col("accounting_date") > pl.col("liability_date")).then(
            "accounting_date"
        ),
    }
    of_day = {
        "its full report": report,
        **{
            name: pl.when(day <= report).then(None).otherwise(day)
            for name, day in later_own.items()
        },
        **{
            name: pl.when(is_estimated, day > unknown_since).then(day)
            for name, day in outside.items()
        },
    }
    of_year = {
        "markets": pl.col("as_of"),
        "its assets": pl.when(pl.col("unknown_share") < 1).then("later_assets_date"),
        **{name: pl.when(day > pl.col("year_start")).then(day) for name, day in outside.items()},
    }
    later_assets = pl.when(pl.col("assets_date") == pl.col("as_of")).then("as_of")
    return days.with_columns(
        later_assets_date=later_assets.backward_fill().over("path")
    ).with_columns(
        evidence=_listed(of_day),
        evidence_date=pl.max_horizontal(of_day.values()),
        year_evidence=_listed(of_year),
        year_evidence_date=pl.max_horizontal(
            day for name, day in of_year.items() if name != "markets"
        ),
    )


def _last_of_peers(estimator: Estimator) -> pl.Expr:
    history = estimator.history
    # The last day up to which enough of the group's plans have reported.
    last = (
        history.rows.with_columns(reliability=history.reliability)
        .sort("fiscal_year_end", descending=True)
        .filter(pl.col("reliability").cum_sum().over("peer_group") >= FEWEST_PEERS)
        .group_by("peer_group")
        .agg(pl.col("fiscal_year_end").max())
    )
    days: dict[str, date] = dict(last.iter_rows())
    return pl.col("peer_group").replace_strict(days, default=None, return_dtype=pl.Date)


def _listed(days: dict[str, pl.Expr]) -> pl.Expr:
    parts = (pl.lit(f"{name} to ") + day.cast(pl.String) for name, day in days.items())
    return pl.concat_str(parts, separator="; ", ignore_nulls=True)
