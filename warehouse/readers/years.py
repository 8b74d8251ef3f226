"""Years as people label them. A fiscal year is named by the year in which it ends."""

import re
from dataclasses import replace

import polars as pl

from warehouse.readers.dates import full_year, parse_date
from warehouse.readers.labels import without_marks
from warehouse.readers.numbers import read_whole_numbers
from warehouse.readers.table import Table

_PREFIX = r"(?:s?fye?|[cp]y|(?:fiscal|plan|calendar)(?: year)?|year)[ _-]*['’]?"
_SPAN = r"(?: ?[-/–] ?(\d{4}|\d\d))?"
_LABEL = re.compile(rf"(?:{_PREFIX}(\d{{4}}|\d\d)|(\d{{4}})){_SPAN}(?: ?fye?)?", re.IGNORECASE)
YEAR_IN_TEXT = re.compile(
    r"(?:\bfye? ?(?:\d{4}|\d\d)|(?<![\d.])(?:19|20)\d\d)(?:[-/](?:\d{4}|\d\d))?(?!\d)",
    re.IGNORECASE,
)


def read_years(table: Table, column: str) -> pl.Series:
    cells = table.translated(column).str.replace(r"^(\d),(\d{3})$", "$1$2")
    labels = cells.filter(~cells.str.contains(r"^\d+$")).unique()
    years = {label: str(year) for label in labels if (year := year_of(label))}
    table = replace(table, cells=table.cells | {column: cells.replace(years) if years else cells})
    fix = (
        f"Correct the cell, or translate it under [values.{column}] in {table.source.mapping_name}."
    )
    return read_whole_numbers(
        table, column, within=(1800, 2200), what="a year such as 2024", fix=fix
    )


def year_of(text: str) -> int | None:
    """Of FY21, 2020/21, 2021* or 6/30/2021. A day that starts a month may start or end a year."""
    text = " ".join(without_marks(text).split())
    if year := labelled_year(text):
        return year
    text = re.sub(r"(?i)^(fye|years? end(ed|ing))\W*|[T ]00:00(:00)?$", "", text)
    if not re.search(r"\d\d\D|\D\d\d", text) or re.fullmatch(r"\d{4}[-/.]\d\d?|.*[qQ].*", text):
        return None
    for order in ("month_first", "day_first"):
        day = parse_date(text, order, periods=True)
        if day and day.day >= 25:
            return day.year
    return None


def labelled_year(text: str) -> int | None:
    if not (match := _LABEL.fullmatch(text)):
        return None
    first = match[1] or match[2]
    year = full_year(first)
    if match[3] and not str(year + 1).endswith(match[3]):
        return None
    return year + bool(match[3]) if 1800 <= year < 2200 else None
