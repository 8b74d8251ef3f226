"""Dates in any usual spelling. Day and month are told apart by proof, never by guess."""

import calendar
import re
from datetime import date, timedelta

import polars as pl

from warehouse.readers.calendars import DAY_NUMBER, EXCEL_DAY_ZERO, day_zero, in_own_time_zone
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
_QUARTER = r"(?:q(?:tr|uarter)?\W*([1-4])|([1-4])\W*q(?:tr|uarter)?)"
_YEAR_OF_PERIOD = r"(?:[cf]y\W*)?(\d{4}|\d\d)"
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
    stamped = in_own_time_zone(table, column, table.translated(column, table.filled(column)))
    _refuse_swapped(table, column, stamped)
    cells = stamped.str.replace(_TIME, "")
    zero = day_zero(table, column, cells)
    dates = _iso_dates(cells)
    texts = cells.filter(dates.is_null()).drop_nulls().unique()
    order = _order(table, column, cells, usual_order)
    parsed = pl.Series([parse_date(text, order, periods, zero) for text in texts], dtype=pl.Date)
    if len(texts):
        dates = dates.fill_null(cells.replace_strict(texts, parsed, default=None))
    table.reject(column, cells.is_not_null() & dates.is_null(), "a date", "Write it as 2024-06-30.")
    return dates


def is_period(text: str) -> bool:
    """Whether it is written as a date or a period. A day's number is too like any other."""
    text = re.sub(_TIME, "", text[:60].strip())
    if re.fullmatch(r"\d{5}(\.\d+)?|\d{4}\.\d{3,}", text):
        return False
    is_label = re.fullmatch(r"(?i)fye?\W*(\d\d){1,2}([-/](\d\d){1,2})?|\d{4}[-/](\d\d){1,2}", text)
    return bool(is_label or _iso_day(text) or any(parse_date(text, o, True) for o in _ORDERS))


def _iso_day(text: str) -> bool:
    return bool(re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d", text))


def month_number(text: str) -> int:
    """Of a month's name, or 0."""
    name = text.strip().lower().removesuffix(".")
    found = (n for n, month in enumerate(_MONTHS, 1) if len(name) >= 3 and month.startswith(name))
    return next(found, 0)


def is_month_or_quarter(text: str) -> bool:
    """With no year, as in Jan or Q1."""
    return bool(month_number(text) or re.fullmatch(_QUARTER, _bare(text)))


def _refuse_swapped(table: Table, column: str, cells: pl.Series) -> None:
    """Excel makes dates of those that it can read in its own order, and leaves the rest as text."""
    typed = cells.str.extract_groups(r"^\d{4}-(\d\d)-(\d\d) 00:00:00$").struct.unnest()
    texts = cells.str.extract_groups(r"^(\d\d?)[-/.](\d\d?)[-/.]\d{2,4}\b").struct.unnest()
    month, day = typed.cast(pl.Int8, strict=False)
    larger = texts.cast(pl.Int8, strict=False).max_horizontal()
    # The first days of months become the first days of January, weekends among them.
    if (month == 1).all() and (day <= 12).all() and day.drop_nulls().n_unique() > 5:
        is_weekend = cells.str.head(10).str.to_date("%Y-%m-%d", strict=False).dt.weekday() > 5
        if is_weekend.any() and larger.is_null().all():
            problem = "and all dates are 1 to 12 January: Excel may have swapped days and months."
            fix = "Use the original file as it was before Excel opened it."
            table.doubt(column, day.is_not_null(), problem, fix)
    if (day <= 12).all() and (day != month).any() and (larger > 12).all():
        table.refuse(
            column,
            larger.is_not_null(),
            "which is text, among date cells whose days are all 12 or less: Excel has probably "
            "swapped their days and months.",
            "Use the original file as it was before Excel opened it, or write every date as "
            "2024-06-30.",
        )


def _iso_dates(cells: pl.Series) -> pl.Series:
    digits = cells.str.extract(r"^((?:18|19|20|21)[0-9]{2}(?:-[0-9]{2}-[0-9]{2}|[0-9]{4}))$")
    return digits.str.replace_all("-", "").str.to_date("%Y%m%d", strict=False)


def _order(table: Table, column: str, cells: pl.Series, usual: DateOrder | None) -> DateOrder:
    source = table.source
    is_unordered = cells.str.contains(_UNORDERED)
    if source.mapping.date_order or not is_unordered.any():
        return source.mapping.date_order or "month_first"
    texts = cells.filter(is_unordered).unique(maintain_order=True).to_list()
    readings = {order: [parse_date(text, order) for text in texts] for order in _ORDERS}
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
    proven = _best_orders({order: [parse_date(text, order) for text in others] for order in best})
    if len(proven) == 1:
        return proven[0]
    if usual in proven:
        table.note(column, is_unordered, "assumed_date_order", f"Read as {usual}")
        return usual
    doubtful = [text for text in texts if len({parse_date(text, order) for order in proven}) > 1]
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


def _bare(text: str) -> str:
    text = _WEEKDAY.sub("", text[:60].lower().replace("’", "'")).rstrip("*†")
    return re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bof\b", "", text).strip()


def parse_date(
    text: str, order: DateOrder, periods: bool = False, zero: date = EXCEL_DAY_ZERO
) -> date | None:
    text = _bare(text)
    if len(text) > 40 or not re.fullmatch(r"[a-z0-9\s/.,':_-]+", text):
        return None
    if re.fullmatch(DAY_NUMBER, text):
        return zero + timedelta(int(text[:5]))
    try:
        day = (_period_end(text) if periods else None) or _day(text, order)
    except ValueError:
        return None
    return day if day and _YEARS[0] <= day.year < _YEARS[1] else None


def _day(text: str, order: DateOrder) -> date | None:
    fields = re.findall(r"\d+|[a-z]+", text)
    if len(fields) != 3 or ":" in text:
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
    year = full_year(parts["y"])
    # 30/06/09 is no date of 1930, when the year comes first.
    if letters == "ymd" and len(parts["y"]) == 2 and year < 1932:
        return None
    return date(year, _month(parts["m"]), int(parts["d"]))


def _period_end(text: str) -> date | None:
    text = text.replace("_", " ")
    if match := re.fullmatch(r"(?:cy ?)?(\d{4})", text):
        year, month = match[1], 12
    elif match := re.fullmatch(rf"{_YEAR_OF_PERIOD}\W*{_QUARTER}", text):
        year, month = match[1], 3 * int(match[2] or match[3])
    elif match := re.fullmatch(rf"{_QUARTER}\W*{_YEAR_OF_PERIOD}", text):
        year, month = match[3], 3 * int(match[1] or match[2])
    elif match := re.fullmatch(
        r"(\d{4})(?:[-/: ]*m(?=\d)|[-/: ]+|\.?(?=\d\d|[a-z]))(\d\d?|[a-z]+)\.?", text
    ):
        year, month = match[1], _month(match[2])
    elif match := re.fullmatch(r"(\d\d?)\W+(\d{4})|([a-z]+)\W*(\d{4}|\d\d)", text):
        year, month = match[2] or match[4], _month(match[1] or match[3])
    else:
        return None
    return date(full_year(year), month, calendar.monthrange(full_year(year), month)[1])


def _month(field: str) -> int:
    return month_number(field) or int(field)


def full_year(field: str) -> int:
    """A year of two digits is the latest such year up to the next."""
    if len(field) == 4:
        return int(field)
    if len(field) != 2:
        raise ValueError(field)
    latest = date.today().year + 1
    return latest - (latest - int(field)) % 100
