"""Read a whole inputs folder, and account for every file in it."""

import hashlib
import os
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

import polars as pl

from warehouse.errors import InputError
from warehouse.readers.files import READERS, mapping_of, mapping_path, read_file
from warehouse.readers.ppd import release_date
from warehouse.readers.raw_tables import SCHEMAS, Tables
from warehouse.readers.templates import LONE_FILES

_LITTER = re.compile(r"[.~].*|.*~|thumbs\.db|desktop\.ini|__macosx|synthetic\.txt")
_NOT_DATA = re.compile(
    r"(readme|notes?|licen[cs]e)(\.txt)?|.*\.(md|pdf|docx?|pptx?|png|jpe?g|py|r|do|ipynb|lnk|url)"
    r"|.*\.(bak|old|orig|tmp|part|crdownload)"
)
_FOLDERS = [kind for kind in READERS if kind not in LONE_FILES]


def read_inputs(inputs: Path) -> Tables:
    """Every raw table, with its schema even when empty. Nothing is written."""
    parts = defaultdict(list)
    files = []
    paths = {_name(path, inputs): path for path in _walk(inputs, inputs)}
    kinds = {name: _kind(name) for name in paths}
    _check_mappings(paths, kinds)
    for name, path in paths.items():
        kind, note = kinds[name]
        file: dict = {"file": name, "kind": kind, "is_read": note is None, "note": note}
        if note is None and kind != "mapping":
            tables = read_file(path, kind=kind, name=name)
            for table, frame in tables.items():
                parts[table].append(frame)
            file["row_count"] = tables[READERS[kind][1]]["line"].n_unique()
            file["release_date"] = release_date(path.name) if kind == "ppd" else None
            file |= _labels(path, name, kind)
        if note is None:
            with path.open("rb") as stream:
                file["sha256"] = hashlib.file_digest(stream, "sha256").hexdigest()
                file["size_bytes"] = stream.tell()
        elif not _NOT_DATA.fullmatch(path.name.lower()):
            issue = {"file": name, "rule": "ignored_file", "detail": note}
            parts["reader_issues"].append(pl.DataFrame([issue], SCHEMAS["reader_issues"]))
        files.append(file)
    parts["source_files"].append(pl.DataFrame(files, SCHEMAS["source_files"]))
    return {
        table: pl.concat([pl.DataFrame(schema=schema), *parts[table]])
        for table, schema in SCHEMAS.items()
    }


def _labels(path: Path, name: str, kind: str) -> dict[str, str | bool | None]:
    """What the mapping says of a file as a whole. The PPD's releases are one dataset."""
    mapping = mapping_of(path, name)
    return {
        "dataset": mapping.dataset or ("ppd" if kind == "ppd" else PurePosixPath(name).stem),
        "in_totals": mapping.in_totals,
        "is_restricted": mapping.restricted,
    }


def is_data_file(name: str) -> bool:
    """Whether a file of this name under the inputs folder would be read as a table."""
    kind, note = _kind(name)
    is_litter = _LITTER.fullmatch(name.lower().rpartition("/")[2])
    return kind != "mapping" and note is None and not is_litter


def _walk(folder: Path, inputs: Path) -> Iterator[Path]:
    """Files in order of name, without what editors and operating systems leave about."""
    try:
        entries = sorted(folder.iterdir(), key=lambda path: path.name) if folder.exists() else []
    except OSError as error:
        problem = f"the folder cannot be read ({error.strerror})."
        raise InputError(str(folder), problem, "Check its path and permissions.") from None
    for path in entries:
        if _LITTER.fullmatch(path.name.lower()):
            continue
        if folder == inputs and path.is_dir():
            yield from _walk(path, inputs)
        else:
            yield path


def _name(path: Path, inputs: Path) -> str:
    """A name that is not valid Unicode, as from an old archive, could not be stored."""
    return os.fsencode(path.relative_to(inputs).as_posix()).decode(errors="backslashreplace")


def _kind(name: str) -> tuple[str, str | None]:
    """A file's kind, and the reason if it is not read."""
    folder, _, base = name.lower().rpartition("/")
    kind = folder or base.removesuffix(".toml").rsplit(".", 1)[0]
    if _NOT_DATA.fullmatch(base):
        return kind, "Not a data file."
    if kind not in (_FOLDERS if folder else LONE_FILES):
        return (
            "other",
            f"Only corrections, links and these folders are read: {', '.join(_FOLDERS)}.",
        )
    return "mapping" if base.endswith(".toml") else kind, None


def _check_mappings(paths: dict[str, Path], kinds: dict[str, tuple[str, str | None]]) -> None:
    """A misnamed mapping would leave its table to be read in the wrong units."""
    for name, path in paths.items():
        if kinds[name][1] is None and path.exists() and not path.is_file():
            kinds[name] = kinds[name][0], "Not a file; a folder inside a folder is not read."
    data = [name for name, (kind, note) in kinds.items() if kind != "mapping" and note is None]
    used = {mapping_path(paths[name], name) for name in data}
    for name, path in paths.items():
        if kinds[name] == ("mapping", None) and path not in used:
            fix = "Name it as its table is named, as in survey.toml for survey.xlsx, or remove it."
            raise InputError(name, "no table beside this mapping has its name.", fix)
