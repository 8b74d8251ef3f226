"""Users' own market series: a column of dates and one for each series, or a Yahoo or FRED file."""

import re
from dataclasses import replace

import polars as pl

from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.observed import MONTHS_IN
from warehouse.readers.contents import Contents
from warehouse.readers.fields import ranged
from warehouse.readers.header import Layout, suggestion
from warehouse.readers.mapping import Frequency, SeriesKind, Unit
from warehouse.readers.numbers import read_numbers
from warehouse.readers.observations import frequency_of, observations, period_ends, read_days
from warehouse.readers.quantities import read_amounts, read_rates
from warehouse.readers.table import Table
from warehouse.readers.tabulating import read_table

_DATE_HEADINGS = ("date", "month", "quarter", "period", "year")
_WITH_MATURITY = re.compile(r"(.*yield|treasury_nominal|treasury_real)_(\d+(?:_\d+)?)([ym])")
_FRED_YIELD = re.compile(r"(?:d?gs|d?fii|hqmcb|dtb)(\d+)(mo|yr)?")
_KINDS: dict[SeriesKind, str] = {
    "yield": r".*yield|treasury_(nominal|real|real_long_term)",
    "level": r".*_(index|price|level)|cpi|tsp_[csif]",
    "return": r".*_(returns?|excess|risk_free|small_minus_big|high_minus_low)|real_estate_industry",
}
_QUOTES = {"date", "close", "adj_close", "volume"}
_FIGURE = r"^[^\p{L}]*\d"
_YIELD = ranged("rate", "yield")
# Most values beyond these are taken for percentages.
_LARGEST_USUAL_RETURN = {"daily": 0.05, "monthly": 0.15, "quarterly": 0.3, "annual": 0.6}


def _snake_case(heading: str) -> str | None:
    name = re.sub(r"[\W_]+", "_", heading.lower()).strip("_")
    # Yahoo's page explains its two closing prices inside their headings.
    return re.sub(r"^((adj_)?close)_.*price_adjusted.*", r"\1", name) or None


_LAYOUT = Layout(
    {"observationdate": "date"},
    keys=(*((name,) for name in _DATE_HEADINGS), ("price", "open", "high", "low")),
    name_other=_snake_case,
)


def read_series(contents: Contents) -> list[pl.DataFrame]:
    table = read_table(contents, _LAYOUT)
    # yfinance heads its dates "Price".
    table = _renamed(table, next(n for n in (*_DATE_HEADINGS, "price") if n in table), "date")
    is_quotes = {"open", "high", "low"} <= set(table.cells) or set(table.cells) <= _QUOTES
    if is_quotes:
        table = _closing_prices(table)
    dates = read_days(table)
    frames = {}
    for column in table.cells:
        if column != "date" and _holds_numbers(table, column):
            if (identity := _identify(column)[:2]) in frames:
                problem = f"two columns give the series {identity[0]}."
                raise table.source.error(problem, "Remove or rename one of them.")
            frames[identity] = _read_column(table, dates, column, is_quotes=is_quotes)
    if len(dates) and not frames:
        raise table.source.error("it has dates but no numbers.", "Fill it in, or remove it.")
    return list(frames.values())


def _holds_numbers(table: Table, column: str) -> bool:
    cells = table.filled(column)
    if column not in _DATE_HEADINGS and cells.str.contains(_FIGURE).any():
        return True
    table.note(column, cells.is_not_null(), "unknown_column", "Not a series, so not loaded")
    return False


def _renamed(table: Table, old: str, new: str) -> Table:
    cells = {new if name == old else name: values for name, values in table.cells.items()}
    return replace(table, cells=cells, headings=table.headings | {new: table.headings[old]})


def _closing_prices(table: Table) -> Table:
    """A Yahoo file is one series, named after the file unless the mapping names it."""
    source = table.source
    words = pl.any_horizontal(pl.all().str.contains("(?i)dividend|split|^ticker$"))
    is_aside = pl.DataFrame(table.cells).select(words).to_series().fill_null(False)
    table.note("date", is_aside, "footnote", "A ticker, dividend or split is not a price")
    table = table.filter(~is_aside)
    chosen = [name for name in source.mapping.columns if name != "date"]
    if not chosen:
        price = "adj_close" if "adj_close" in table else "close"
        if price not in table:
            raise source.error("it has no closing prices.", "Export it again.")
        chosen = [_snake_case(source.stem) or price]
        detail = f"Loaded as {chosen[0]}; the file's other columns are not used."
        if price == "close":
            detail += " Unless it is adjusted, a closing price leaves out dividends."
        source.note("closing_price", detail, column=table.headings[price])
        table = _renamed(table, price, chosen[0])
    return replace(table, cells={name: table.cells[name] for name in ("date", *chosen)})


