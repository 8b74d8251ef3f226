"""The Federal Reserve's domestic stress-test tables: a supervisory scenario, or its history."""

from dataclasses import replace

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.header import Layout, squash
from warehouse.readers.numbers import read_numbers
from warehouse.readers.observations import read_days
from warehouse.readers.tabulating import read_table
from warehouse.readers.words import read_text

_COLUMNS = {
    "scenario": "Scenario Name",
    "date": "Date",
    "stock_index": "Dow Jones Total Stock Market Index (Level)",
    "property_index": "Commercial Real Estate Price Index (Level)",
    "treasury_yield": "10-year Treasury yield",
}
_LAYOUT = Layout(
    {squash(heading): name for name, heading in _COLUMNS.items()}
    | {squash(heading.removesuffix("(Level)")): name for name, heading in _COLUMNS.items()},
    keys=(tuple(_COLUMNS),),
    is_published=True,
)
_QUARTER_ENDS = ("03-31", "06-30", "09-30", "12-31")


def read_fed(contents: Contents) -> list[pl.DataFrame]:
    table = read_table(contents, _LAYOUT)
    if table.lines.is_empty():
        raise table.source.error("it holds no quarters.", "Download it again.")
    days = table.cells["date"].str.replace(r"(?i)^Q([1-4]) ?(\d{4})$", "$2 Q$1")
    for quarter, end in enumerate(_QUARTER_ENDS, 1):
        days = days.str.replace(rf"(?i)^(\d{{4}})[ :-]?Q{quarter}$", f"${{1}}-{end}")
    rows = pl.DataFrame(
        {
            "line": table.lines,
            "scenario": read_text(table, "scenario"),
            "date": read_days(replace(table, cells=table.cells | {"date": days}), "month_first"),
            "stock_index": read_numbers(table, "stock_index"),
            "property_index": read_numbers(table, "property_index"),
            "treasury_yield": read_numbers(table, "treasury_yield", power=-2),
        }
    )
    fix = "Download the table again."
    table.refuse("scenario", rows["scenario"].is_null(), "but each row needs a name.", fix)
    is_history = rows["scenario"].str.to_lowercase().str.contains("^(actual|historic)")
    for name in ("stock_index", "property_index", "treasury_yield"):
        table.refuse(name, rows[name].is_null() & ~is_history, "but a scenario needs it.", fix)
    for name in ("stock_index", "property_index"):
        table.refuse(name, rows[name] <= 0, "but an index is positive.", fix)
    table.refuse("treasury_yield", rows["treasury_yield"].abs() > 0.3, "which is no yield.", fix)
    return [rows.with_columns(is_history=is_history)]
