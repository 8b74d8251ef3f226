"""Settings, studies and mappings are TOML that people type, or paste from a page or an e-mail."""

import tomllib
from pathlib import Path
from typing import Any

_PASTED_SPACES = str.maketrans("\xa0\u2007\u2009\u202f", "    ", "\u200b\ufeff")


def parse_toml(text: str) -> dict[str, Any]:
    return tomllib.loads(text.translate(_PASTED_SPACES))


def read_toml(path: Path) -> dict[str, Any]:
    """In UTF-8, or in the UTF-16 that Windows calls Unicode."""
    with path.open("rb") as stream:
        is_utf16 = stream.read(2) in (b"\xff\xfe", b"\xfe\xff")
    return parse_toml(path.read_text(encoding="utf-16" if is_utf16 else "utf-8"))
