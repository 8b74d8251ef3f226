"""The duration and convexity of liabilities: from GASB 67 where reported, else imputed."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats

STEP = 0.01  # GASB 67 reports liabilities one point either side of the discount rate
# Convexity / duration² is 1 for a single payment and 2 for a perpetuity. Well outside that, the
# three liabilities were rounded or mistyped.
PLAUSIBLE_SHAPES = (1.0, 2.5)

# Each is measured from a typical plan's value, which therefore stands in for a missing one.
PREDICTORS = {
    "constant": pl.lit(1.0),
    "discount_rate": pl.col("discount_rate").clip(0.02, 0.1) - 0.075,
    "payout_rate": (pl.col("benefits_usd") / pl.col("actuarial_liability_usd")).clip(0.01, 0.12)
    - 0.055,
    "active_age": pl.col("average_active_age").clip(35, 55) - 45,
}
TARGETS = ("log_duration", "log_shape")
# A row for each predictor and a column for each target, from scripts/refit_durations.py.
COEFFICIENTS = np.array([[2.39, 0.4934], [-6.6292, 2.261], [-8.9294, 3.3152], [-0.0055, -0.0019]])


def measure_sensitivities(
    liability_sensitivities: pl.DataFrame, fund_years: pl.DataFrame
) -> pl.DataFrame:
    """Plausible reported durations and convexities, each with its rate and its plan's traits."""
    level, down, up = (pl.col(f"liability{at}_usd") for at in ("", "_rate_down", "_rate_up"))
    duration = (down - up) / (2 * STEP * level)
    convexity = (down + up - 2 * level) / (STEP**2 * level)
    shape = convexity / duration**2
    return (
        liability_sensitivities.filter(level > 0, duration > 0, shape.is_between(*PLAUSIBLE_SHAPES))
        .join(fund_years, on=FUND_YEAR, suffix="_funding")
        .with_columns(
            duration=duration,
            convexity=convexity,
            log_duration=duration.log(),
            log_shape=shape.log(),
            discount_rate=pl.coalesce(
                "discount_rate", "blended_discount_rate", "discount_rate_funding"
            ),
        )
        .sort(FUND_YEAR)
    )


def impute(
    rows: pl.DataFrame, measured: pl.DataFrame, coefficients: Floats = COEFFICIENTS
) -> pl.DataFrame:
    """Duration and convexity for `rows`: the regression, plus the plan's own median miss."""
    misses = measured.select(TARGETS).to_numpy() - predictors(measured) @ coefficients
    own = (
        measured.select("fund_id")
        .hstack(pl.DataFrame(misses, schema=TARGETS, orient="row"))
        .group_by("fund_id")
        .median()
    )
    offsets = rows.select("fund_id").join(own, on="fund_id", how="left", maintain_order="left")
    predicted = predictors(rows) @ coefficients + offsets.select(TARGETS).fill_null(0).to_numpy()
    duration, shape = np.exp(predicted).T
    return pl.DataFrame({"duration": duration, "convexity": shape * duration**2})


def with_durations(fund_years: pl.DataFrame, liability_sensitivities: pl.DataFrame) -> pl.DataFrame:
    """Add `duration` and `convexity` at each fund-year's discount rate, and `is_imputed`.

    A report made at a blended rate over a point from that rate is not used as it stands, since
    duration rises as the rate falls. It still informs the plan's imputed values.
    """
    measured = measure_sensitivities(liability_sensitivities, fund_years)
    rate_gap = (pl.col("discount_rate") - pl.col("discount_rate_funding")).abs()
    reported = measured.filter(rate_gap.fill_null(0).round(6) <= STEP).select(
        *FUND_YEAR, reported_duration="duration", reported_convexity="convexity"
    )
    return (
        fund_years.hstack(impute(fund_years, measured))
        .join(reported, on=FUND_YEAR, how="left", maintain_order="left")
        .with_columns(
            duration=pl.coalesce("reported_duration", "duration"),
            convexity=pl.coalesce("reported_convexity", "convexity"),
            is_imputed=pl.col("reported_duration").is_null(),
        )
    )


def unused_reports(rows: pl.DataFrame, liability_sensitivities: pl.DataFrame) -> pl.DataFrame:
    """The fund-years of `with_durations` that were imputed despite a report, with the reason."""
    plausible = measure_sensitivities(liability_sensitivities, rows).select(
        *FUND_YEAR, reason=pl.lit("the GASB 67 rate is over a point from the discount rate")
    )
    return (
        rows.filter("is_imputed")
        .join(liability_sensitivities, on=FUND_YEAR, how="semi")
        .join(plausible, on=FUND_YEAR, how="left")
        .with_columns(pl.col("reason").fill_null("the GASB 67 liabilities are implausible"))
    )


def predictors(rows: pl.DataFrame) -> Floats:
    return rows.with_columns(**PREDICTORS).select(*PREDICTORS).fill_nan(0).fill_null(0).to_numpy()
