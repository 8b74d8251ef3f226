"""Cboe's daily closes of the S&P 500, which have no dividends."""

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.header import Layout
from warehouse.readers.numbers import read_numbers
from warehouse.readers.observations import observations, read_days
from warehouse.readers.tabulating import read_table

_SERIES = "cboe_spx"
_LAYOUT = Layout({"date": "date", "spx": _SERIES}, keys=(("date", _SERIES),), is_published=True)


def read_cboe(contents: Contents) -> list[pl.DataFrame]:
    table = read_table(contents, _LAYOUT)
    if table.lines.is_empty():
        raise table.source.error("it holds no prices.", "Download it again.")
    dates, closes = read_days(table, "month_first"), read_numbers(table, _SERIES)
    return [observations(table, dates, closes, series=_SERIES, kind="level", frequency="daily")]
