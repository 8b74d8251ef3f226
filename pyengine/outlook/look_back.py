"""Expressions over a plan's own past, for rows sorted by fund and fiscal year. None looks ahead."""

import polars as pl

WELL_REPORTED = 0.5  # of the reports of the fullest year


def positive(name: str) -> pl.Expr:
    return pl.when(pl.col(name) > 0).then(name)


def last_known(value: pl.Expr) -> pl.Expr:
    return value.forward_fill().over("fund_id")


def carried_year_end() -> pl.Expr:
    """A year with no end of its own ends on the anniversary of the last one that has."""
    year, end = pl.col("fiscal_year"), pl.col("fiscal_year_end")
    years_since = year - last_known(pl.when(end.is_not_null()).then(year))
    return last_known(end).dt.offset_by(pl.format("{}y", years_since))


def year_before(value: pl.Expr) -> pl.Expr:
    """Null across a gap in the reports."""
    return pl.when(pl.col("fiscal_year").diff() == 1).then(value.shift()).over("fund_id")


def growth(name: str) -> pl.Expr:
    return positive(name) / year_before(positive(name)) - 1


def recent_median(value: pl.Expr, *, reports: int) -> pl.Expr:
    """Over the last reports that give the value, so that a row without it changes nothing."""
    median = value.rolling_median(reports, min_samples=1)
    return last_known(median.over("fund_id", value.is_null()))


def sum_so_far(value: pl.Expr) -> pl.Expr:
    return value.cast(pl.Float64).fill_null(0).cum_sum().over("fund_id")
