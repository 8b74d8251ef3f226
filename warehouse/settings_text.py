"""Every setting with its description and default, as commented TOML.

`python -m warehouse.settings_text` prints docs/settings.md.
"""

import json
import textwrap
from collections.abc import Iterator
from datetime import date
from typing import Any

from pydantic import SecretStr

from pyengine.analysis import Section
from warehouse.settings import Settings, sections_in

_PAGE = """# Settings

`pensions.toml` in the home is optional. An unknown key is an error. `pensions init` writes the
file below, in which every setting is commented out at its default. Rates are fractions.

```toml
{}```
"""


def commented_settings() -> str:
    """Prose follows `##`. Removing the `# ` from any other line sets that default."""
    return "\n".join(_table(Settings(), ())).strip() + "\n"


def settings_page() -> str:
    return _PAGE.format(commented_settings())


def _table(section: Section, path: tuple[str, ...]) -> Iterator[str]:
    fields = type(section).model_fields
    nested = [name for name, field in fields.items() if sections_in(field.annotation)]
    for name, field in fields.items():
        if name not in nested:
            yield from _prose(field.description)
            value = getattr(section, name)
            yield f"## {name} is not set." if value is None else f"# {name} = {_toml(value)}"
    for name in nested:
        value, header = getattr(section, name), ".".join((*path, name))
        kind = sections_in(fields[name].annotation)[0]
        yield ""
        yield from _prose(fields[name].description or kind.__doc__)
        if isinstance(value, Section):
            yield f"[{header}]"
            yield from _table(value, (*path, name))
            continue
        for key, field in kind.model_fields.items():
            yield from _prose(f"- {key}: {field.description}")
        for item in value:
            yield f"# [[{header}]]"
            for key, setting in item.model_dump(exclude_none=True).items():
                yield f"# {key} = {_toml(setting)}"


def _prose(text: str | None) -> list[str]:
    return textwrap.wrap(
        " ".join((text or "").split()), 100, initial_indent="## ", subsequent_indent="## "
    )


def _toml(value: Any) -> str:
    match value:
        case date():
            return value.isoformat()
        case SecretStr():
            return _toml(value.get_secret_value())
        case tuple() | list():
            return f"[{', '.join(map(_toml, value))}]"
        case dict():
            return "{" + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + "}"
        case bool() | int() | float():
            return json.dumps(value)
    return json.dumps(str(value))


if __name__ == "__main__":
    print(settings_page(), end="")
