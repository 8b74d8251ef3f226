"""The TOML file beside a table that gives its names and units, and settles what is ambiguous."""

import re
import tomllib
from calendar import month_abbr
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from zoneinfo import available_timezones

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from warehouse.errors import InputError, InputErrors
from warehouse.readers.decoding import open_text
from warehouse.toml_files import parse_toml

Unit = Literal[
    "fraction", "percent", "basis_points",
    "dollars", "ones", "thousands", "millions", "billions", "trillions",
]  # fmt: skip
DateOrder = Literal["day_first", "month_first", "year_first"]
Frequency = Literal["daily", "monthly", "quarterly", "annual"]
SeriesKind = Literal["yield", "return", "level"]
Name = Annotated[str, Field(pattern=r"^\w+$")]

Text = Annotated[
    str, BeforeValidator(lambda cell: str(cell) if type(cell) in (int, float) else cell)
]
Texts = Annotated[
    list[Text], BeforeValidator(lambda cells: cells if isinstance(cells, list) else [cells])
]
ExchangeRate = Annotated[float, Field(gt=0, le=10)]

MAX_MAPPING_BYTES = 1_000_000


class Column(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    column: Annotated[int, Field(ge=1, strict=True)] | str | None = None
    """Its heading, or its number from the left."""
    unit: Unit | None = None
    kind: SeriesKind | None = None


class Excluded(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    values: Texts = Field(alias="not")


class Mapping(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    columns: dict[Name, Column] = {}
    constants: dict[Name, bool | int | float | date | str] = {}
    values: dict[str, dict[str, Text]] = {}
    filter: dict[str, Excluded | Texts] = {}
    missing: Texts = []
    id_prefix: str = ""
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = Field(default=None, pattern=r'^[^"\r\n ]$')
    decimal_mark: Literal[".", ","] | None = None
    date_order: DateOrder | None = None
    frequency: Frequency | None = None
    year_end: int | None = Field(default=None, ge=1, le=12)
    """The last month of a series' fiscal year."""
    day_zero: date | None = Field(default=None, ge=date(1800, 1, 1), le=date(2100, 1, 1))
    timezone: str | None = None
    currency: str | None = Field(default=None, pattern=r"^[A-Z]{3}$")
    exchange_rate: ExchangeRate | dict[int, ExchangeRate] | None = None
    """US dollars for one unit of the currency, for all years or for each."""
    accept: bool = False
    """Load values that are unlike their labels, or unlike what is known, with a warning."""
    dataset: str | None = Field(default=None, pattern=r"^\w[\w .-]*$")
    in_totals: bool | None = None
    restricted: bool = False

    @field_validator("columns", mode="before")
    @classmethod
    def _expand_headings(cls, columns: Any) -> Any:
        if not isinstance(columns, dict):
            return columns
        return {
            name: {"column": entry} if isinstance(entry, str | int) else entry
            for name, entry in columns.items()
        }

    @field_validator("encoding")
    @classmethod
    def _know_encoding(cls, encoding: str) -> str:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise ValueError('not an encoding such as "cp1250" or "mac_roman"') from None
        return encoding

    @field_validator("year_end", mode="before")
    @classmethod
    def _take_month(cls, end: Any) -> Any:
        if not isinstance(end, str):
            return end.month if isinstance(end, date) else end
        if match := re.fullmatch(r"(\d\d?)[-/](?:2[89]|3[01])", end):
            return int(match[1])
        for number in range(1, 13):
            if month_abbr[number].lower() in end.lower():
                return number
        raise ValueError('give the last day of a month, as in "06-30"')

    @field_validator("timezone")
    @classmethod
    def _know_zone(cls, zone: str) -> str:
        if zone != "UTC" and (zone not in available_timezones() or "/" not in zone):
            raise ValueError('not a time zone such as "Europe/Berlin"')
        return zone

    @model_validator(mode="after")
    def _price_the_currency(self) -> Self:
        if (self.currency in (None, "USD")) != (self.exchange_rate is None):
            raise ValueError("give a foreign currency and its exchange_rate together")
        return self

    @property
    def renamed(self) -> dict[str, str | int]:
        return {name: entry.column for name, entry in self.columns.items() if entry.column}

    def of(self, name: str) -> Column:
        return self.columns.get(name, Column())


def read_mapping(path: Path, *, name: str) -> Mapping:
    if path.stat().st_size > MAX_MAPPING_BYTES:
        raise InputError(name, "it is over the limit of 1 MB for a mapping.", "Move it away.")
    try:
        with path.open("rb") as stream:
            text = open_text(stream, newline=None).read()
        document = parse_toml(text)
        _refuse_misplaced(name, document)
        return Mapping.model_validate(document)
    except (tomllib.TOMLDecodeError, UnicodeError, RecursionError) as error:
        fix = 'Write each entry as name = "text", with straight quotes.'
        raise InputError(name, f"it is not valid TOML: {error}.", fix) from None
    except ValidationError as error:
        faults = {tuple(fault["loc"][:2]): _explain(name, fault) for fault in error.errors()}
        raise InputErrors(*faults.values()) from None


def _refuse_misplaced(name: str, document: dict[str, Any]) -> None:
    """An entry that is added at the end of the file falls into the last [table]."""
    for table in ("columns", "constants"):
        entries = document.get(table)
        for key, entry in entries.items() if isinstance(entries, dict) else ():
            if key in Mapping.model_fields and (key == "exchange_rate" or type(entry) is not dict):
                fix = "Move it above the first line that is in [brackets]."
                raise InputError(name, f"{key} stands under [{table}].", fix)


def _explain(name: str, fault: Any) -> InputError:
    place = fault["loc"]
    key = ".".join(str(part) for part in place if not re.search(r"\[|^constrained-", str(part)))
    if fault["type"] != "extra_forbidden":
        problem = fault["msg"].removeprefix("Value error, ")
        return InputError(name, f"{key or 'it is incomplete'}: {problem}.", "Correct that entry.")
    options = ", ".join((Mapping if len(place) == 1 else Column).model_fields)
    return InputError(name, f"{key} is not an option.", f"Use one of: {options}.")
