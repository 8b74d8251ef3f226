"""When a fund-year's reported liability cannot be used, as checks for `first_reason`."""

import polars as pl

UNUSABLE_LIABILITY = (
    (pl.col("is_actuarial_stale"), "the valuation repeats the previous year's"),
    (pl.col("actuarial_liability_usd").fill_null(0) <= 0, "no actuarial liability"),
)
