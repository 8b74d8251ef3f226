"""Day numbers and times of day, which fall on different dates by different conventions.

Market and fiscal dates are weekdays or the edges of months, so the wrong convention shows.
"""

from collections.abc import Sequence
from datetime import date, timedelta

import polars as pl

from warehouse.readers.table import Table

DAY_NUMBER = r"^[1-6]\d{4}(\.\d+)?$"
EXCEL_DAY_ZERO = date(1899, 12, 30)
_MAC_DAY_ZERO = date(1904, 1, 1)
_DAY_ZEROS = {
    _MAC_DAY_ZERO: "old Excel for Mac",
    date(1960, 1, 1): "Stata and SAS",
    date(1970, 1, 1): "R",
}
_STAMP = r"^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(?::\d\d(?:\.\d+)?)? ?"
_UTC = r"(?i:z|utc|\+00(?::?00)?)"
_NEW_YORK_CLOSES = ["20:00", "21:00"]


def day_zero(table: Table, column: str, cells: pl.Series) -> date:
    """The day from which the column's day numbers count: Excel's, unless another fits better."""
    source = table.source
    usual = _MAC_DAY_ZERO if source.counts_days_from_1904 else EXCEL_DAY_ZERO
    is_number = cells.str.contains(DAY_NUMBER).fill_null(False)
    if source.mapping.day_zero or table.is_lenient or not is_number.any():
        return source.mapping.day_zero or usual
    numbers = cells.filter(is_number).str.head(5).cast(pl.Int32).unique().sort()

    def counted_from(zero: date) -> list[date]:
        return [zero + timedelta(number) for number in numbers]

    given = counted_from(usual)
    is_ancient = given[-1].year < 1975
    fits = {
        zero: _fit(days)
        for zero in _DAY_ZEROS
        if zero != usual and (days := counted_from(zero))[-1].year <= date.today().year + 1
        if is_ancient or len(days) > 2
    }
    best = max(fits, key=lambda zero: (fits[zero], zero), default=usual)
    if best != usual and fits[best] >= _fit(given) + (0 if is_ancient else 0.15):
        first = int(cells.filter(is_number)[0][:5])
        rivals = sorted((zero for zero in fits if fits[zero] == fits[best]), reverse=True)
        options = (f"{zero} for {_DAY_ZEROS[zero]} ({zero + timedelta(first)})" for zero in rivals)
        table.refuse(
            column,
            is_number & (fits[best] > 0.9 or is_ancient),
            f"which is {usual + timedelta(first)} as Excel counts days, but the dates look like "
            "another program's.",
            f"In {source.mapping_name}, set day_zero = {', '.join(options)}, or {usual} for Excel.",
        )
    return usual


def in_own_time_zone(table: Table, column: str, cells: pl.Series) -> pl.Series:
    """East of Greenwich, a midnight that was saved as UTC shows the day before."""
    source = table.source
    is_utc = cells.str.contains(f"{_STAMP}{_UTC}$").fill_null(False)
    stamps = cells.str.extract(f"{_STAMP}{_UTC}?$", 1) + " " + cells.str.extract(_STAMP, 2)
    moments = stamps.str.to_datetime("%Y-%m-%d %H:%M", strict=False)
    if zone := source.mapping.timezone:
        local = moments.dt.replace_time_zone("UTC").dt.convert_time_zone(zone)
        return local.dt.to_string("%Y-%m-%d").fill_null(cells)
    clock = stamps.str.tail(5)
    may_be_midnight = ((clock >= "10:00") & clock.str.contains("(00|30)$")).fill_null(False)
    written = moments.filter(may_be_midnight).dt.date().drop_nulls().unique().sort().to_list()
    if table.is_lenient or not written or may_be_midnight.sum() < cells.count() / 3:
        return cells
    gain = _fit([day + timedelta(1) for day in written]) - _fit(written)
    is_close = clock.is_in(_NEW_YORK_CLOSES).all() and all(day.weekday() < 5 for day in written)
    is_close |= (clock == "12:00").all()  # noon, which programs choose to keep a date safe
    is_open = (clock >= "22:00").any() or (is_utc.any() and not (is_close or _is_daily(written)))
    if gain > 0.1 or (gain > -0.1 and is_open):
        table.refuse(
            column,
            may_be_midnight,
            "which may be midnight of the next day, saved as UTC.",
            f'Name the market\'s time zone in {source.mapping_name}: timezone = "Europe/Berlin" or '
            '"Asia/Tokyo", say; or "UTC" if the days are right as written.',
        )
    return cells


def _fit(days: Sequence[date]) -> float:
    """The share of sorted days that are weekdays, if daily, or else that end or start months."""
    if _is_daily(days):
        return sum(day.weekday() < 5 for day in days) / len(days)
    ends = [_next_month_within(day, 3 if day.weekday() == 4 else 1) for day in days]
    return max(sum(ends), sum(day.day == 1 for day in days)) / len(days)


def _next_month_within(day: date, days: int) -> bool:
    return (day + timedelta(days)).month != day.month


def _is_daily(days: Sequence[date]) -> bool:
    return len(days) > 1 and (days[-1] - days[0]).days < 5 * len(days)
