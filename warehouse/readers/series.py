"""Users' own market series: dates, and a column for each series."""

import polars as pl

from pyengine.asset_classes import PRICED_CLASSES
from warehouse.errors import InputError
from warehouse.readers import quotes, series_values
from warehouse.readers.contents import Contents
from warehouse.readers.header import Layout, spellings, squash
from warehouse.readers.labels import kind_in, rate_unit_in, without_units
from warehouse.readers.mapping import SeriesKind
from warehouse.readers.numbers import read_numbers
from warehouse.readers.observations import frequency_of, observations, period_ends
from warehouse.readers.periods import (
    DATE_HEADINGS,
    check_periods,
    is_unfinished,
    read_periods,
    refuse_other_spacing,
)
from warehouse.readers.quantities import RATE_POWERS
from warehouse.readers.ranges import is_out_of_range
from warehouse.readers.series_names import (
    KNOWN_COLUMNS,
    feeds,
    identify,
    kind_by_name,
    nearest_series,
    snake_case,
)
from warehouse.readers.source import quoted
from warehouse.readers.table import Table
from warehouse.readers.tabulating import read_table
from warehouse.readers.totals import without_totals

_FIGURE = r"^[^\p{L}]*\d"
_ANONYMOUS = ("return", "returns", "totalreturn", "netreturn", "monthlyreturn", "index", "level")
_NAREIT = "All Equity REITs Total Return"


def _name_other(heading: str) -> str | None:
    """A yield's name may be followed by its unit, as any other that we know may."""
    bare = snake_case(without_units(heading))
    return bare if bare and feeds(bare) else snake_case(heading)


_LAYOUT = Layout(
    spellings(
        (*DATE_HEADINGS, *KNOWN_COLUMNS), observationdate="date", fy="fiscal_year", qtr="quarter"
    ),
    keys=(*((name,) for name in DATE_HEADINGS), ("price", "open", "high", "low")),
    name_other=_name_other,
)


def read_series(contents: Contents) -> list[pl.DataFrame]:
    source = contents.source
    table = without_totals(_as_published(read_table(contents, _LAYOUT)))
    if is_quotes := quotes.is_quotes(table):
        table = quotes.without_asides(table)
    table, dates = read_periods(table)
    table = quotes.closing_prices(table) if is_quotes else _named_by_file(table)
    columns = [name for name in table.cells if name != "date" and _is_wanted(table, name)]
    source.headings = {name: table.headings[name] for name in ("date", *columns)}
    frames: dict[tuple, pl.DataFrame] = {}
    for column in columns:
        with source.going_on():
            if (identity := identify(column)[:2]) in frames:
                line = f"{column} = {quoted(table.headings[column])}"
                fix = f"Choose one under [columns] in {source.mapping_name}, as in {line}."
                raise source.error(f"two columns give the series {identity[0]}.", fix)
            try:
                frames[identity] = _read_column(table, dates, column, is_quotes=is_quotes)
            except InputError as error:
                if not _is_incidental(table, column, columns):
                    raise
                del source.headings[column]
                detail = f"Not loaded: {error.problem}"
                source.note(
                    "unknown_column", detail, line=error.line, column=table.headings[column]
                )
    source.stop_at_faults()
    if len(dates) and not frames:
        raise source.error("it has dates but no numbers.", "Fill it in, or remove it.")
    return list(frames.values())


def _as_published(table: Table) -> Table:
    """Of the many indexes in Nareit's workbook, the one that its users mean by real estate."""
    source = table.source
    chosen = [name for name, heading in table.headings.items() if heading == _NAREIT]
    if source.mapping.renamed or not chosen:
        return table
    detail = f"Loaded as real_estate. To choose another index, name it in {source.mapping_name}."
    source.note("assumed_series", detail, column=_NAREIT)
    return table.keeping(["date", *chosen]).renamed(chosen[0], "real_estate_return")


def _named_by_file(table: Table) -> Table:
    """The one column of hedge_funds.csv may be headed just "Return"."""
    name = snake_case(table.source.stem) or ""
    columns = [column for column in table.cells if column != "date"]
    if len(columns) != 1 or table.source.mapping.columns or not feeds(name):
        return table
    is_anonymous = squash(without_units(columns[0])) in _ANONYMOUS
    return table.renamed(columns[0], name) if is_anonymous else table


def _is_wanted(table: Table, column: str) -> bool:
    source, heading = table.source, table.headings[column]
    cells = table.filled(column)
    if not cells.str.contains(_FIGURE).any():
        table.note(column, cells.is_not_null(), "unknown_column", "Not a series, so not loaded")
        return False
    rivals = {identify(name)[:2] for name in source.mapping.renamed}
    if column not in source.mapping.columns and identify(column)[:2] in rivals:
        source.note("unknown_column", "Not loaded.", column=heading)
        return False
    # Beside a column that the mapping had to name, "Cash" is as likely a balance or a weight.
    is_ours = heading == column and "_" in column
    picks_columns = source.mapping.renamed.keys() - set(DATE_HEADINGS)
    if (
        column in PRICED_CLASSES
        and picks_columns
        and column not in source.mapping.columns
        and not is_ours
    ):
        line = f"{column} = {quoted(heading)} under [columns] in {source.mapping_name}"
        detail = f"Not loaded. If it holds that class's returns or index, set {line}."
        source.note("unknown_column", detail, column=heading)
        return False
    return True


