"""Kenneth French's factor and industry files: the first table of each, zipped or not."""

from collections.abc import Iterator
from itertools import chain, islice

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.delimited import Row
from warehouse.readers.header import Layout, spellings, squash
from warehouse.readers.limits import MAX_TITLE_ROWS
from warehouse.readers.numbers import read_numbers
from warehouse.readers.observations import frequency_of, observations, read_days
from warehouse.readers.source import Source
from warehouse.readers.tabulating import read_rows, table_from_rows

_US = {
    "Mkt-RF": "us_market_excess",
    "RF": "us_risk_free",
    "SMB": "us_small_minus_big",
    "HML": "us_high_minus_low",
}
# By a part of the file's name, since every region's file has the same columns.
_SERIES = {
    "developedexus": {"Mkt-RF": "developed_market_excess", "RF": "developed_risk_free"},
    "emerging": {"Mkt-RF": "emerging_market_excess", "RF": "emerging_risk_free"},
    "industry": {"RlEst": "real_estate_industry"},
    "researchdata": _US,
}
_ANY_TABLE = Layout(spellings(("Mkt-RF", "RlEst")), keys=(("Mkt-RF",), ("RlEst",)))
_MISSING = [-0.9999, -9.99]  # -99.99 and -999 percent


def read_french(contents: Contents) -> list[pl.DataFrame]:
    source = contents.source
    rows = read_rows(contents, _ANY_TABLE)
    opening = list(islice(rows, MAX_TITLE_ROWS))
    series = _series_of(contents, squash("".join(cell for _, row in opening for cell in row)))
    first = next(iter(series))
    layout = Layout(spellings(("date", *series)), keys=(("date", first),), is_published=True)
    table = table_from_rows(source, _first_table(source, chain(opening, rows), first), layout)
    if table.lines.is_empty():
        raise source.error("it holds no returns.", "Download it again.")
    dates = read_days(table, "month_first")
    frequency = frequency_of(source, "the table", dates)
    frames = []
    for column in filter(table.__contains__, series):
        returns = read_numbers(table, column, power=-2)
        is_missing = returns.is_in(_MISSING).fill_null(False)
        table.note(column, is_missing, "placeholder", "Read as blank")
        returns = returns.set(is_missing, None)
        frames.append(
            observations(
                table, dates, returns, series=series[column], kind="return", frequency=frequency
            )
        )
    return frames


def _series_of(contents: Contents, opening: str) -> dict[str, str]:
    name = squash(contents.name) + squash(contents.source.stem)
    for part, series in _SERIES.items():
        if part in name:
            return series
    if "rlest" in opening:
        return _SERIES["industry"]
    if "crspdatabase" in opening and "mktrf" in opening:
        return _US
    raise contents.source.error(
        "its name does not say which of Kenneth French's files it is, or it is one we do not use.",
        "Keep the published name: F-F_Research_Data_Factors, Developed_ex_US_5_Factors, "
        "Emerging_5_Factors or 49_Industry_Portfolios. Put other returns in series/.",
    )


def _first_table(source: Source, rows: Iterator[Row], heading: str) -> Iterator[Row]:
    """A header has no name for its dates. Later tables are annual, or weighted otherwise."""
    has_header = False
    for line, cells in rows:
        is_dated = cells and cells[0][:1].isdigit()
        if not is_dated and squash(heading) in map(squash, cells):
            if has_header:
                source.note("unused_table", "Only the file's first table is used.", line=line)
                return
            has_header = True
            if "date" not in map(squash, cells) and "" in cells:
                cells[cells.index("")] = "date"
        yield line, cells
