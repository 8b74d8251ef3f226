"""Tables with periods or states across the top, turned into one row for each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from warehouse.readers.dates import is_month_or_quarter, is_period, month_number
from warehouse.readers.delimited import Row
from warehouse.readers.fields import FUND_GRAIN
from warehouse.readers.header import Heading, Layout, matching, name_columns, squash
from warehouse.readers.labels import is_fiscal, is_unit, without_marks
from warehouse.readers.limits import check_shape
from warehouse.readers.source import Source, counted, quoted
from warehouse.readers.words import is_state
from warehouse.readers.years import YEAR_IN_TEXT, year_of

_ACROSS = ("date", "fiscal_year", "year", "state")
_TIMES = {"date", "month", "quarter", "period", "year", "fiscal_year"}


@dataclass(frozen=True)
class Header:
    line: int
    last_line: int
    headings: list[Heading]
    across: str | None = None
    """The key whose values are headings."""
    is_guess: bool = False
    """Whether the first column was known only by its cells."""


def key_across(
    headings: list[Heading], found: set[str], record: list[str], layout: Layout
) -> str | None:
    """`found` are the columns that the headings name, and `record` is the row under them."""
    if ("date",) in layout.keys:
        periods = [cell for heading in headings if (cell := _split(heading, "date")[0])]
        if sum(map(is_month_or_quarter, periods)) > 1:
            return "date" if found & {"year", "fiscal_year"} else None
        corner = next((n for n, cell in enumerate(record[: len(headings)]) if cell.strip()), None)
        if corner is None or is_period(record[corner]) or is_period(headings[corner].full):
            return None
        return "date" if len(set(periods)) > 1 else None
    for key in () if any(found >= set(key) for key in layout.keys) else layout.keys:
        for name in (name for name in _ACROSS if name in key and name not in found):
            # With states across the top, the year may be in the title.
            has_rest = name == "state" or found >= set(key) - {name}
            if has_rest and len({_split(heading, name)[0] for heading in headings} - {""}) > 1:
                return name
    return None


def lengthened(
    source: Source, header: Header, rows: Iterator[Row], layout: Layout
) -> tuple[list[Heading], Iterator[Row]]:
    """The headings and rows of the same table, with its key down the side."""
    key = str(header.across)
    splits = {n: _split(heading, key) for n, heading in enumerate(header.headings)}
    across = {n: split for n, split in splits.items() if split[0]}
    stubs = [n for n in splits if n < min(across) or (n not in across and header.headings[n].full)]
    check_shape(source, rows=source.row_count * len(across), columns=1)
    check_shape(source, rows=source.row_count, columns=len(stubs) + len(across))
    body = list(rows)
    check_shape(source, rows=len(body) * len(across), columns=1)
    if key == "date" and body:
        header = _with_months_down(header, body[0][1][: min(across)])
    named = name_columns(source, [header.headings[n] for n in stubs], layout)
    kept = [n for n, names in zip(stubs, named, strict=True) if _is_kept(key, names)]
    if key in ("fiscal_year", "year"):
        _refuse_yearless(source, header, {name for names in named for name in names}, layout)
    others = [n for n in stubs if n not in kept]
    measures = _measures(source, header, body, others, across, layout)
    columns = {heading: n for n, heading in enumerate(dict.fromkeys(measures.values()))}
    check_shape(source, rows=len(measures), columns=len(kept) + len(columns))
    headings = [*(header.headings[n] for n in kept), _key_heading(header, across, kept), *columns]
    if key == "state" and not any("year" in names for names in named):
        _take_year_from_title(source, header.line)

    def long_rows() -> Iterator[Row]:
        for (row, position), measure in measures.items():
            line, cells = body[row]
            if cells[position].strip():
                values = [""] * len(columns)
                values[columns[measure]] = cells[position]
                yield line, [*(cells[n] for n in kept), across[position][0], *values]

    return headings, long_rows()


def _with_months_down(header: Header, labels: list[str]) -> Header:
    """Under years across the top, a column of months needs no heading."""
    if not labels or not is_month_or_quarter(labels[-1]):
        return header
    headings = [*header.headings]
    headings[len(labels) - 1] = Heading("period")
    return replace(header, headings=headings)


def _refuse_yearless(source: Source, header: Header, names: set[str], layout: Layout) -> None:
    """A figure beside the years would be copied into every one of them."""
    for name in sorted(names.difference(FUND_GRAIN, *layout.keys)):
        raise source.error(
            f"the column for {name} has no year, though other columns have one each.",
            "Put its year in its heading, or remove it.",
            header.line,
        )


def _is_kept(key: str, names: list[str]) -> bool:
    """In a series, any other column beside the periods is a label or a sum of them."""
    return bool(_TIMES.intersection(names) - {"date"} if key == "date" else names)


def _split(heading: Heading, key: str) -> tuple[str, Heading]:
    """The key's value in a heading, if it has one, and the rest: "Assets 2021" has both."""
    parts = [without_marks(part) for part in heading.parts or (heading.own,)]
    if key == "date" and len(parts) > 1 and is_period(" ".join(parts[-2:])):
        parts[-2:] = [" ".join(parts[-2:])]  # a year over its months or quarters
    for position, part in enumerate(parts):
        value, rest = "", ""
        if key == "state":
            value = part * is_state(part)
        elif key == "date":
            value = part * (is_period(part) or is_month_or_quarter(part))
        elif year_of(part):
            value = part
        elif match := YEAR_IN_TEXT.search(part):
            value, rest = match[0], part.replace(match[0], " ").replace("( )", "").strip(" _-,")
        if value:
            others = tuple(filter(None, (*parts[:position], rest, *parts[position + 1 :])))
            return value, Heading(others[0] if others else "", others, " ".join(others))
    return "", heading


