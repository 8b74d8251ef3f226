"""The TOML file beside a table that gives its names and units, and settles what is ambiguous."""

import tomllib
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from warehouse.errors import InputError
from warehouse.readers.decoding import open_text
from warehouse.toml_files import parse_toml

Unit = Literal[
    "fraction", "percent", "basis_points", "dollars", "thousands", "millions", "billions"
]
DateOrder = Literal["day_first", "month_first", "year_first"]
Frequency = Literal["daily", "monthly", "quarterly", "annual"]
SeriesKind = Literal["yield", "return", "level"]
Name = Annotated[str, Field(pattern=r"^\w+$")]

MAX_MAPPING_BYTES = 1_000_000


class Column(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    column: str | None = None
    unit: Unit | None = None
    kind: SeriesKind | None = None


class Mapping(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    columns: dict[Name, Column] = {}
    constants: dict[Name, bool | int | float | date | str] = {}
    values: dict[str, dict[str, str]] = {}
    missing: list[str] = []
    id_prefix: str = ""
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = Field(default=None, pattern=r'^[^"\r\n ]$')
    decimal_mark: Literal[".", ","] | None = None
    date_order: DateOrder | None = None
    frequency: Frequency | None = None
    dataset: str | None = Field(default=None, pattern=r"^\w[\w .-]*$")
    in_totals: bool | None = None
    restricted: bool = False

    @field_validator("columns", mode="before")
    @classmethod
    def _expand_headings(cls, columns: Any) -> Any:
        if not isinstance(columns, dict):
            return columns
        return {
            name: {"column": entry} if isinstance(entry, str) else entry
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

    def of(self, name: str) -> Column:
        return self.columns.get(name, Column())


def read_mapping(path: Path, *, name: str) -> Mapping:
    if path.stat().st_size > MAX_MAPPING_BYTES:
        raise InputError(name, "it is over the limit of 1 MB for a mapping.", "Move it away.")
    try:
        with path.open("rb") as stream:
            text = open_text(stream, newline=None).read()
        return Mapping.model_validate(parse_toml(text))
    except (tomllib.TOMLDecodeError, UnicodeError, RecursionError) as error:
        fix = 'Write each entry as name = "text", with straight quotes.'
        raise InputError(name, f"it is not valid TOML: {error}.", fix) from None
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"]))
        if first["type"] != "extra_forbidden":
            raise InputError(name, f"{key}: {first['msg']}.", "Correct that entry.") from None
        options = ", ".join((Mapping if len(first["loc"]) == 1 else Column).model_fields)
        raise InputError(name, f"{key} is not an option.", f"Use one of: {options}.") from None
