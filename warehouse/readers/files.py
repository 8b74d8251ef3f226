"""Read one file with the reader of its kind. Whatever goes wrong ends as an InputError."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import polars as pl

from warehouse.errors import InputError
from warehouse.readers import fund_tables
from warehouse.readers.assumptions import read_assumptions
from warehouse.readers.bls import read_bls
from warehouse.readers.cboe import read_cboe
from warehouse.readers.contents import Contents, open_contents
from warehouse.readers.fed import read_fed
from warehouse.readers.form5500 import read_form5500
from warehouse.readers.form5500_schedules import find_filings
from warehouse.readers.french import read_french
from warehouse.readers.mapping import Mapping, read_mapping
from warehouse.readers.pivotalpath import read_pivotalpath
from warehouse.readers.ppd import read_ppd
from warehouse.readers.ppd_investments import read_ppd_investments
from warehouse.readers.raw_tables import Tables, stack
from warehouse.readers.series import read_series
from warehouse.readers.source import Source
from warehouse.readers.states import find_bea_summary, read_states
from warehouse.readers.treasury import read_treasury
from warehouse.readers.tsp import read_tsp
from warehouse.readers.z1 import find_table, read_z1

# For each kind of file, its reader and the raw table that it fills.
READERS: dict[str, tuple[Callable[[Contents], list[pl.DataFrame]], str]] = {
    "ppd": (read_ppd, "ppd_values"),
    "treasury": (read_treasury, "series"),
    "french": (read_french, "series"),
    "tsp": (read_tsp, "series"),
    "cboe": (read_cboe, "series"),
    "bls": (read_bls, "series"),
    "z1": (read_z1, "series"),
    "pivotalpath": (read_pivotalpath, "series"),
    "fed": (read_fed, "fed_quarters"),
    "assumptions": (read_assumptions, "class_assumptions"),
    "series": (read_series, "series"),
    "form5500": (read_form5500, "panel_values"),
    "ppd_investments": (read_ppd_investments, "panel_values"),
    "panels": (fund_tables.read_panel, "panel_values"),
    "holdings": (fund_tables.read_holdings, "holdings"),
    "governance": (fund_tables.read_governance, "governance"),
    "gasb67": (fund_tables.read_gasb67, "gasb67"),
    "states": (read_states, "states"),
    "bea": (read_states, "states"),
    "census": (read_states, "states"),
    "nareit": (read_series, "series"),
    "corrections": (fund_tables.read_corrections, "corrections"),
    "links": (fund_tables.read_links, "links"),
}
# How to find the table in a publisher's archive of many.
_IN_ARCHIVES = {"z1": find_table, "bea": find_bea_summary, "form5500": find_filings}


@dataclass(frozen=True)
class Reading:
    """What came of one file."""

    source: Source
    table: str
    rows: pl.DataFrame


def read_file(path: Path, *, kind: str, name: str) -> Tables:
    """The raw table that a file of this kind fills, and its reader_issues.

    `name` is the file's path under the inputs folder, wherever it lies now.
    """
    reading = read_source(path, kind=kind, name=name)
    return {reading.table: reading.rows, "reader_issues": reading.source.issues()}


def read_source(path: Path, *, kind: str, name: str) -> Reading:
    reader, table = READERS[kind]
    try:
        source = Source(path, name, mapping_of(path, name))
        frames = reader(open_contents(source, _IN_ARCHIVES.get(kind)))
    except UnicodeError:
        fix = f"Save it as UTF-8, or set encoding in {PurePosixPath(name).stem}.toml."
        raise InputError(name, "it is not text in an encoding that we can tell.", fix) from None
    except OSError as error:
        problem = f"it cannot be read ({error.strerror or error})."
        raise InputError(name, problem, "Close it, and check its permissions.") from None
    source.unused_cells = lambda lines: []  # lets go of the file's contents
    # A series that a user chose replaces a publisher's, in whichever folder it lies.
    rows = stack(table, frames, file=name, source="series" if reader is read_series else kind)
    if source.record_count and rows.is_empty():
        source.note("feeds_nothing", "None of its rows holds a value that the warehouse uses.")
    return Reading(source, table, rows)


def mapping_path(path: Path, name: str) -> Path | None:
    """survey.toml or survey.xlsx.toml, beside survey.xlsx."""
    own = PurePosixPath(name)
    candidates = (path.with_name(f"{stem}.toml") for stem in (own.name, own.stem))
    return next((candidate for candidate in candidates if candidate.is_file()), None)


def mapping_of(path: Path, name: str) -> Mapping:
    """The mapping beside a file, or the defaults if it has none."""
    found = mapping_path(path, name)
    if found is None:
        return Mapping()
    return read_mapping(found, name=str(PurePosixPath(name).with_name(found.name)))
