"""The funded assets of state and local pensions, from the Federal Reserve's Financial Accounts.

Tables are renamed from one release of Z.1 to another, so a series is found by its code.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.delimited import Row
from warehouse.readers.header import Layout, spellings, squash
from warehouse.readers.numbers import read_numbers
from warehouse.readers.observations import observations, read_days
from warehouse.readers.source import Source
from warehouse.readers.table import Table
from warehouse.readers.tabulating import read_rows, table_from_rows

# Older releases have only total assets, which include the funds' claims on their sponsors.
_FUNDED, _TOTAL, _CLAIMS = "FL222000075.Q", "FL224090045.Q", "FL223073045.Q"
_RECIPES = ((_FUNDED,), (_TOTAL, _CLAIMS))
_LAYOUT = Layout(
    spellings(("date", _FUNDED, _TOTAL, _CLAIMS)),
    keys=tuple(("date", *codes) for codes in _RECIPES),
    is_published=True,
)
_CODE = re.compile(r"[A-Z]{2}\d{9}\.[QA]")
_WANTED = f"{_FUNDED}, or {_TOTAL} and {_CLAIMS}"
_AGAIN = "Download it again."
_LONGEST_HEADER_BYTES = 100_000
# The funds' worst quarter, the last of 2008, took a sixth off them.
_LARGEST_QUARTERLY_FACTOR = 1.5


def read_z1(contents: Contents) -> list[pl.DataFrame]:
    source = contents.source
    rows = read_rows(contents, _LAYOUT)
    line, first = next(rows, (1, []))
    # The data dictionary has the codes too, but no dates.
    is_wanted = _recipe(first) and "date" in map(squash, first)
    if _CODE.search(" ".join(first)) and not is_wanted:
        source.note("unused_table", f"A part of Z.1 with no values of {_WANTED}.")
        return []
    table = table_from_rows(source, _without_repeats(source, (line, first), rows), _LAYOUT)
    cells = {name: column.replace("ND", None) for name, column in table.cells.items()}
    table = replace(table, cells=cells | {"date": cells["date"].str.replace(":Q", "-Q")})
    codes = _recipe(table.cells)
    dollars = read_numbers(table, codes[0], power=6)
    if _CLAIMS in codes:
        dollars -= read_numbers(table, _CLAIMS, power=6)
    if not dollars.count():
        raise source.error("it holds no observations.", _AGAIN)
    dates = read_days(table)
    table.refuse(codes[0], dollars <= 0, "but the funds hold assets.", _AGAIN)
    _refuse_leaps(table, codes[0], dates, dollars)
    name = "z1_funded_assets"
    return [observations(table, dates, dollars, series=name, kind="level", frequency="quarterly")]


def find_table(source: Source, archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    """The table that we use in the publisher's zip. Only the others' first lines are unpacked."""
    found: dict[tuple[str, ...], zipfile.ZipInfo] = {}
    for part in archive.infolist():
        if part.filename.lower().endswith(".csv"):
            with archive.open(part) as stream:
                header = stream.readline(_LONGEST_HEADER_BYTES).decode(errors="replace")
            found.setdefault(_recipe(_CODE.findall(header)), part)
    for codes in _RECIPES:
        if codes in found:
            return found[codes]
    raise source.error(f"no table in the archive has {_WANTED}.", _AGAIN)


def _recipe(headings: Iterable[str]) -> tuple[str, ...]:
    given = {heading.strip().upper() for heading in headings}
    return next((codes for codes in _RECIPES if given.issuperset(codes)), ())


def _without_repeats(source: Source, header: Row, rows: Iterator[Row]) -> Iterator[Row]:
    """A table may show one series on two of its lines, and so in two columns."""
    headings = [heading.strip() for heading in header[1]]
    firsts = [headings.index(name) if name else n for n, name in enumerate(headings)]
    repeats = {n: first for n, first in enumerate(firsts) if n != first}
    for line, cells in chain([header], rows):
        for n, first in repeats.items():
            is_used = headings[n] in _LAYOUT.names.values()
            if is_used and n < len(cells) and cells[n].strip() != cells[first].strip():
                raise source.error(f"the two columns of {headings[n]} disagree.", _AGAIN, line)
        yield line, [cell for n, cell in enumerate(cells) if n not in repeats]


def _refuse_leaps(table: Table, code: str, dates: pl.Series, dollars: pl.Series) -> None:
    """A number that was cut short, or is in another unit, would pass for a crash or a boom."""
    quarter_before = dates.dt.offset_by("-3mo").dt.month_end()
    known = dict(zip(dates, dollars, strict=True))
    factor = dollars / pl.Series([known.get(day) for day in quarter_before], dtype=pl.Float64)
    is_leap = ~factor.is_between(1 / _LARGEST_QUARTERLY_FACTOR, _LARGEST_QUARTERLY_FACTOR)
    problem = "which is impossibly far from the quarter before."
    table.refuse(code, is_leap.fill_null(False), problem, _AGAIN)
