"""The home's `pensions.toml`. It is optional, since every setting has a default."""

import tomllib
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any, Literal, get_args

from pydantic import Field, PositiveInt, ValidationError

from pyengine.analysis import Section
from pyengine.hedging.settings import HedgingSettings
from pyengine.markets.settings import MarketSettings
from pyengine.outlook.settings import OutlookSettings
from pyengine.plan_names.table import PlanNameSettings
from pyengine.regression.settings import RegressionSettings
from pyengine.risk.settings import RiskSettings
from warehouse.downloads.settings import DownloadSettings, SourceName
from warehouse.errors import InputError
from warehouse.home import Home
from warehouse.operations_settings import OperationsSettings
from warehouse.toml_files import read_toml


class GuardSettings(Section):
    """When a refresh is held back, and when `pensions status` calls the warehouse stale."""

    largest_loss: float = Field(default=0.1, ge=0, le=1)
    """The share of a peer group's funds, or of their figures, that one refresh may lose."""
    largest_move: float = Field(default=0.1, gt=0)
    """How far one refresh may move a year's total assets or liabilities, as a share."""
    stale_after_hours: float | None = Field(default=None, gt=0)
    """The time since the last good refresh after which the warehouse is stale. If unset, the
    time between two runs of `cron` under [schedule], plus two hours."""
    stale_after_days: dict[SourceName | Literal["share_prices"], PositiveInt] = Field(default={})
    """The age at which a source's newest value is stale, where the publisher's usual rhythm
    does not suit you, as in { share_prices = 90 }."""


# Fields are listed from the last base to the first.
class Settings(
    OperationsSettings,
    RegressionSettings,
    PlanNameSettings,
    OutlookSettings,
    HedgingSettings,
    RiskSettings,
    MarketSettings,
):
    downloads: DownloadSettings = DownloadSettings()
    guard: GuardSettings = GuardSettings()


def load_settings(home: Home) -> Settings:
    try:
        return Settings.model_validate(_document(home))
    except ValidationError as error:
        # The values stay out of the message, since some are secrets.
        problems = "\n  ".join(map(_describe, error.errors(include_input=False)))
        fix = "docs/settings.md lists every setting."
        raise InputError(home.settings.name, problems, fix) from None


def load_webhook(home: Home) -> str | None:
    """The webhook alone, so that it can tell of a mistake in the other settings."""
    try:
        return str(_document(home)["schedule"]["webhook"])
    except (InputError, KeyError, TypeError):
        return None


def _document(home: Home) -> dict[str, Any]:
    name = home.settings.name
    if not home.settings.exists():
        return {}
    try:
        return read_toml(home.settings)
    except OSError as error:
        raise InputError(name, f"{error.strerror}.", "Make it a readable file.") from None
    except UnicodeError:
        raise InputError(name, "it is not UTF-8 text.", "Save it as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        fix = "Settings are TOML: key = value, with text in double quotes."
        raise InputError(name, f"{error}.", fix) from None


def sections_in(annotation: Any) -> list[type[Section]]:
    """The sections that a field holds, alone or in a list."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return [annotation]
    return [section for part in get_args(annotation) for section in sections_in(part)]


def _describe(problem: Any) -> str:
    path = problem["loc"]
    place = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in path)[1:]
    if problem["type"] != "extra_forbidden":
        return f"{place or 'the settings'}: {problem['msg'].removeprefix('Value error, ')}."
    nearest = get_close_matches(path[-1], _keys_at(path[:-1]), n=1)
    homes = [table for table in Settings.model_fields if path[-1] in _keys_at([table])]
    if homes:
        return f"{place} is not a setting. It belongs under [{homes[0]}]."
    return f"{place} is not a setting." + (f" Did you mean {nearest[0]}?" if nearest else "")


def _keys_at(path: Sequence[str | int]) -> list[str]:
    section: type[Section] = Settings
    for key in path:
        if key in section.model_fields:
            section = (sections_in(section.model_fields[str(key)].annotation) or [Section])[0]
    return list(section.model_fields)
