"""The monthly returns of PivotalPath's composite index of hedge funds."""

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.header import Layout, spellings
from warehouse.readers.observations import observations, read_days
from warehouse.readers.quantities import read_rates
from warehouse.readers.tabulating import read_table

_COMPOSITE = "iHFC"
_COLUMNS = ("date", "id", "mtd")
_LAYOUT = Layout(spellings(_COLUMNS), keys=(_COLUMNS,), is_published=True)
_LARGEST_USUAL_RETURN = 0.15


def read_pivotalpath(contents: Contents) -> list[pl.DataFrame]:
    table = read_table(contents, _LAYOUT)
    is_composite = (table.cells["id"].str.to_lowercase() == _COMPOSITE.lower()).fill_null(False)
    table.note("id", ~is_composite, "unused_series", f"Only the composite, {_COMPOSITE}, is used")
    table = table.filter(is_composite)
    if not table.cells["mtd"].count():
        problem = f"it holds no returns of the composite index, {_COMPOSITE}."
        raise table.source.error(problem, "Download it again.")
    returns = read_rates(table, "mtd", lowest=-1, highest=_LARGEST_USUAL_RETURN)
    dates = read_days(table)
    return [
        observations(
            table, dates, returns, series="hedge_funds", kind="return", frequency="monthly"
        )
    ]
