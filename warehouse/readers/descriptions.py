"""What was understood of a file, in words and as plain rows of values."""

from collections.abc import Iterator
from datetime import date

import polars as pl

from warehouse.readers.files import Reading
from warehouse.readers.folder import Survey
from warehouse.readers.ranges import accepted
from warehouse.readers.release_dates import release_date
from warehouse.readers.series_names import FEEDS, identify
from warehouse.readers.source import IS_WARNING, counted, described, quoted

VALUE_COLUMNS = ("file", "key", "period", "name", "kind", "value")
_FIRST_VALUES = 3
_MOST_PUBLISHED_COLUMNS = 8
_FEEDS = {
    "ppd_values": "marts.funds, marts.fund_years and marts.allocations",
    "panel_values": "marts.funds, marts.fund_years and marts.allocations",
    "holdings": "marts.holdings and marts.allocations",
    "governance": "marts.governance",
    "gasb67": "marts.liability_sensitivities",
    "states": "marts.state_years",
    "corrections": "marts.funds and marts.fund_years, in place of any other source",
    "links": "marts.fund_links",
    "fed_quarters": "the stress tests",
    "class_assumptions": "the risk measures and the simulation, if the settings name it",
    "series": "marts.market_series",
}
# The columns of a raw table that give a value its key, its period and its name.
_KEYS = ("source_fund_id", "fund_id", "ppd_id", "state", "fund_name")
_PERIODS = ("date", "fiscal_year", "year")
_NAMES = ("name", "column_name", "variable")
_NO_TEXT = pl.lit(None, pl.String)


def loaded_values(reading: Reading) -> pl.DataFrame:
    """One row for each value that is in range. A holding's kind is its asset class."""
    rows = reading.rows
    if reading.table == "series":
        rows = rows.with_columns(name=_series_name()).rename({"value": "number"})
        rows = rows.sort("name", "date")
    keys = [pl.format("ppd:{}", c) if c == "ppd_id" else pl.col(c) for c in _KEYS if c in rows]
    places = {
        "key": pl.coalesce(*keys, _NO_TEXT),
        "period": _first_of(rows, _PERIODS),
        "kind": _first_of(rows, ("kind", "asset_class")),
    }
    if "number" in rows:
        text = _first_of(rows, ("text",))
        values = rows.select(
            "file", "line", "number", text=text, name=_first_of(rows, _NAMES), **places
        )
    else:
        own_key = [name for name in _KEYS if name in rows][:1]
        measures = rows.drop("file", "line", "asset_class", *own_key, *_PERIODS, strict=False)
        values = pl.concat(
            rows.filter(column.is_not_null()).select("file", "line", **_as_value(column), **places)
            for column in measures
        )
    for column, outside in reading.source.out_of_range.items():
        cells = outside.select("line", name=pl.lit(column), number="value")
        if cells.height:
            values = values.join(cells, on=cells.columns, how="anti", maintain_order="left")
    return values if reading.table == "series" else values.sort("line", maintain_order=True)


def csv_rows(reading: Reading) -> Iterator[tuple]:
    for *place, number, text in (
        loaded_values(reading).select(*VALUE_COLUMNS[:-1], "number", "text").iter_rows()
    ):
        yield (*place, text if number is None else _plain(number))


def description(reading: Reading) -> str:
    source, values = reading.source, loaded_values(reading)
    if reading.rows.is_empty():
        return f"{source.name}: no values."
    facts = [counted(values.height, "value")]
    if keys := values["key"].drop_nulls().n_unique():
        facts.append(counted(keys, "state" if reading.table == "states" else "fund"))
    if values["period"].count():
        facts.append(_span(values))
    if reading.table == "ppd_values":
        facts.append(
            f"released {release_date(source.path.name) or 'on a day that its name does not give'}"
        )
    feeds = f" Feeds {_FEEDS[reading.table]}." if values.height and reading.table in _FEEDS else ""
    lines = [f"{source.name}: {', '.join(facts)}.{feeds}"]
    if "date" in source.units:
        lines.append(f"  The dates are {source.units['date']}.")
    if source.is_published:
        names = values["name"].unique(maintain_order=True)
        more = f" and {len(names) - _MOST_PUBLISHED_COLUMNS} more" * (
            len(names) > _MOST_PUBLISHED_COLUMNS
        )
        return "\n".join(
            lines + [f"  {', '.join(names.head(_MOST_PUBLISHED_COLUMNS))}{more}"] * bool(len(names))
        )
    describe = _series_lines if reading.table == "series" else _column_lines
    return "\n".join([*lines, *describe(reading, values)])


