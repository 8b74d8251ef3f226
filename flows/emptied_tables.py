"""Find the setting that leaves a table empty, by trying the analysis with its default."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import get_type_hints

from pyengine.analysis import Analysis, Tables
from warehouse.changed_settings import Key, at_defaults, changed_settings
from warehouse.errors import PensionsError
from warehouse.settings import Settings


def emptying_settings(
    analysis: Analysis, made: Tables, settings: Settings, remake: Callable[[Settings], Tables]
) -> Iterator[str]:
    """A warning, if a table that is empty would not be so at the defaults."""
    empty = [name for name, table in made.items() if table.is_empty() and name != "omissions"]
    if not empty or "settings" not in analysis.reads:
        return
    sections = get_type_hints(analysis.function)["settings"].model_fields
    changed = [key for key in changed_settings(settings) if key[0] in sections]

    def filled_without(keys: list[Key]) -> list[str]:
        with suppress(PensionsError):
            remade = remake(at_defaults(settings, keys))
            return [name for name in empty if remade[name].height]
        return []

    if changed and (emptied := filled_without(changed)):
        alone = [key for key in changed if len(changed) > 1 and filled_without([key])]
        named = " and ".join(f"{name} under [{section}]" for section, name in alone or changed)
        yield (
            f"pensions.toml: {named} leaves no rows in {', '.join(emptied)}, or in the tables "
            "that follow from them. At the default there would be some."
        )
