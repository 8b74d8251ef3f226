"""The Thrift Savings Plan's daily share prices."""

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.header import Layout
from warehouse.readers.numbers import read_numbers
from warehouse.readers.observations import observations, read_days
from warehouse.readers.tabulating import read_table

_FUNDS = {f"{letter}fund": f"tsp_{letter}" for letter in "csif"}
_LAYOUT = Layout(
    {"date": "date", **_FUNDS},
    keys=tuple(("date", name) for name in _FUNDS.values()),
    is_published=True,
)


def read_tsp(contents: Contents) -> list[pl.DataFrame]:
    table = read_table(contents, _LAYOUT)
    if table.lines.is_empty():
        raise table.source.error("it holds no prices.", "Download it again.")
    dates = read_days(table, "month_first")
    return [
        observations(
            table, dates, read_numbers(table, name), series=name, kind="level", frequency="daily"
        )
        for name in _FUNDS.values()
        if name in table
    ]
