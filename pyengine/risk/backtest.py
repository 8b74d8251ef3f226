"""Value at risk as it stood when a year began, against the return that the fund then reported."""

import numpy as np
import polars as pl
from scipy.special import ndtr, stdtr

from pyengine.analysis import FUND_YEAR, Tables, first_reason, omissions, writes
from pyengine.risk.category_indexes import LAST_WHOLE_YEAR
from pyengine.risk.portfolios import opening_weights, portfolios
from pyengine.risk.settings import RiskSettings
from pyengine.risk.value_at_risk import value_at_risk_as_of


@writes("value_at_risk_backtest", "value_at_risk_breaches", "value_at_risk_coverage", "omissions")
def value_at_risk_backtest(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    risk_weights: pl.DataFrame,
    market_returns: pl.DataFrame,
    past_category_loadings: pl.DataFrame,
    settings: RiskSettings,
) -> Tables:
    """A breach is a reported loss beyond the value at risk that was known as the year began."""
    multiplier = settings.value_at_risk.multiplier
    rows = portfolios(funds, fund_years, risk_weights, settings.value_at_risk)
    opening = opening_weights(rows)
    known_through = rows.select(LAST_WHOLE_YEAR).to_series().to_numpy()
    forecast = np.full(len(rows), np.nan)
    for (year,), loadings in past_category_loadings.group_by("fitted_through"):
        is_due = known_through == year
        forecast[is_due] = value_at_risk_as_of(
            opening[is_due],
            rows["fiscal_year_start"].filter(is_due),
            market_returns=market_returns.filter(
                pl.col("period_end").dt.year().is_between(year - 1, year + 1)
            ),
            category_loadings=loadings,
            multiplier=multiplier,
        )
    rows = rows.with_columns(value_at_risk=forecast).with_columns(
        first_reason(
            (pl.col("investment_return").is_null(), "no return reported"),
            (pl.col("is_return_estimated"), "the return is an estimate"),
            (pl.lit(pl.Series(opening[:, 0])).is_nan(), "no allocation at the year's start"),
            (pl.col("value_at_risk").is_nan(), "the daily market returns do not cover the year"),
        )
    )
    tested = rows.filter(pl.col("reason").is_null()).select(
        *FUND_YEAR,
        "peer_group",
        "value_at_risk",
        reported_return="investment_return",
        is_breach=pl.col("investment_return") < -pl.col("value_at_risk"),
    )
    by_year = breaches_by_year(tested)
    return {
        "value_at_risk_backtest": tested,
        "value_at_risk_breaches": by_year,
        "value_at_risk_coverage": coverage_test(by_year, expected_share=ndtr(-multiplier)),
        "omissions": omissions(rows, "value_at_risk_backtest"),
    }


def breaches_by_year(tested: pl.DataFrame) -> pl.DataFrame:
    return tested.group_by("peer_group", "fiscal_year").agg(
        fund_count=pl.len(),
        breach_count=pl.col("is_breach").sum(),
        breach_share=pl.col("is_breach").mean(),
        median_value_at_risk=pl.col("value_at_risk").median(),
        median_return=pl.col("reported_return").median(),
    )


def coverage_test(by_year: pl.DataFrame, *, expected_share: float) -> pl.DataFrame:
    """A t-test of the share of funds that breach. Funds breach together, so a year counts once."""
    share = pl.col("breach_share").sort()
    groups = by_year.group_by("peer_group").agg(
        year_count=pl.len(),
        breach_year_count=(share > 0).sum(),
        breach_share=share.mean(),
        expected_share=pl.lit(expected_share, pl.Float64),
        std_error=share.std() / pl.len().sqrt(),
    )
    error = pl.col("std_error")
    t = pl.when(error > 0).then((pl.col("breach_share") - expected_share).abs() / error)
    p_value = 2 * stdtr(groups["year_count"].to_numpy() - 1, -groups.select(t).to_numpy()[:, 0])
    return groups.with_columns(p_value=pl.Series(p_value, nan_to_null=True))