def _is_incidental(table: Table, column: str, columns: list[str]) -> bool:
    """A fault in a column that was not asked for, or is nearly empty, need not stop the others."""
    mapped = table.source.mapping.columns
    if column in mapped or not any(
        feeds(other) or other in mapped for other in columns if other != column
    ):
        return False
    return not feeds(column) or table.cells[column].count() < min(len(table.lines) / 2, 3)


def _read_column(table: Table, dates: pl.Series, column: str, *, is_quotes: bool) -> pl.DataFrame:
    source = table.source
    written = read_numbers(table, column)
    name, maturity, _ = identify(column)
    kind = source.mapping.of(column).kind or ("yield" if maturity else None)
    kind = kind or _kind(table, column, written.drop_nulls(), is_quotes=is_quotes)
    frequency = frequency_of(source, column, dates.filter(written.is_not_null()))
    if kind == "yield" and maturity is None and name != "treasury_real_long_term":
        problem = f"{column} is a yield with no maturity."
        raise source.error(problem, "Name it as in corporate_yield_10y or bill_yield_3m.")
    is_left_out = is_unfinished(table, column, dates.set(written.is_null(), None), frequency)
    if is_quotes and frequency != "daily":
        # Yahoo ends a monthly file with the latest day, in a month that already has a row.
        is_extra = period_ends(dates, frequency).is_duplicated() & (dates == dates.max())
        table.note(
            column, is_extra & ~is_left_out, "repeated_row", "A second price for the last period"
        )
        is_left_out |= is_extra
    if is_left_out.any():
        keep, table = ~is_left_out, table.keeping(["date", column])
        table, dates, written = table.filter(keep), dates.filter(keep), written.filter(keep)
    if kind == "return":
        refuse_other_spacing(table, dates.set(written.is_null(), None), frequency)
    check_periods(table, dates.set(written.is_null(), None), name, frequency)
    if kind == "level":
        values = series_values.read_levels(table, column, dates, frequency)
    elif kind == "return":
        values = series_values.read_returns(table, column, dates, frequency)
    else:
        values = series_values.read_yields(table, column)
    if name in PRICED_CLASSES:
        series_values.refuse_foreign(table, column)
    if kind == "return" and source.units.get("date") == "calendar years" and feeds(column):
        detail = (
            f"Read as calendar years. If they are fiscal, set year_end in {source.mapping_name}."
        )
        source.note("assumed_period", detail, column=column)
    rows = observations(
        table, dates, values, series=name, kind=kind, frequency=frequency,
        maturity_years=maturity if kind == "yield" else None,
    )  # fmt: skip
    if kind != "return":  # returns that are out of range are already left out
        quantity = "yield" if kind == "yield" else "index_level"
        places = pl.DataFrame({"line": table.lines, "value": values, "quantity": quantity})
        is_outside = is_out_of_range(values, quantity) | ((values == 0) & (kind == "level"))
        source.out_of_range[column if maturity else name] = places.filter(is_outside)
    if not feeds(column):
        _warn_of_no_use(table, column)
    return rows


def _warn_of_no_use(table: Table, column: str) -> None:
    source, heading = table.source, table.headings[column]
    detail = f"It loads as {column}, which no analysis uses."
    if nearest := nearest_series(column):
        line = f"{nearest} = {quoted(heading)} under [columns] in {source.mapping_name}"
        detail += f' Did you mean "{nearest}"? Then set {line}.'
    else:
        detail += " docs/your-own-data.md lists the names that are used."
    source.note("feeds_nothing", detail, column=heading)


def _kind(table: Table, column: str, values: pl.Series, *, is_quotes: bool) -> SeriesKind:
    """By the name, or else by the heading or the unit, or else by values that can be only one."""
    source, label = table.source, table.label(column)
    has_unit = source.mapping.of(column).unit in RATE_POWERS or bool(rate_unit_in(label))
    is_shown = column in table.shown_as_percent and table.shown_as_percent[column].any()
    is_rate = has_unit or is_shown or table.cells[column].str.contains("%").any()
    if is_quotes and not is_rate:
        return "level"
    if named := kind_by_name(column):
        return named
    is_priced = column in PRICED_CLASSES
    if is_priced and (is_rate or (values.abs() < 0.25).all()):
        return "return"
    if is_priced and (values > 20).sum() > 0.9 * len(values):
        return "level"
    if is_priced and (said := kind_in(label)):
        return said
    if is_priced and (values <= 0).any():
        return "return"
    if is_priced:
        as_levels = source.setting(column, 'kind = "level"')
        raise source.error(
            f"nothing shows whether {column} holds returns or the levels of an index.",
            f'Set {as_levels}, or kind = "return" and its unit.',
        )
    is_small = (values.abs() < 1).all()
    guess: SeriesKind = "return" if is_rate or (is_small and (values < 0).any()) else "level"
    detail = f"Read as a {guess}. If that is wrong, set its kind in {source.mapping_name}."
    source.note("assumed_kind", detail, column=column)
    return guess
