"""Read a home as a refresh would, and say what was understood. Nothing is built or written."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath

import polars as pl

from warehouse.errors import InputError, PensionsError, each_fault
from warehouse.home import Home
from warehouse.readers.files import mapping_path
from warehouse.readers.folder import Survey, survey
from warehouse.readers.overlaps import COUNTERPARTS
from warehouse.readers.raw_tables import SCHEMAS


@dataclass
class Check:
    inputs: Survey = field(default_factory=Survey)
    others: list[str] = field(default_factory=list)
    """A line for the settings, and for each study, that could be read."""
    notes: list[str] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)


def check_home(home: Home, inputs: Path, files: Sequence[Path] = ()) -> Check:
    """The inputs, settings and studies; or only these files."""
    check = Check()
    chosen = [_locate(file, home, inputs) for file in files]
    studies = [file for file in chosen if file.parent == home.studies]
    if home.settings in chosen or (not chosen and home.settings.exists()):
        _try(check, lambda: _check_settings(home))
    for study in studies if chosen else sorted(home.studies.glob("[!.]*.[tT][oO][mM][lL]")):
        _try(check, partial(_check_study, home, study))
    tables = [file for file in chosen if file != home.settings and file not in studies]
    if tables or not chosen:
        check.inputs = survey(inputs, _names_of(tables, inputs) if chosen else lambda name: True)
        check.inputs.compare_with(_known_series(home, inputs, check.inputs))
        check.faults += check.inputs.faults
    if not chosen and not check.inputs.faults:
        _note_missing_sources(check, inputs)
    return check


def _try(check: Check, read: Callable[[], str]) -> None:
    try:
        check.others.append(read())
    except InputError as error:
        check.faults += [f for f in each_fault(error) if str(f) not in map(str, check.faults)]


def _check_settings(home: Home) -> str:
    from warehouse.changed_settings import changed_settings
    from warehouse.settings import load_settings

    changed = ", ".join(".".join(key) for key in changed_settings(load_settings(home)))
    return f"{home.settings.name}: " + (f"sets {changed}." if changed else "keeps every default.")


def _check_study(home: Home, file: Path) -> str:
    from warehouse.studies.files import read_study, study_files

    study_files(home)  # refuses a name that another study has
    study = read_study(file)
    names = ", ".join([m.name for m in study.models] + [s.name for s in study.summaries])
    return f"studies/{file.name}: estimates {names}."


def _locate(file: Path, home: Home, inputs: Path) -> Path:
    """A file may be named from the current folder, from the home or from its inputs."""
    named = [folder / file for folder in (Path.cwd(), home.root, inputs)]
    found = [path for path in named if path.exists()]
    if not found:
        raise PensionsError(f"There is no file {file}, here or in {home.root}.")
    # A file or folder of the inputs may be a link, so each place is matched by what it is.
    places = [home.root, home.studies, inputs, *(inputs.iterdir() if inputs.is_dir() else ())]
    for path in found:
        for place in places:
            is_there = place.is_dir() and path.parent.samefile(place)
            if is_there and (place != home.root or path.name == home.settings.name):
                return place / path.name
    raise PensionsError(
        f"{file} is not one of the inputs, settings or studies of {home.root}.\n"
        f"A table's folder says what it holds: put it in {inputs / 'panels'}, say."
    )


def _names_of(files: list[Path], inputs: Path) -> Callable[[str], bool]:
    """A mapping stands for its table, and a folder for its files."""

    def is_wanted(name: str) -> bool:
        path = inputs / name
        return path in files or path.parent in files or mapping_path(path, name) in files

    return is_wanted


def _known_series(home: Home, inputs: Path, found: Survey) -> pl.DataFrame:
    """The publishers' series that the user's overlap: as read, as published, or from the files."""
    series = found.table("series")
    known = series.filter(pl.col("source") != "series")
    for name in sorted(set(series.filter(source="series")["series"]) & COUNTERPARTS.keys()):
        folder, parts = COUNTERPARTS[name]
        if not known["series"].is_in(parts).any():
            published = _published(home, parts)
            if published.is_empty():
                published = survey(inputs, _in_folder(folder)).table("series")
            known = pl.concat([known, published], how="diagonal_relaxed")
    return known


def _in_folder(folder: str) -> Callable[[str], bool]:
    return lambda name: PurePosixPath(name.lower()).parent.name == folder


def _published(home: Home, names: Sequence[str]) -> pl.DataFrame:
    """Empty if a user's series has replaced some of the publisher's."""
    from warehouse.querying.connection import open_published

    with suppress(PensionsError), open_published(home.warehouse) as connection:
        rows = connection.sql(
            """select source, series, kind, frequency, date, maturity_years, value
            from marts.market_series where list_contains(?, series)""",
            params=[list(names)],
        ).pl()
        if "series" not in rows["source"]:
            return rows
    return pl.DataFrame(schema=SCHEMAS["series"])


def _note_missing_sources(check: Check, inputs: Path) -> None:
    """No fault of any file, and a refresh may download them."""
    from warehouse.required_inputs import require_sources

    try:
        require_sources({name: check.inputs.table(name) for name in SCHEMAS}, inputs)
    except PensionsError as error:
        lacks = [line.partition(". ")[0] for line in str(error).splitlines()[1:]]
        check.notes.append("A refresh would first have to download:\n  " + "\n  ".join(lacks))
