"""Read a whole inputs folder, and account for every file in it."""

import hashlib
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import polars as pl

from warehouse.errors import InputError, InputErrors, each_fault
from warehouse.readers.files import READERS, Reading, mapping_path, read_source
from warehouse.readers.overlaps import faults_against
from warehouse.readers.raw_tables import SCHEMAS, Tables
from warehouse.readers.release_dates import release_date
from warehouse.readers.templates import LONE_FILES

_LITTER = re.compile(r"[.~].*|.*~|thumbs\.db|desktop\.ini|__macosx|synthetic\.txt")
_NOT_DATA = re.compile(
    r"(readme|notes?|licen[cs]e)(\.txt)?|.*\.(md|pdf|docx?|pptx?|png|jpe?g|py|r|do|ipynb|lnk|url)"
    r"|.*\.(bak|old|orig|tmp|part|crdownload)"
)
_FOLDERS = [kind for kind in READERS if kind not in LONE_FILES]


@dataclass
class Survey:
    """What an inputs folder holds, and all that is wrong with it."""

    files: list[dict] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)

    def issues(self) -> pl.DataFrame:
        ignored = [
            {"file": file["file"], "rule": "ignored_file", "detail": file["note"]}
            for file in self.files
            if file["note"] and not _NOT_DATA.fullmatch(PurePosixPath(file["file"]).name.lower())
        ]
        notes = [reading.source.issues() for reading in self.readings]
        return pl.concat([*notes, pl.DataFrame(ignored, SCHEMAS["reader_issues"])])

    def table(self, name: str) -> pl.DataFrame:
        parts = (reading.rows for reading in self.readings if reading.table == name)
        return pl.concat([pl.DataFrame(schema=SCHEMAS[name]), *parts])

    def compare_with(self, known: pl.DataFrame) -> None:
        """Hold the user's series against the publishers' in `known`."""
        for reading in self.readings:
            if reading.table == "series":
                self.faults += faults_against(reading.source, reading.rows, known)


def read_inputs(inputs: Path) -> Tables:
    """Every raw table, with its schema even when empty. Nothing is written."""
    found = survey(inputs)
    found.compare_with(found.table("series"))
    if found.faults:
        raise InputErrors(*found.faults)
    return {name: found.table(name) for name in SCHEMAS} | {
        "source_files": pl.DataFrame(found.files, SCHEMAS["source_files"]),
        "reader_issues": found.issues(),
    }


def survey(inputs: Path, wanted: Callable[[str], bool] = lambda name: True) -> Survey:
    """Read the files whose names are wanted, going on past any that cannot be read."""
    paths = {_name(path, inputs): path for path in _walk(inputs, inputs)}
    kinds = {name: _kind(name) for name in paths}
    found = Survey(faults=[fault for fault in _check_mappings(paths, kinds) if wanted(fault.file)])
    for name in filter(wanted, paths):
        path, (kind, note) = paths[name], kinds[name]
        file: dict = {"file": name, "kind": kind, "is_read": note is None, "note": note}
        try:
            if note is None and kind != "mapping":
                reading = read_source(path, kind=kind, name=name)
                found.readings.append(reading)
                file |= _labels(reading, kind)
            if note is None:
                file |= _checksum(path, name)
        except InputError as error:
            found.faults += [f for f in each_fault(error) if str(f) not in map(str, found.faults)]
        found.files.append(file)
    return found


def _labels(reading: Reading, kind: str) -> dict:
    """What is known of a file as a whole. The PPD's releases are one dataset."""
    source, mapping = reading.source, reading.source.mapping
    return {
        "row_count": reading.rows["line"].n_unique(),
        "release_date": release_date(source.path.name) if kind == "ppd" else None,
        "dataset": mapping.dataset or ("ppd" if kind == "ppd" else source.stem),
        "in_totals": mapping.in_totals,
        "is_restricted": mapping.restricted,
    }


def _checksum(path: Path, name: str) -> dict:
    try:
        with path.open("rb") as stream:
            digest = hashlib.file_digest(stream, "sha256").hexdigest()
            return {"sha256": digest, "size_bytes": stream.tell()}
    except OSError as error:
        problem = f"it cannot be read ({error.strerror or error})."
        raise InputError(name, problem, "Close it, and check its permissions.") from None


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


def _check_mappings(
    paths: dict[str, Path], kinds: dict[str, tuple[str, str | None]]
) -> list[InputError]:
    """A misnamed mapping would leave its table to be read in the wrong units."""
    for name, path in paths.items():
        if kinds[name][1] is None and path.exists() and not path.is_file():
            kinds[name] = kinds[name][0], "Not a file; a folder inside a folder is not read."
    data = [name for name, (kind, note) in kinds.items() if kind != "mapping" and note is None]
    used = {mapping_path(paths[name], name) for name in data}
    fix = "Name it as its table is named, as in survey.toml for survey.xlsx, or remove it."
    return [
        InputError(name, "no table beside this mapping has its name.", fix)
        for name, path in paths.items()
        if kinds[name] == ("mapping", None) and path not in used
    ]
