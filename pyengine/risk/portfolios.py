"""Each fund-year's weights: as reported, at the year's start, and without passive drift."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.risk.fiscal_years import with_previous_year
from pyengine.risk.settings import ValueAtRiskSettings
from pyengine.weights import weight_matrix

PREVIOUS_WEIGHTS = [f"previous_{name}" for name in PRICED_CLASSES]


def portfolios(
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    risk_weights: pl.DataFrame,
    settings: ValueAtRiskSettings,
) -> pl.DataFrame:
    """Every fund-year, sorted, with its own and the previous year's weights where it has them."""
    year_end = pl.col("fiscal_year_end")
    sources = pl.lit(list(settings.year_start_sources), pl.List(pl.String))
    is_at_start = pl.col("source_file").str.contains_any(sources)
    rows = (
        fund_years.join(funds.select("fund_id", "country", "peer_group"), on="fund_id")
        .join(weight_matrix(risk_weights), on=FUND_YEAR, how="left")
        .with_columns(fiscal_year_start=year_end.dt.offset_by("-1y"))
        .with_columns(weighed_on=pl.when(is_at_start).then("fiscal_year_start").otherwise(year_end))
        .sort(FUND_YEAR)
    )
    return with_previous_year(rows, "basis", "weighed_on", *PRICED_CLASSES)


def opening_weights(rows: pl.DataFrame) -> Floats:
    """The weights held as each fiscal year began, of shape (rows, classes). NaN where unknown."""
    is_own = (rows["weighed_on"] == rows["fiscal_year_start"]).to_numpy()[:, None]
    return np.where(is_own, weights(rows), rows.select(PREVIOUS_WEIGHTS).to_numpy())


def weights(rows: pl.DataFrame) -> Floats:
    return rows.select(PRICED_CLASSES).to_numpy()


def without_drift(current: Floats, *, previous: Floats, class_returns: Floats) -> Floats:
    """`current` less the change that `class_returns` alone would have made to `previous`."""
    grown = np.where(previous == 0, 0, previous * (1 + class_returns))  # unheld may be unknown
    return current - (grown / grown.sum(axis=-1, keepdims=True) - previous)
