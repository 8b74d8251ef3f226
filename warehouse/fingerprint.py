"""A hash of everything that a warehouse is built from: inputs, settings, studies and code."""

import hashlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from warehouse.bundle import DBT_PROJECT
from warehouse.home import Home

_PACKAGES = Path(__file__).resolve().parents[1]
CODE = (*(_PACKAGES / name for name in ("flows", "pyengine", "warehouse")), DBT_PROJECT)


def fingerprint(home: Home, inputs: Path) -> str:
    """Contents are hashed, because a file's size and time can stay the same through a change."""
    libraries = sorted(
        found.name for entry in sys.path for found in Path(entry).glob("*.dist-info")
    )
    parts = [sys.version, *libraries, _content_hash(home.settings)]
    for index, folder in enumerate((inputs, home.studies, *CODE)):
        parts += sorted(
            f"{index}/{file.relative_to(folder).as_posix()} {_content_hash(file)}"
            for file in _files(folder)
        )
    return hashlib.sha256("\n".join(parts).encode(errors="surrogateescape")).hexdigest()


def _files(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder, followlinks=True):
        folders[:] = [name for name in folders if name not in ("__pycache__", ".git", ".pensions")]
        yield from (Path(parent, name) for name in names)


def _content_hash(file: Path) -> str:
    try:
        if not file.is_file():
            return "absent"
        with file.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return "unreadable"
