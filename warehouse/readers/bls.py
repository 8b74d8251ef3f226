"""Prices and wages from the Bureau of Labor Statistics: its flat files, or its API's replies."""

from collections.abc import Iterator

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.delimited import Row
from warehouse.readers.header import Layout, spellings
from warehouse.readers.mapping import Frequency
from warehouse.readers.numbers import read_numbers
from warehouse.readers.observations import observations
from warehouse.readers.source import quoted
from warehouse.readers.table import Table, as_text
from warehouse.readers.tabulating import read_table, table_from_rows
from warehouse.readers.years import read_years

_SERIES: dict[str, tuple[str, Frequency]] = {
    "CUUR0000SA0": ("cpi", "monthly"),
    "CIU3020000000000I": ("state_local_wage_index", "quarterly"),
}
_MONTHS = {
    "monthly": {f"M{month:02}": month for month in range(1, 13)},
    "quarterly": {f"Q{quarter:02}": 3 * quarter for quarter in range(1, 5)},
}
_AVERAGES = ["M13", "Q05", "S01", "S02", "S03", "A01"]
_COLUMNS = ("series_id", "year", "period", "value")
_LAYOUT = Layout(spellings(_COLUMNS), keys=(_COLUMNS,), is_published=True)


def read_bls(contents: Contents) -> list[pl.DataFrame]:
    source = contents.source
    if contents.format == "json":
        table = table_from_rows(source, _api_rows(contents), _LAYOUT)
    else:
        table = read_table(contents, _LAYOUT)
    if table.lines.is_empty():
        raise source.error("it holds no observations.", "Download it again.")
    ids = table.cells["series_id"].str.to_uppercase().fill_null("")
    used = " and ".join(_SERIES)
    table.note("series_id", ~ids.is_in(list(_SERIES)), "unused_series", f"Only {used} are used")
    return [_read_series(table.filter(ids == code), *series) for code, series in _SERIES.items()]


def _read_series(table: Table, name: str, frequency: Frequency) -> pl.DataFrame:
    periods = table.cells["period"].str.to_uppercase().fill_null("")
    is_average = periods.is_in(_AVERAGES)
    table.note("period", is_average, "annual_average", "Not loaded")
    table, periods = table.filter(~is_average), periods.filter(~is_average)
    months = periods.replace_strict(_MONTHS[frequency], default=None, return_dtype=pl.Int8)
    years = read_years(table, "year")
    table.refuse("period", months.is_null(), f"but {name} is {frequency}.", "Download it again.")
    table.refuse("year", years.is_null(), "but every row needs it.", "Download it again.")
    dates = pl.select(pl.date(pl.lit(years), pl.lit(months), 1)).to_series()
    values = read_numbers(table, "value")
    return observations(table, dates, values, series=name, kind="level", frequency=frequency)


def _api_rows(contents: Contents) -> Iterator[Row]:
    """An observation's line is its place in the reply."""
    source = contents.source
    reply = contents.json()
    try:
        messages = [as_text(message) for message in reply.get("message") or ()]
        if reply["status"] != "REQUEST_SUCCEEDED":
            reason = " ".join(messages)[:300] or quoted(reply["status"])
            raise source.error(f"BLS refused the request: {reason}", "Download it again later.")
        results = reply["Results"]
        rows = [
            [as_text(cell) for cell in (series["seriesID"], *(row[name] for name in _COLUMNS[1:]))]
            for result in (results if isinstance(results, list) else [results])
            for series in result["series"]
            for row in series["data"]
        ]
    except (AttributeError, KeyError, TypeError):
        raise source.error("it is not a reply of BLS's API.", "Download it again.") from None
    for message in messages:
        source.note("publisher_message", "BLS sent this with its reply.", value=message)
    yield 0, list(_COLUMNS)
    yield from enumerate(rows, start=1)