def notes_of(found: Survey, *, is_brief: bool) -> list[str]:
    """What was passed over, once for each rule. `is_brief` leaves out the publishers' files."""
    published = [r.source.name for r in found.readings if r.source.is_published and is_brief]
    notes = found.issues().filter(~IS_WARNING, ~pl.col("file").is_in(published))
    firsts = notes.filter(pl.struct("file", "column_name", "rule").is_first_distinct())
    return list(map(described, firsts.iter_rows(named=True)))


def range_notes(reading: Reading) -> Iterator[str]:
    for column, outside in reading.source.out_of_range.items():
        if outside.height:
            line, value, quantity = outside.row(0)
            lowest, highest = accepted(quantity)
            yield (
                f"{reading.source.name}, line {line}: {column} is {value:g}, outside {lowest:g} to "
                f"{highest:g}, so a refresh sets it aside ({counted(outside.height, 'value')})."
            )


def _column_lines(reading: Reading, values: pl.DataFrame) -> Iterator[str]:
    for column, heading in reading.source.headings.items():
        first = _first(values.filter(name=column))
        yield f"  {quoted(heading)} is {column}{_unit(reading, column)}{first}"
    if reading.table == "corrections" and values.height:
        yield f"  It corrects {', '.join(values['name'].unique().sort())}{_first(values)}"


def _series_lines(reading: Reading, values: pl.DataFrame) -> Iterator[str]:
    named = reading.rows.with_columns(name=_series_name())
    for column, heading in reading.source.headings.items():
        series, maturity, _ = identify(column)
        rows = named.filter(pl.col("maturity_years").eq_missing(maturity), series=series)
        if column != "date" and rows.height:
            name, frequency, kind = rows.select("name", "frequency", "kind").row(0)
            own = values.filter(name=name)
            yield (
                f"  {quoted(heading)} is {name}: {frequency} {kind}s{_unit(reading, column)}, "
                f"{_span(own)}. Feeds {FEEDS.get(series, 'no analysis')}.{_first(own)}"
            )


def _unit(reading: Reading, column: str) -> str:
    unit = reading.source.units.get(column, "dollars" * column.endswith("_usd"))
    return {"": "", "fraction": ", as fractions"}.get(unit, f", in {unit.replace('_', ' ')}")


def _first(values: pl.DataFrame) -> str:
    shown = []
    for row in values.head(_FIRST_VALUES).iter_rows(named=True):
        place = (
            row["key"] and quoted(row["key"]),
            None if isinstance(row["period"], date) else row["kind"],
            row["period"],
        )
        value = quoted(row["text"] or "") if row["number"] is None else f"{row['number']:,.15g}"
        shown.append(f"{' '.join(str(part) for part in place if part)}: {value}")
    return f"\n      {'; '.join(shown)}" if shown else ""


def _span(values: pl.DataFrame) -> str:
    periods = values["period"].drop_nulls().sort()
    return " to ".join(dict.fromkeys(map(str, (periods[0], periods[-1]))))


def _series_name() -> pl.Expr:
    """A yield is named with its maturity, as in a user's file."""
    years = pl.col("maturity_years")
    count = pl.when(years < 1).then(years * 12).otherwise(years).round(2).cast(pl.String)
    unit = pl.when(years < 1).then(pl.lit("m")).otherwise(pl.lit("y"))
    maturity = "_" + count.str.strip_suffix(".0").str.replace(".", "_", literal=True) + unit
    return pl.col("series") + maturity.fill_null("")


def _first_of(rows: pl.DataFrame, columns: tuple[str, ...]) -> pl.Expr:
    return next((pl.col(name) for name in columns if name in rows), _NO_TEXT)


def _as_value(column: pl.Series) -> dict[str, pl.Expr]:
    cell, is_number = pl.col(column.name), column.dtype.is_numeric()
    return {
        "number": (cell if is_number else pl.lit(None)).cast(pl.Float64),
        "text": _NO_TEXT if is_number else cell.cast(pl.String),
        "name": pl.lit(column.name),
    }


def _plain(number: float) -> float | int:
    return int(number) if number.is_integer() and abs(number) < 1e16 else number
