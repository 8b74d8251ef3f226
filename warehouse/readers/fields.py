"""The kinds of column that users' tables have, and how each is read."""

from dataclasses import dataclass

import polars as pl

from pyengine.asset_classes import ASSET_CLASSES
from warehouse.readers import words
from warehouse.readers.amounts import read_amounts, unit_of_amounts
from warehouse.readers.dates import read_dates
from warehouse.readers.numbers import read_whole_numbers
from warehouse.readers.quantities import read_rates, refuse_shrunken
from warehouse.readers.table import Table
from warehouse.readers.years import read_years
from warehouse.seeds import RANGES, read_seed


@dataclass(frozen=True)
class Field:
    kind: str
    lowest: float = 0
    highest: float = 1
    """Plausible bounds of a rate or share."""
    least: float | None = None
    """As percentages, its values are usually above this. By default, the highest fraction."""
    quantity: str = ""


def ranged(kind: str, quantity: str) -> Field:
    """A field with the bounds of a quantity in the `ranges` seed."""
    row = RANGES[quantity]
    lowest = row["lowest_accepted"] or row["lowest"]
    highest = row["percent_above"] or row["highest_accepted"] or row["highest"]
    return Field(kind, float(lowest), float(highest), quantity=quantity)


ID, YEAR, TEXT, FLAG = Field("id"), Field("year"), Field("text"), Field("flag")
MONEY, SHARE = Field("money"), ranged("share", "share")
WEIGHT = ranged("share", "weight")

_SEED = read_seed("fund_columns")
_SPECIAL = ("ppd_id", "state", "country", "sponsor_type", "plan_type")
FUND_GRAIN = {row["column_name"] for row in _SEED if row["grain"] == "fund"}
FUND_FIELDS = {
    **{
        row["column_name"]: (
            ranged(row["kind"], row["quantity"]) if row["quantity"] else Field(row["kind"])
        )
        for row in _SEED
    },
    **{name: Field(name) for name in _SPECIAL},
    **{f"{basis}_{name}": WEIGHT for basis in ("actual", "target") for name in ASSET_CLASSES},
}


def read_field(table: Table, column: str, field: Field) -> pl.Series:
    match field.kind:
        case "id":
            return _read_ids(table, column)
        case "year":
            return read_years(table, column)
        case "ppd_id":
            return read_ppd_ids(table, column)
        case "date":
            return read_dates(table, column)
        case "flag":
            return words.read_flags(table, column)
        case "rate" | "share":
            rates = read_rates(
                table, column, lowest=field.lowest, highest=field.highest, least=field.least
            )
            # No fund's yearly returns, and no share's values, all stay within one percent.
            is_wide = field.highest >= 0.5 and not column.startswith(("actual_", "target_"))
            if is_wide and (rates.abs() <= 0.01).all() and (rates != 0).sum() >= 2:
                refuse_shrunken(table, column, rates != 0)
            return rates
        case "money":
            return read_amounts(table, column, unit=unit_of_amounts(table, column))
        case "number":
            return read_amounts(table, column)
        case "count":
            counts = read_amounts(table, column, unit=unit_of_amounts(table, column))
            fix = f"Correct it, or set decimal_mark or a unit in {table.source.mapping_name}."
            table.refuse(column, counts % 1 != 0, "which is not a whole number.", fix)
            return counts
        case "state":
            return words.read_codes(table, column, words.STATES)
        case "country":
            return words.read_codes(table, column, words.COUNTRIES)
        case "sponsor_type":
            return words.read_choices(table, column, words.SPONSOR_TYPES)
        case "asset_class":
            return words.read_choices(table, column, words.CLASSES)
        case "plan_type":
            text = words.read_text(table, column).str.to_lowercase()
            return text.str.replace(r"^police ?(and|&|/) ?fire$", "police_and_fire")
        case "rating":
            return words.read_text(table, column).str.replace("[−–]", "-")
        case _:
            return words.read_text(table, column)


def read_ppd_ids(table: Table, column: str) -> pl.Series:
    return read_whole_numbers(table, column, within=(1, 2**31 - 1), what="a PPD plan's number")


def _read_ids(table: Table, column: str) -> pl.Series:
    ids = words.read_text(table, column).str.replace(r"^=\"(.*)\"$|^(\d+)\.0$", "$1$2")
    table.refuse(
        column,
        ids.str.contains(r"^\d[.,]\d+[eE]\+\d+$"),
        "an id that a spreadsheet has rounded.",
        "Go back to the original, and format the column as text before saving.",
    )
    is_ppd = ids.str.contains(r"(?i)^ppd: ?\d+$")
    own = table.source.mapping.id_prefix + ids
    return ids.str.replace(r"(?i)^ppd: ?0*", "ppd:").zip_with(is_ppd.fill_null(False), own)
