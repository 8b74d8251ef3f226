"""The shorthand of study files: `[define]` names pieces of text, and `each` repeats a table."""

import re
from itertools import product
from typing import Any

from pyengine.regression.expressions import nearest


def expand(table: dict[str, Any], definitions: dict[str, str]) -> list[dict[str, Any]]:
    """One table for each combination of `each`, with every {placeholder} filled in.

    A choice is a list of texts, or a table whose keys go into the name and values elsewhere.
    """
    each = table.get("each", {})
    if not isinstance(each, dict):
        raise ValueError('write "each" as in each.benchmark = ["nominal", "real"].')
    members = []
    for choices in product(*map(_choices, each.values())):
        labels = {key: label for key, (label, _) in zip(each, choices, strict=True)}
        texts = {key: text for key, (_, text) in zip(each, choices, strict=True)}
        members.append(
            {
                key: _fill(value, definitions | (labels if key == "name" else texts))
                for key, value in table.items()
                if key != "each"
            }
        )
    return members


def _choices(choices: Any) -> list[tuple[str, str]]:
    if not choices or not isinstance(choices, list | dict):
        raise ValueError('every entry of "each" needs a list or a table of choices.')
    pairs = choices.items() if isinstance(choices, dict) else zip(choices, choices, strict=True)
    return [(str(label), str(text)) for label, text in pairs]


def _fill(value: Any, texts: dict[str, str]) -> Any:
    if isinstance(value, list):
        return [_fill(item, texts) for item in value]
    if isinstance(value, dict):
        return {key: _fill(item, texts) for key, item in value.items()}
    if isinstance(value, str):
        return re.sub(r"\{(\w+)\}", lambda found: _text_of(found[1], texts), value)
    return value


def _text_of(name: str, texts: dict[str, str]) -> str:
    if name not in texts:
        hint = nearest(name, texts) if texts else 'Add it to [define] or to "each".'
        raise ValueError(f"{{{name}}} is not defined. {hint}")
    # A text may use the others, but never itself.
    return _fill(texts[name], {other: text for other, text in texts.items() if other != name})