def _key_heading(
    header: Header, across: dict[int, tuple[str, Heading]], kept: list[int]
) -> Heading:
    if header.across != "date":
        return Heading(str(header.across))
    if any(header.headings[n].own == "period" for n in kept):  # months down, and years across
        return Heading("year")
    corner = " ".join(heading.label for heading in header.headings[: min(across)])
    months = [month_number(value) for value, _ in across.values()]
    if any(months) or kept:  # the year's own heading then says whether it is fiscal
        corner = ""
    is_july_to_june = all(months) and months not in (sorted(months), sorted(months)[::-1])
    if is_july_to_june and any(is_fiscal(header.headings[n].label) for n in kept):
        corner = f"year ended {[*across.values()][-1][0]}"
    return Heading("date", (), corner)


def _measures(
    source: Source,
    header: Header,
    body: list[Row],
    others: list[int],
    across: dict[int, tuple[str, Heading]],
    layout: Layout,
) -> dict[tuple[int, int], Heading]:
    """What each cell measures, by row and position: as its heading, its row or the file says."""
    rests = {n: rest for n, (_, rest) in across.items()}
    if not all(is_unit(rest.full) or not rest.full for rest in rests.values()):
        distinct = list(dict.fromkeys(rests.values()))
        if any(name_columns(source, distinct, layout)) and header.across != "date":
            return {(row, n): rest for row in range(len(body)) for n, rest in rests.items()}
    units = [n for n in others if squash(header.headings[n].full) in ("unit", "units")]
    worded = (n for n in others if any(re.search(r"[^\W\d]{2}", cells[n]) for _, cells in body[:1]))
    for stub in (n for n in worded if n not in units):
        by_row = [
            _row_heading(cells[stub], [header.headings[stub].label, *(cells[n] for n in units)])
            for _, cells in body
        ]
        distinct = list(dict.fromkeys(by_row))
        names = dict(zip(distinct, name_columns(source, distinct, layout), strict=True))
        is_lone = len(distinct) == 1 and (
            _mapped_alone(source, header)
            or (squash(source.stem) in layout.names and not source.mapping.renamed)
        )
        if any(names.values()) and not (is_lone and header.across == "date"):
            if unused := [heading.own for heading in distinct if not names[heading]]:
                detail = f"{counted(len(unused), 'item')} that the warehouse does not use."
                source.note("unused_row", detail, value=", ".join(unused))
            return {
                (row, n): by_row[row]
                for row in range(len(body))
                for n in across
                if names[by_row[row]]
            }
    named = _lone_name(source, header, layout)
    said = {rest.label for rest in rests.values()} | {row[n] for _, row in body for n in units}
    lone = replace(named, label=" ".join([named.label, *sorted(said)]))
    return {(row, n): lone for row in range(len(body)) for n in across}


def _row_heading(cell: str, labels: list[str]) -> Heading:
    own = " ".join(cell.split())
    return Heading(own, (), " ".join([own, *filter(is_unit, labels)]))


def _mapped_alone(source: Source, header: Header) -> str | None:
    """The mapping's entry for the values themselves, which have no heading."""
    unfound = [
        name
        for name, entry in source.mapping.columns.items()
        if not matching(header.headings, entry.column or name)
    ]
    return unfound[0] if len(unfound) == 1 and unfound[0] not in source.mapping.renamed else None


def _lone_name(source: Source, header: Header, layout: Layout) -> Heading:
    """The one thing that all the values measure: by the mapping, a title or the file's name."""
    unfound = [
        text for text in source.mapping.renamed.values() if not matching(header.headings, text)
    ]
    titles = [text for line, text in source.captions if line < header.line]
    stem = source.stem
    for text in (_mapped_alone(source, header), *map(str, unfound), *titles, stem, f"{stem}_usd"):
        heading = Heading(text or "", (), text or "")
        [names] = name_columns(source, [heading], layout)
        is_known = set(names) & {*layout.names.values(), *source.mapping.columns}
        if set(names) - _TIMES and (is_known or text == stem):
            return heading
    example = next(name for name in reversed(layout.names.values()) if "_" in name)
    raise source.error(
        "nothing says what the values under the periods or states are.",
        f"Give their column of the template under [columns] in {source.mapping_name}, as in "
        f"{example} = {{}}.",
        header.line,
    )


def _take_year_from_title(source: Source, line: int) -> None:
    if "year" in source.mapping.constants:
        return
    titles = " ".join(text for at, text in source.captions if at < line)
    years = set(re.findall(r"(?<![\d,.])(?:19|20)\d\d(?!\d)", titles))
    if len(years) != 1:
        raise source.error(
            f"no column gives the year, and the titles name {quoted(', '.join(sorted(years)))}."
            if years
            else "no column or title gives the year.",
            f"Set year under [constants] in {source.mapping_name}.",
            line,
        )
    constants = source.mapping.constants | {"year": years.pop()}
    source.mapping = source.mapping.model_copy(update={"constants": constants})
