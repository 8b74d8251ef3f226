"""The return of each fiscal year that has ended and that a plan has not reported."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR
from pyengine.outlook.estimator import Estimator
from pyengine.outlook.intervals import log_bounds, return_spread


def estimated_returns(
    rolled: pl.DataFrame, scores: pl.DataFrame, estimator: Estimator, *, max_age_years: int
) -> pl.DataFrame:
    """A plan that has long stopped reporting may be gone, so its years end with its reports."""
    end = pl.col("fiscal_year_end")
    last_report = end.filter("is_reported").max().over("fund_id")
    is_current = last_report.dt.offset_by(f"{max_age_years}y") >= estimator.indexes.last_day
    rows = rolled.filter(
        pl.col("as_of") == end,
        pl.col("reported_return").is_null(),
        pl.col("growth").is_finite(),
        is_current | (end <= last_report),
    )
    spread = return_spread(rows, rows["year_start"].to_numpy(), rows["as_of"].to_numpy(), estimator)
    low, high = log_bounds(
        rows["fund_id"], spread * np.sqrt(rows["unknown_share"].to_numpy()), scores, "return"
    )
    growth = pl.col("growth")
    return rows.select(
        *FUND_YEAR,
        end,
        "is_allocation_assumed",
        investment_return=growth - 1,
        investment_return_low=growth * np.exp(low) - 1,
        investment_return_high=growth * np.exp(high) - 1,
        markets_only_return=pl.col("market_growth") - 1,
        evidence="year_evidence",
        evidence_date="year_evidence_date",
    )
