"""What a plan's peers say of a yearly figure: as a rule, in one year, and for a plan like it."""

from collections.abc import Callable

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.outlook.look_back import WELL_REPORTED

PEERS = ("peer_group", "fiscal_year")
FEWEST_REPORTS = 30
# Plans differ four times as much as years do, so this many reports weigh as much as the trend.
REPORTS_LIKE_TREND = 16
SLOPE_YEARS, SLOPE_PRIOR_REPORTS = 10, 100


def typical(
    value: pl.Expr,
    statistic: Callable[[Floats], float],
    rows: pl.DataFrame,
    *,
    years: int,
    default: float = 0.0,
) -> pl.Expr:
    """The statistic over each peer group's last `years`."""
    recent = rows.select("peer_group", value=_recent(value, years)).drop_nulls()
    found = {
        name: float(statistic(values["value"].to_numpy()))
        for (name,), values in recent.partition_by("peer_group", as_dict=True).items()
        if len(values) >= FEWEST_REPORTS
    }
    return pl.col("peer_group").replace_strict(found, default=default, return_dtype=pl.Float64)


def of_the_year(value: pl.Expr, rows: pl.DataFrame, *, years: int) -> pl.Expr:
    """How far the peers that have reported a year are from the usual mean, as far as they tell."""
    weight = pl.col("reliability") * value.is_not_null()
    excess = weight * (value - typical(value, np.mean, rows, years=years))
    return excess.sum().over(PEERS) / (weight.sum().over(PEERS) + REPORTS_LIKE_TREND)


def weight_of_the_year(value: pl.Expr) -> pl.Expr:
    reports = (pl.col("reliability") * value.is_not_null()).sum().over(PEERS)
    return reports / (reports + REPORTS_LIKE_TREND)


def gap(value: pl.Expr, limit: float) -> pl.Expr:
    """A plan's distance from its peers' median."""
    return (value - value.median().over(PEERS)).clip(-limit, limit)


def by_gaps(value: pl.Expr, gaps: list[str], rows: pl.DataFrame) -> pl.Expr:
    """What a plan's distances from its peers add, by a ridge regression within recent years."""
    excess = _recent(value - value.mean().over(PEERS), SLOPE_YEARS)
    known = rows.select(*gaps, "reliability", excess=excess).drop_nulls()
    terms, weights = known[gaps].to_numpy(), known["reliability"].to_numpy()
    squares = terms.T * weights @ terms
    prior = np.diag(np.diag(squares) * SLOPE_PRIOR_REPORTS / max(len(known), 1) + 1e-12)
    slopes = np.linalg.solve(squares + prior, terms.T * weights @ known["excess"].to_numpy())
    return pl.sum_horizontal(pl.col(name) * slope for name, slope in zip(gaps, slopes, strict=True))


def _recent(value: pl.Expr, years: int) -> pl.Expr:
    """Null outside the group's last well reported years, which one early report cannot move."""
    year, count = pl.col("fiscal_year"), value.count().over(PEERS)
    is_well_reported = count >= WELL_REPORTED * count.max().over("peer_group")
    last = pl.when(is_well_reported).then(year).max().over("peer_group")
    return pl.when(year.is_between(last - years + 1, last)).then(value)
