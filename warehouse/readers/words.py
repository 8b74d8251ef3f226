"""Text, and the columns whose cells come from a short list: flags, states, classes."""

import polars as pl

from pyengine.asset_classes import ASSET_CLASSES
from pyengine.us_states import STATE_NAMES
from warehouse.readers.header import spellings, squash
from warehouse.readers.labels import without_marks
from warehouse.readers.table import Table

_COUNTRIES = {
    "US": "United States|United States of America|USA", "CA": "Canada|CAN", "MX": "Mexico",
    "GB": "United Kingdom|Great Britain|UK|GBR", "IE": "Ireland|IRL", "FR": "France|FRA",
    "NL": "Netherlands|The Netherlands|NLD", "DE": "Germany|DEU", "BE": "Belgium|BEL",
    "CH": "Switzerland|CHE", "AT": "Austria|AUT", "DK": "Denmark|DNK", "SE": "Sweden|SWE",
    "NO": "Norway|NOR", "FI": "Finland|FIN", "IS": "Iceland|ISL", "IT": "Italy|ITA",
    "ES": "Spain|ESP", "PT": "Portugal|PRT", "AU": "Australia|AUS", "NZ": "New Zealand|NZL",
    "JP": "Japan|JPN", "KR": "South Korea|KOR",
}  # fmt: skip

# What another alphabet looks like when it is taken for Windows-1252.
_GARBLED = r"[^\x00-\x7f]{3}|[\ufffdƒ¨¦]"

FLAGS = {
    **dict.fromkeys(("1", "1.0", "1,0", "true", "t", "yes", "y"), "1"),
    **dict.fromkeys(("0", "0.0", "0,0", "false", "f", "no", "n"), "0"),
}
STATES = {squash(name): code for code, name in STATE_NAMES.items()} | {"washingtondc": "DC"}
COUNTRIES = {squash(name): code for code, names in _COUNTRIES.items() for name in names.split("|")}
SPONSOR_TYPES = spellings(("public", "private"), corporate="private")
CLASSES = spellings(ASSET_CLASSES)


def is_state(text: str) -> bool:
    text = without_marks(text.strip())
    return text in STATE_NAMES or squash(text) in STATES


def read_text(table: Table, column: str) -> pl.Series:
    """On one line, in one Unicode form, and with the mapping's [values] put in."""
    text = table.filled(column).str.replace_all(r"\s+", " ").str.normalize("NFC")
    if table.source.noted("assumed_encoding"):
        is_garbled = text.str.contains(_GARBLED).fill_null(False)
        fix = f"Save the file as UTF-8, or set encoding in {table.source.mapping_name}."
        table.reject(column, is_garbled, "readable as UTF-8 or Windows-1252", fix)
        text = text.set(is_garbled, None)
    return table.translated(column, text)


def read_flags(table: Table, column: str) -> pl.Series:
    flags = read_text(table, column).str.to_lowercase().str.strip_suffix(".")
    _reject(table, column, ~flags.is_in(list(FLAGS)), "yes or no", "yes or no, or 1 or 0")
    return flags.replace_strict(FLAGS, default=None, return_dtype=pl.String) == "1"


def read_choices(table: Table, column: str, choices: dict[str, str]) -> pl.Series:
    text = read_text(table, column)
    chosen = _translate(text, choices)
    allowed = ", ".join(dict.fromkeys(choices.values()))
    _reject(table, column, text.is_not_null() & chosen.is_null(), "a name that we know", allowed)
    return chosen


def read_codes(table: Table, column: str, names: dict[str, str]) -> pl.Series:
    """Two-letter codes, from any such code or from a name in `names`."""
    text = read_text(table, column)
    letters = text.str.replace_all(".", "", literal=True).str.to_uppercase()
    codes = _translate(text, names).fill_null(letters.str.extract("^([A-Z]{2})$"))
    is_unknown = text.is_not_null() & codes.is_null()
    _reject(table, column, is_unknown, "a place that we know", "its two-letter code")
    return codes


def _translate(text: pl.Series, choices: dict[str, str]) -> pl.Series:
    found = {word: choices.get(squash(without_marks(word))) for word in text.drop_nulls().unique()}
    return text.replace_strict(found, default=None, return_dtype=pl.String)


def _reject(table: Table, column: str, where: pl.Series, expected: str, allowed: str) -> None:
    fix = (
        f"Write {allowed}; or translate it under [values.{column}] in {table.source.mapping_name}."
    )
    table.reject(column, where, expected, fix)
