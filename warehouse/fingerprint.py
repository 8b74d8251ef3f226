"""A hash of everything that a warehouse is built from: inputs, settings, studies and code."""

import hashlib
import os
import sys
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from warehouse.bundle import DBT_PROJECT
from warehouse.home import Home
from warehouse.integrity import is_damaged
from warehouse.runs import read_runs, stamp_of

_PACKAGES = Path(__file__).resolve().parents[1]
CODE = (*(_PACKAGES / name for name in ("flows", "pyengine", "warehouse")), DBT_PROJECT)


def fingerprint(home: Home, inputs: Path) -> str:
    """Contents are hashed, because a file's size and time can stay the same through a change."""
    libraries = sorted(
        found.name for entry in sys.path for found in Path(entry).glob("*.dist-info")
    )
    parts = [sys.version, *libraries, _settings_that_bear(home)]
    for index, folder in enumerate((inputs, home.studies, *CODE)):
        parts += sorted(
            f"{index}/{file.relative_to(folder).as_posix()} {_content_hash(file)}"
            for file in _files(folder)
        )
    return hashlib.sha256("\n".join(parts).encode(errors="surrogateescape")).hexdigest()


def is_published(home: Home, built_from: str) -> bool:
    """Whether what a build with this fingerprint made is in place, and whole."""
    published = (built_from, stamp_of(home.warehouse))
    return (
        home.report.exists()
        and any((run.fingerprint, run.stamp) == published for run in read_runs(home))
        and not is_damaged(home.warehouse)
    )


def traces(home: Home, inputs: Path) -> dict[Path, tuple[int, ...]]:
    """Differs between two calls if a user's file changed in between, even if it changed back.

    A file that is moved away and back leaves its trace on its folder. The home itself, in which
    the run writes, may be the inputs folder.
    """
    paths = [home.settings]
    for folder in (inputs, home.studies):
        files = [file for file in _files(folder) if file.parent != home.logs]
        paths += [folder, *folder.glob("[!.]*/"), *files]
    found: dict[Path, tuple[int, ...]] = {}
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            moved = status.st_ctime_ns if path.is_dir() else status.st_ino
            found[path] = (status.st_size, status.st_mtime_ns, moved)
    return found


def _settings_that_bear(home: Home) -> str:
    """When we run, what we fetch and where we copy to change no figure."""
    try:
        settings = tomllib.loads(home.settings.read_text("utf-8-sig"))
    except FileNotFoundError:
        settings = {}
    except (OSError, ValueError):
        return _content_hash(home.settings)
    if isinstance(publish := settings.get("publish"), dict):
        publish.pop("targets", None)
    idle = ("schedule", "downloads", "guard")
    return repr({name: table for name, table in settings.items() if table and name not in idle})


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
