"""What every market series goes through: its frequency, its period ends, and its repeats."""

import polars as pl

from pyengine.markets.observed import MONTHS_IN
from warehouse.readers.dates import read_dates
from warehouse.readers.mapping import DateOrder, Frequency, SeriesKind
from warehouse.readers.repeats import merge_repeats
from warehouse.readers.source import Source
from warehouse.readers.table import Table

_GAPS: dict[Frequency, tuple[int, int]] = {
    "daily": (1, 4),
    "monthly": (25, 35),
    "quarterly": (85, 95),
    "annual": (360, 370),
}


def read_days(table: Table, usual_order: DateOrder | None = None) -> pl.Series:
    dates = read_dates(table, "date", periods=True, usual_order=usual_order).alias("date")
    table.refuse(
        "date", dates.is_null(), "but every row needs it.", "Fill it in or remove the row."
    )
    return dates


def frequency_of(source: Source, name: str, dates: pl.Series) -> Frequency:
    """By the usual gap between dates, unless the mapping says."""
    if source.mapping.frequency:
        return source.mapping.frequency
    gaps = dates.unique().sort().diff().dt.total_days().drop_nulls()
    # Of two gaps, a short last one is more likely an unfinished period than the rule.
    for sample in (gaps.head(1), gaps) if len(gaps) == 2 and gaps[1] < gaps[0] else (gaps,):
        gap = sample.quantile(0.5, "lower")
        for frequency, (shortest, longest) in _GAPS.items():
            if isinstance(gap, float) and shortest <= gap <= longest:
                return frequency
    found = f"its dates are usually {gap:.0f} days apart" if gap else "it has only one date"
    raise source.error(
        f"{name} is not clearly daily, monthly, quarterly or annual: {found}.",
        f"Export it at one of those frequencies, or set frequency in {source.mapping_name}.",
    )


def period_ends(dates: pl.Series, frequency: Frequency) -> pl.Series:
    if frequency == "daily":
        return dates
    months = MONTHS_IN[frequency]
    # FRED dates a calendar quarter or year by its first day.
    is_start = ((dates.dt.month() % months == 1) & (dates.dt.day() <= 4)).fill_null(False)
    return dates.dt.offset_by(f"{months - 1}mo").zip_with(is_start, dates).dt.month_end()


def observations(
    table: Table,
    dates: pl.Series,
    values: pl.Series,
    *,
    series: str,
    kind: SeriesKind,
    frequency: Frequency,
    maturity_years: float | None = None,
) -> pl.DataFrame:
    """One series as rows of the raw table."""
    frame = pl.DataFrame(
        {"line": table.lines, "date": period_ends(dates, frequency), "value": values}
    ).drop_nulls("value")
    if frame["date"].n_unique() < frame.height:
        named = frame.rename({"value": f"the series {series}"})
        frame = merge_repeats(table.source, named, ["date"]).rename({named.columns[-1]: "value"})
    return frame.with_columns(
        series=pl.lit(series),
        kind=pl.lit(kind),
        frequency=pl.lit(frequency),
        maturity_years=pl.lit(maturity_years, pl.Float64),
    )