def _read_column(table: Table, dates: pl.Series, column: str, *, is_quotes: bool) -> pl.DataFrame:
    source = table.source
    written = read_numbers(table, column)
    name, maturity, usual_unit = _identify(column)
    kind = source.mapping.of(column).kind or ("yield" if maturity else None)
    kind = kind or ("level" if is_quotes else _kind(table, column, written.drop_nulls()))
    frequency = frequency_of(source, column, dates.filter(written.is_not_null()))
    if kind == "level":
        values = read_amounts(table, column)
    else:
        highest = _YIELD.highest if kind == "yield" else _LARGEST_USUAL_RETURN[frequency]
        values = read_rates(table, column, lowest=-1, highest=highest, usual_unit=usual_unit)
    if kind == "yield" and maturity is None and name != "treasury_real_long_term":
        problem = f"{column} is a yield with no maturity."
        raise source.error(problem, "Name it as in corporate_yield_10y or bill_yield_3m.")
    if is_quotes and frequency != "daily":
        # Yahoo ends a monthly file with the latest day, in a month that already has a row.
        ends = period_ends(dates, frequency)
        is_extra = ends.is_duplicated() & (dates == dates.max())
        table.note(column, is_extra, "repeated_row", "A second price for the last period")
        values = values.set(is_extra, None)
    if frequency in ("quarterly", "annual"):
        _check_periods(table, dates.set(values.is_null(), None), name, frequency)
    maturity = maturity if kind == "yield" else None
    return observations(
        table, dates, values, series=name, kind=kind, frequency=frequency, maturity_years=maturity
    )


def _check_periods(table: Table, dates: pl.Series, name: str, frequency: Frequency) -> None:
    """A year to June must not pass for a year to December. Only an asset class may have one."""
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


def _identify(column: str) -> tuple[str, float | None, Unit | None]:
    """A column's series, its maturity in years if it is a yield, and the unit that FRED uses."""
    if match := _WITH_MATURITY.fullmatch(column):
        count = float(match[2].replace("_", "."))
        return match[1], count / 12 if match[3] == "m" else count, None
    if match := _FRED_YIELD.fullmatch(column):
        is_months = match[2] == "mo" or (column.startswith("dtb") and not match[2])
        return column, int(match[1]) / (12 if is_months else 1), "percent"
    stem = re.sub(r"_(returns?|index|price|level)$", "", column)
    return stem if stem in PRICED_CLASSES else column, None, None


def _kind(table: Table, column: str, values: pl.Series) -> SeriesKind:
    """By the name, or else by the unit, or else by values that can only be one thing."""
    source = table.source
    for kind, pattern in _KINDS.items():
        if re.fullmatch(pattern, column):
            return kind
    has_unit = source.mapping.of(column).unit in ("fraction", "percent", "basis_points")
    is_rate = has_unit or table.cells[column].str.contains("%").any()
    is_priced = column in PRICED_CLASSES
    is_small = (values.abs() < 1).all()
    if is_priced and (is_rate or (values <= 0).any() or (values.abs() < 0.25).all()):
        return "return"
    if is_priced and not (values > 20).all():
        raise source.error(
            f"nothing shows whether {column} holds returns or the levels of an index.",
            f'Set kind = "level", or kind = "return" and its unit, in {source.mapping_name}.',
        )
    guess: SeriesKind = "return" if is_rate or (is_small and (values < 0).any()) else "level"
    detail = f"Read as a {guess}. If that is wrong, set its kind in {source.mapping_name}."
    if not is_priced:
        detail += f" No analysis uses a series of this name. {suggestion(column, PRICED_CLASSES)}"
    source.note("assumed_kind", detail.strip(), column=column)
    return guess
