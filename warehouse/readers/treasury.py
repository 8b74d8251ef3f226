"""The US Treasury's yield curves, from its XML feeds or its CSV files."""

import re
from collections.abc import Iterator
from xml.parsers import expat

import polars as pl

from warehouse.readers.contents import Contents
from warehouse.readers.delimited import Row
from warehouse.readers.header import Layout, squash
from warehouse.readers.limits import check_shape
from warehouse.readers.numbers import read_numbers
from warehouse.readers.observations import observations, read_days
from warehouse.readers.source import Source
from warehouse.readers.table import Table
from warehouse.readers.tabulating import read_table, table_from_rows

_TENOR = re.compile(r"(?:[bt]c_)?(\d{1,2}(?:[._,]\d)?)[ _-]*(mo|month|yr|year)s?", re.IGNORECASE)
_LONG_TERM = "long_term"
_REAL_TENORS = {5.0, 7.0, 10.0, 20.0, 30.0}
_AGAIN = "Download it again."


def _tenor_name(heading: str) -> str | None:
    """A maturity in years, as text."""
    if heading == "RATE" or squash(heading).startswith("ltrealaverage"):
        return _LONG_TERM
    match = _TENOR.fullmatch(heading)
    if not match:
        return None
    count = float(re.sub("[_,]", ".", match[1]))
    return str(count / 12 if match[2].lower().startswith("m") else count)


_LAYOUT = Layout(
    {"date": "date", "newdate": "date", "quotedate": "date"},
    keys=(("date",),),
    name_other=_tenor_name,
    is_published=True,
)
_VALUES_NAMESPACE = "http://schemas.microsoft.com/ado/2007/08/dataservices"
_FEED_BOOKKEEPING = ("Id", "DailyTreasuryRealYieldCurveRateDataId", "BC_30YEARDISPLAY")


def read_treasury(contents: Contents) -> list[pl.DataFrame]:
    if contents.format == "xml":
        entries = _feed_entries(contents)
        if not entries:  # as in the first days of January
            contents.source.note("no_rows", "The feed has no entries.")
            return []
        table = table_from_rows(contents.source, _feed_rows(contents.source, entries), _LAYOUT)
    else:
        table = read_table(contents, _LAYOUT)
    tenors = [name for name in table.cells if name != "date"]
    series = _curve(table, tenors)
    dates = read_days(table, "month_first")
    return [
        observations(
            table,
            dates,
            read_numbers(table, tenor, power=-2),
            series=series,
            kind="yield",
            frequency="daily",
            maturity_years=None if tenor == _LONG_TERM else float(tenor),
        )
        for tenor in tenors
    ]


def _curve(table: Table, tenors: list[str]) -> str:
    """Which curve the columns are. The real one has no tenor under five years."""
    source = table.source
    if tenors == [_LONG_TERM]:
        return "treasury_real_long_term"
    if not tenors or _LONG_TERM in tenors:
        fix = "Keep the par yield curves and the long-term real average here, and nothing else."
        raise source.error("it is none of the Treasury's yield curves.", fix)
    prefix, name = table.headings[tenors[0]][:3].upper(), source.stem.lower()
    if prefix == "BC_" or not set(map(float, tenors)) <= _REAL_TENORS:
        return "treasury_nominal"
    if prefix == "TC_" or "real" in name or "tips" in name:
        return "treasury_real"
    if "nominal" in name:
        return "treasury_nominal"
    if table.headings.get("7.0") == "7 YR":  # as the Treasury heads only its real curve
        source.note("assumed_kind", "Read as the real curve, by its columns.")
        return "treasury_real"
    raise source.error(
        "its columns do not show whether the yields are real or nominal.",
        'Put "real" or "nominal" in the name of the file.',
    )


def _feed_rows(source: Source, entries: list[tuple[int, dict[str, str]]]) -> Iterator[Row]:
    names = list(dict.fromkeys(name for _, entry in entries for name in entry))
    check_shape(source, rows=len(entries), columns=len(names))
    names = [name for name in names if name not in _FEED_BOOKKEEPING]
    yield 1, names
    for line, entry in entries:
        yield line, [entry.get(name, "") for name in names]


def _feed_entries(contents: Contents) -> list[tuple[int, dict[str, str]]]:
    """The line and the values of each entry."""
    source = contents.source
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    entries: list[tuple[int, dict[str, str]]] = []
    values: dict[str, str] = {}
    pieces: list[str] = []
    last_name = ""

    # Only the ends of elements are handled, which halves the calls into Python.
    def end(tag: str) -> None:
        nonlocal values, last_name
        namespace, _, last_name = tag.rpartition(" ")
        if namespace == _VALUES_NAMESPACE:
            if not values:
                entries.append((parser.CurrentLineNumber, values))
            values[last_name] = "".join(pieces)
        elif last_name == "properties":
            if not values:
                raise source.error("an entry has no values.", _AGAIN, parser.CurrentLineNumber)
            values = {}
        pieces.clear()

    def refuse_doctype(*_: object) -> None:
        # Entities can only be declared in a DOCTYPE, so none is ever expanded.
        problem = "it has a DOCTYPE, which may declare entities; the Treasury's feeds have none."
        raise source.error(problem, _AGAIN, parser.CurrentLineNumber)

    parser.EndElementHandler = end
    parser.CharacterDataHandler = pieces.append
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(contents.whole_text().lstrip(), True)
    except expat.ExpatError as error:
        problem = f"the XML is cut off or damaged ({expat.ErrorString(error.code)})."
        raise source.error(problem, _AGAIN, error.lineno) from None
    if last_name != "feed" and not (last_name == "pre" and entries):  # the archive's root
        raise source.error("it is not one of the Treasury's XML feeds.", _AGAIN)
    return entries
