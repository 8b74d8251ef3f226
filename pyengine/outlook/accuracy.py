"""The backtest's errors, by year and over all years, beside those of the baselines."""

import polars as pl

from pyengine.outlook.intervals import total_bound

BASELINES = {
    "return": ("own_mix", "pooled"),
    "funded_ratio": ("no_change", "fixed_weights"),
    "actuarial_funded_ratio": ("no_change",),
    "total_funded_ratio": ("no_change",),
}
MEASURES_WITH_INTERVALS = ("return", "funded_ratio", "total_funded_ratio")


def accuracy(predictions: pl.DataFrame) -> pl.DataFrame:
    """One row for each measure, method, horizon and period: a fiscal year, or "all"."""
    totals = _totals(predictions)
    errors = pl.concat(
        _errors(totals if measure == "total_funded_ratio" else predictions, measure, method)
        for measure, baselines in BASELINES.items()
        for method in ("nowcast", *baselines)
    )
    error, key = pl.col("error"), ["measure", "method", "years_ahead", "period"]
    return (
        pl.concat([errors, errors.with_columns(fiscal_year=pl.lit(None, pl.Int32))])
        .with_columns(period=pl.col("fiscal_year").cast(pl.String).fill_null("all"))
        .group_by(*key, "fiscal_year")
        .agg(
            prediction_count=pl.len(),
            median_error=error.abs().median(),
            mean_error=error.abs().mean().round(12),
            bias=error.median(),
            interval_coverage=pl.col("is_covered").mean(),
        )
        .sort(key)
    )


def _totals(predictions: pl.DataFrame) -> pl.DataFrame:
    """Each peer group's funded ratio, over the plans that were both predicted and reported."""

    def total(ratio: str, liability: str) -> pl.Expr:
        return (pl.col(ratio) * pl.col(liability)).sum() / pl.col(liability).sum()

    predicted = pl.col("predicted_funded_ratio")
    return (
        predictions.drop_nulls(["predicted_funded_ratio", "reported_funded_ratio"])
        .with_columns(
            funded_ratio=predicted, market_assets_usd=predicted * pl.col("actuarial_liability_usd")
        )
        .group_by("peer_group", "fiscal_year", "years_ahead")
        .agg(
            predicted_total_funded_ratio=total("funded_ratio", "actuarial_liability_usd"),
            predicted_total_funded_ratio_low=total_bound("predicted_funded_ratio_low"),
            predicted_total_funded_ratio_high=total_bound("predicted_funded_ratio_high"),
            reported_total_funded_ratio=total("reported_funded_ratio", "reported_liability"),
            no_change_total_funded_ratio=total("no_change_funded_ratio", "last_liability"),
        )
    )


def _errors(predictions: pl.DataFrame, measure: str, method: str) -> pl.DataFrame:
    reported, predicted = pl.col(f"reported_{measure}"), f"predicted_{measure}"
    is_covered = pl.lit(None, pl.Boolean)
    if method == "nowcast" and measure in MEASURES_WITH_INTERVALS:
        is_covered = reported.is_between(f"{predicted}_low", f"{predicted}_high")
    rows = predictions.drop_nulls(predicted)  # every method is judged on the same reports
    if measure == "return":  # a year's return is no harder to predict for being further off
        rows = rows.filter(years_ahead=1)
    return rows.select(
        "years_ahead",
        pl.col("fiscal_year").cast(pl.Int32),
        measure=pl.lit(measure),
        method=pl.lit(method),
        error=pl.col(predicted if method == "nowcast" else f"{method}_{measure}") - reported,
        is_covered=is_covered,
    ).drop_nulls("error")
