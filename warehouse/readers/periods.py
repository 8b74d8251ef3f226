"""The dates of a user's series: in one column or several, by calendar or by fiscal period."""

import re

import polars as pl

from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.observed import MONTHS_IN
from warehouse.readers.dates import is_month_or_quarter, month_number
from warehouse.readers.labels import is_fiscal, without_marks
from warehouse.readers.mapping import Frequency
from warehouse.readers.observations import period_ends, read_days
from warehouse.readers.source import quoted
from warehouse.readers.table import Table
from warehouse.readers.years import labelled_year

DATE_HEADINGS = ("date", "month", "quarter", "period", "year", "fiscal_year")
_YEAR_ENDED = re.compile(
    r"(?i)\b(?:(?:years?|fy)\W+end(?:ed|ing|s)?|fye)\W+(?:on |in )?(?:\d\d )?([a-z]{3,9})"
)
_MONTH_EDGE_DAYS = 4  # a month's first or last trading day is within this many of its edge


def read_periods(table: Table) -> tuple[Table, pl.Series]:
    """The table with one column of dates and no other of time, and each row's date."""
    # yfinance heads its dates "Price".
    first = next(name for name in (*DATE_HEADINGS, "price") if name in table)
    year = next((name for name in DATE_HEADINGS[-2:] if name in table and name != first), None)
    label = table.label(first)
    cells = table.translated(first)
    is_split = year and _lacks_years(cells, first)
    if is_split and year:
        label += f" {table.label(year)}"
        cells = _joined(table, cells, first, year)
    cells, is_year, has_fiscal_cells = _plain_periods(cells)
    is_quarter = cells.str.contains(r"(?i)q").fill_null(False)
    is_label = is_year | is_quarter
    times = [name for name in (*DATE_HEADINGS, *["day"] * bool(is_split)) if name in table]
    series = [name for name in table.cells if name not in (*times, first)]
    table = table.with_cells(first, cells).keeping([first, *series]).renamed(first, "date")
    dates = read_days(table)

    # A January that follows the December of its own year is in a fiscal year.
    wraps = (dates.dt.year().diff() == 0) & (dates.dt.month().diff().abs() == 11)
    says_fiscal = is_fiscal(label) or bool(is_split and wraps.any())
    texts = (*(text for _, text in table.source.captions), *map(table.label, series))
    captions = list(filter(is_fiscal, texts))
    is_month = bool(is_split and says_fiscal) & ~is_label
    is_stated = bool(says_fiscal or has_fiscal_cells or table.source.mapping.year_end)
    if captions and not is_stated:
        is_stated = _captions_hold(table, captions, [label, *texts], is_quarter)
    if not is_stated or not (is_label | is_month).any():
        if is_year.any():
            table.source.units["date"] = "calendar years"
        return table, dates
    end = _year_end(table, is_label | is_month, [label, *captions])
    table.source.units["date"] = f"fiscal periods, of a year that ends with month {end}"
    shifted = dates.dt.offset_by(f"{end - 12}mo").dt.month_end().zip_with(is_label, dates)
    return table, dates.dt.offset_by("-1y").zip_with(is_month & (dates.dt.month() > end), shifted)


def _lacks_years(cells: pl.Series, column: str) -> bool:
    texts = cells.drop_nulls().unique().head(100)
    is_number = texts.str.contains(r"(?i)^[mq]?\d\d?$") & (column in ("month", "quarter", "period"))
    return all(
        number or is_month_or_quarter(text) for text, number in zip(texts, is_number, strict=True)
    )


def _joined(table: Table, cells: pl.Series, column: str, year: str) -> pl.Series:
    """A year is often written only beside its first period."""
    years = _plain_periods(table.translated(year).forward_fill())[0]
    if column == "quarter":
        cells = cells.str.replace(r"^0?(\d)$", "Q$1")
    elif column == "period":
        problem = "which may be a month or a quarter."
        is_open = cells.str.contains(r"^\d$").all() and not (cells > "4").any()
        table.refuse(
            column, cells.is_not_null() & is_open, problem, 'Head it "Month" or "Quarter".'
        )
    days = " " + table.cells["day"] if "day" in table else ""
    return years + " " + cells + days


def _plain_periods(cells: pl.Series) -> tuple[pl.Series, pl.Series, bool]:
    """FY21 and 2020/21 as 2021; which cells are years; and whether any says that it is fiscal."""
    if (
        cells.str.contains(r"^\d{4}\.\d\d$").any()
        and not cells.str.contains(r"^\d{4}\.[2-9]$").any()
    ):
        cells = cells.str.replace(r"^(\d{4}\.1)$", "${1}0")  # October, as a number
    is_day = cells.str.contains(r"^\d+[-/.]\d+[-/.]\d")  # which are many, and are no years
    texts = cells.filter(~is_day).unique()
    years = {text: str(year) for text in texts if (year := labelled_year(without_marks(text)))}
    # 2011-12 is a month, unless every cell is such a span of two years.
    if len(years) < max(len(texts), 2):
        years = {
            text: year
            for text, year in years.items()
            if not re.fullmatch(r"\d{4}.(0\d|1[0-2])", text)
        }
    is_span = any(re.search(r"\d ?[-/–] ?\d", text) for text in years)
    has_fiscal = is_span or bool(cells.str.contains(r"(?i)fy|fiscal|plan year").any())
    is_year = cells.is_in(list(years)).fill_null(False)
    return cells.replace(years) if years else cells, is_year, has_fiscal


