"""Dates in any usual spelling. Day and month are told apart by proof, never by guess."""

import calendar
import re
from datetime import date, timedelta

import polars as pl

from warehouse.readers.mapping import DateOrder
from warehouse.readers.table import Table

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_ORDERS: dict[DateOrder, str] = {"month_first": "mdy", "day_first": "dmy", "year_first": "ymd"}
_TIME = r"(?i)[T,\s]\s*\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([ap]m)?\s*(z|utc|[+-]\d\d(:?\d\d)?)?$"
_UNORDERED = r"^\d{1,2}[-/. ]+\d{1,2}[-/. ]+(\d{2}|\d{4})$"
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_EXCEL_EPOCH = date(1899, 12, 30)
_YEARS = (1800, 2200)


def read_dates(
    table: Table, column: str, *, periods: bool = False, usual_order: DateOrder | None = None
) -> pl.Series:
    """With `periods`, a year, quarter or month stands for its last day.

    `usual_order` is a publisher's habit, which holds unless the file proves another.
    """
    cells = table.cells[column]
    dates = _iso_dates(cells)
    if dates.null_count() == cells.null_count():
        return dates
    cells = table.filled(column).str.replace(_TIME, "")
    dates = _iso_dates(cells)
    texts = cells.filter(dates.is_null()).drop_nulls().unique()
    order = _order(table, column, cells, usual_order)
    parsed = pl.Series([_parse(text, order, periods) for text in texts], dtype=pl.Date)
    if len(texts):
        dates = dates.fill_null(cells.replace_strict(texts, parsed, default=None))
    table.reject(column, cells.is_not_null() & dates.is_null(), "a date", "Write it as 2024-06-30.")
    return dates


def _iso_dates(cells: pl.Series) -> pl.Series:
    digits = cells.str.extract(r"^((?:18|19|20|21)[0-9]{2}(?:-[0-9]{2}-[0-9]{2}|[0-9]{4}))$")
    return digits.str.replace_all("-", "").str.to_date("%Y%m%d", strict=False)


def _order(table: Table, column: str, cells: pl.Series, usual: DateOrder | None) -> DateOrder:
    source = table.source
    is_unordered = cells.str.contains(_UNORDERED)
    if source.mapping.date_order or not is_unordered.any():
        return source.mapping.date_order or "month_first"
    texts = cells.filter(is_unordered).unique(maintain_order=True).to_list()
    readings = {order: [_parse(text, order) for text in texts] for order in _ORDERS}
    best = _best_orders(readings)
    if not table.is_lenient:
        for position, text in enumerate(texts):
            if not readings[best[0]][position] and any(
                readings[order][position] for order in _ORDERS if order != "year_first"
            ):
                problem = f"but other rows are written {best[0].replace('_', ' ')}."
                table.refuse(column, cells == text, problem, "Write every date as 2024-06-30.")
    if all(readings[order] == readings[best[0]] for order in best):
        return best[0]
    everywhere = pl.concat(table.cells.values()).str.replace(_TIME, "")
    others = everywhere.filter(everywhere.str.contains(_UNORDERED)).unique()
    proven = _best_orders({order: [_parse(text, order) for text in others] for order in best})
    if len(proven) == 1:
        return proven[0]
    if usual in proven:
        table.note(column, is_unordered, "assumed_date_order", f"Read as {usual}")
        return usual
    doubtful = [text for text in texts if len({_parse(text, order) for order in proven}) > 1]
    options = " or ".join(f'date_order = "{order}"' for order in proven)
    table.refuse(
        column,
        cells.is_in(doubtful),
        f"and nothing shows whether it is {' or '.join(proven).replace('_', ' ')}.",
        f"Set {options} in {source.mapping_name}.",
    )
    return proven[0]


def _best_orders(readings: dict[DateOrder, list[date | None]]) -> list[DateOrder]:
    """The orders under which the most cells are dates."""
    fewest = min(dates.count(None) for dates in readings.values())
    return [order for order, dates in readings.items() if dates.count(None) == fewest]


def _parse(text: str, order: DateOrder, periods: bool = False) -> date | None:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bof\b", "", _WEEKDAY.sub("", text.lower()))
    if len(text) > 40 or not re.fullmatch(r"[a-z0-9\s/.,'-]+", text):
        return None
    try:
        day = (_period_end(text) if periods else None) or _day(text, order)
    except ValueError:
        return None
    return day if day and _YEARS[0] <= day.year < _YEARS[1] else None


def _day(text: str, order: DateOrder) -> date | None:
    if re.fullmatch(r"[1-6]\d{4}(\.\d+)?", text):
        return _EXCEL_EPOCH + timedelta(int(float(text)))
    fields = re.findall(r"\d+|[a-z]+", text)
    if len(fields) != 3:
        return None
    if len(fields[0]) == 4 and fields[0].isdigit():
        letters = "ymd"
    elif fields[0].isalpha():
        letters = "mdy"
    elif fields[1].isalpha():
        letters = "ymd" if order == "year_first" else "dmy"
    else:
        letters = _ORDERS[order]
    parts = dict(zip(letters, fields, strict=True))
    if len(parts["d"]) > 2 or len(parts["m"]) > 9:
        return None
    year = _year(parts["y"])
    # 30/06/09 is no date of 1930, when the year comes first.
    if letters == "ymd" and len(parts["y"]) == 2 and year < 1932:
        return None
    return date(year, _month(parts["m"]), int(parts["d"]))


def _period_end(text: str) -> date | None:
    if re.fullmatch(r"\d{4}", text):
        year, month = text, 12
    elif match := re.fullmatch(r"(\d{4})\W*q([1-4])", text):
        year, month = match[1], 3 * int(match[2])
    elif match := re.fullmatch(r"q([1-4])\W*(\d{4})", text):
        year, month = match[2], 3 * int(match[1])
    elif match := re.fullmatch(r"(\d{4})(?:[-/m ]+|(?=\d\d))(\d\d?|[a-z]+)", text):
        year, month = match[1], _month(match[2])
    elif match := re.fullmatch(r"(\d\d?|[a-z]+)\W+(\d{4})|([a-z]+)-(\d\d)", text):
        year, month = match[2] or match[4], _month(match[1] or match[3])
    else:
        return None
    return date(_year(year), month, calendar.monthrange(_year(year), month)[1])


def _month(field: str) -> int:
    named = [len(field) >= 3 and name.startswith(field) for name in _MONTHS]
    return named.index(True) + 1 if any(named) else int(field)


def _year(field: str) -> int:
    """A year of two digits is the latest such year up to the next."""
    if len(field) == 4:
        return int(field)
    if len(field) != 2:
        raise ValueError(field)
    latest = date.today().year + 1
    return latest - (latest - int(field)) % 100
