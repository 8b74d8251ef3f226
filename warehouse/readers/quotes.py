"""A price export, such as Yahoo's: one series, named after the file unless the mapping names it."""

import polars as pl

from warehouse.readers.periods import DATE_HEADINGS
from warehouse.readers.series_names import feeds, snake_case
from warehouse.readers.table import Table

_ADJUSTED = ("adj_close", "adjusted_close", "adjclose", "close_adjusted", "adjusted")
_CLOSES = (
    *_ADJUSTED,
    *("close", "close_last", "close_price", "closing_price", "last", "last_price", "px_last"),
    *("price", "nav", "settle"),
)
_OTHER_QUOTES = {"open", "high", "low", "volume", "vol", "px_volume", "change", "chg"}


def is_quotes(table: Table) -> bool:
    columns = set(table.cells) - set(DATE_HEADINGS)
    has_close = bool(columns & {"close", "adj_close"}) or feeds(snake_case(table.source.stem) or "")
    is_only_quotes = bool(columns & set(_CLOSES)) and columns <= {*_CLOSES, *_OTHER_QUOTES}
    return {"open", "high", "low"} <= columns or (has_close and is_only_quotes)


def without_asides(table: Table) -> Table:
    words = pl.any_horizontal(pl.all().str.contains("(?i)dividend|split|^ticker$"))
    is_aside = pl.DataFrame(table.cells).select(words).to_series().fill_null(False)
    table.note(
        next(iter(table.cells)), is_aside, "footnote", "A ticker, dividend or split is not a price"
    )
    return table.filter(~is_aside)


def closing_prices(table: Table) -> Table:
    source = table.source
    chosen = [name for name in source.mapping.columns if name in table and name != "date"]
    if not chosen:
        price = next((name for name in _CLOSES if name in table), None)
        if price is None:
            name = snake_case(source.stem)
            fix = f'Set {name} = "its heading" under [columns] in {source.mapping_name}.'
            raise source.error("no column is headed as closing prices are.", fix)
        chosen = [snake_case(source.stem) or price]
        chosen = [price] if chosen[0] in DATE_HEADINGS else chosen
        detail = f"Loaded as {chosen[0]}; the file's other columns are not used."
        if price not in _ADJUSTED:
            detail += " Unless it is adjusted, a closing price leaves out dividends."
        source.note("closing_price", detail, column=table.headings[price])
        table = table.renamed(price, chosen[0])
    return table.keeping(["date", *chosen])