def _captions_hold(
    table: Table, captions: list[str], labels: list[str], is_quarter: pl.Series
) -> bool:
    """A report on a fiscal year may still list calendar years or quarters."""
    source = table.source
    if any(re.search(r"(?i)\bcalendar[ _-]?(?:year|quarter)", text) for text in labels):
        return False
    if not is_quarter.any() or any(re.search(r"(?i)fiscal[ _-]q", text) for text in captions):
        return True
    fix = f'If they are fiscal, set year_end = "06-30", say, in {source.mapping_name}'
    footnotes = {text for line, text in source.captions if line > table.lines[-1]}
    for title in (text for text in captions if text not in footnotes):
        problem = f"which may be a calendar or a fiscal quarter: the file says {quoted(title)}."
        table.refuse("date", is_quarter, problem, f'{fix}; if not, year_end = "12-31".')
    table.note("date", is_quarter, "assumed_period", f"Read as calendar quarters. {fix}")
    return False


def _year_end(table: Table, is_fiscal_row: pl.Series, labels: list[str]) -> int:
    source = table.source
    said = {month_number(word) for label in labels for word in _YEAR_ENDED.findall(label)} - {0}
    if source.mapping.year_end or len(said) == 1:
        return source.mapping.year_end or said.pop()
    table.refuse(
        "date",
        is_fiscal_row,
        "a fiscal period, and nothing says when the fiscal year ends.",
        f'Give its last day in {source.mapping_name}, as in year_end = "06-30". '
        "A fiscal year is named by the year in which it ends.",
    )
    return 12


def is_unfinished(table: Table, column: str, dates: pl.Series, frequency: Frequency) -> pl.Series:
    """A last row that falls short of its period's end, as a month to date does."""
    is_last = (dates == dates.max()).fill_null(False)
    earlier = dates.filter(~is_last).drop_nulls().sort()
    if frequency == "daily" or earlier.is_empty():
        return is_last & False
    last, months = dates.filter(is_last), MONTHS_IN[frequency]
    at_end, at_start = (
        edge(earlier).sum() > 0.8 * len(earlier) for edge in (_ends_month, _starts_month)
    )
    if at_end:
        due = earlier.tail(1).dt.offset_by(f"{months}mo").dt.month_end()
        is_short = (
            not _ends_month(last)[0]
            or earlier.dt.month_end()[-1] < last[0] < due.dt.month_start()[0]
        )
    else:
        is_short = at_start and not (_starts_month(last)[0] or _ends_month(last)[0])
    is_short = is_last & bool(is_short)
    table.note(column, is_short, "partial_period", "The last period is not over, so it is left out")
    return is_short


def refuse_other_spacing(table: Table, dates: pl.Series, frequency: Frequency) -> None:
    """Returns that are all a quarter apart are not those of single months, whatever is set."""
    gaps = dates.drop_nulls().unique().sort().diff().dt.total_days().drop_nulls()
    if len(gaps) > 1 and (gaps > 20 + 31 * MONTHS_IN.get(frequency, 0)).all():
        problem = f"and no two dates are neighbours, but the frequency is set to {frequency}."
        fix = f"Remove frequency from {table.source.mapping_name}."
        table.doubt("date", dates.is_not_null(), problem, fix)


def check_periods(table: Table, dates: pl.Series, name: str, frequency: Frequency) -> None:
    """A year to June must not pass for a year to December. Only an asset class may have one."""
    if frequency == "daily":
        return
    is_inside = ~(_starts_month(dates) | _ends_month(dates)).fill_null(True)
    table.note("date", is_inside, "assumed_period", f"For {name}, read as the end of its month")
    if frequency == "monthly":
        return
    months = MONTHS_IN[frequency]
    phase = period_ends(dates, frequency).dt.month() % months
    problem = f"and the series is {frequency}."
    table.refuse(
        "date",
        (phase != 0) & ((dates.dt.day() < 25) | (name not in PRICED_CLASSES)),
        f"which neither starts nor ends a calendar quarter or year, {problem}",
        "Date each fiscal period by its last day, as in 2024-06-30."
        if name in PRICED_CLASSES
        else "Give the series by month, or by calendar quarter or year.",
    )
    table.refuse(
        "date",
        phase != phase.drop_nulls().first(),
        f"which is out of step with the first date, {problem}",
        f"Give periods that end {months} months apart.",
    )


def _starts_month(dates: pl.Series) -> pl.Series:
    return dates.dt.day() <= _MONTH_EDGE_DAYS


def _ends_month(dates: pl.Series) -> pl.Series:
    return dates.dt.month_end().dt.day() - dates.dt.day() < _MONTH_EDGE_DAYS
