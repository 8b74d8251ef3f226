"""Match a file's headings to our column names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from warehouse.readers.labels import without_marks, without_units
from warehouse.readers.source import Source, counted, quoted


@dataclass(frozen=True)
class Layout:
    names: dict[str, str]
    """Our name for each heading that we know, by its `squash`."""
    keys: tuple[tuple[str, ...], ...]
    """The header has every column of at least one of these."""
    name_other: Callable[[str], str | None] = lambda heading: None
    """Our name for any other heading; None passes the column over."""
    is_published: bool = False
    """A publisher's file has one row of headings, and many columns that we never use."""


@dataclass(frozen=True)
class Heading:
    own: str
    """As it stands in the row that names the keys."""
    parts: tuple[str, ...] = ()
    """From the top down, with those that span it, if the header has several rows."""
    label: str = ""
    """All that is written in this very column, which may state its unit."""

    @property
    def full(self) -> str:
        return " ".join(self.parts) or self.own

    def joins(self) -> list[str]:
        """Each run of its parts, longest first."""
        count = len(self.parts)
        runs = ((start, size) for size in range(count, 0, -1) for start in range(count - size + 1))
        return [" ".join(self.parts[start : start + size]) for start, size in runs] or [self.own]


def squash(heading: str) -> str:
    """A name without its case, spaces or punctuation. A percent sign tells a unit, so it stays."""
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", heading).casefold())


def spellings(names: Iterable[str], **aliases: str) -> dict[str, str]:
    return {squash(name): name for name in names} | aliases


def suggestion(word: str, choices: Iterable[str]) -> str:
    close = get_close_matches(word[:100], list(choices), n=1, cutoff=0.7)
    return f"Did you mean {quoted(close[0])}? " if close else ""


def matching(headings: Sequence[Heading], wanted: str | int) -> list[int]:
    """The columns that a mapping may mean, by the closest spelling that any has."""
    if isinstance(wanted, int):
        return [wanted - 1] if wanted <= len(headings) else []
    squashed = squash(wanted)
    tests: tuple[Callable[[Heading], bool], ...] = (
        lambda heading: heading.own == wanted,
        lambda heading: squashed in (squash(heading.own), squash(heading.full)),
        lambda heading: squashed in (squash(without_marks(join)) for join in heading.joins()),
    )
    found = ([n for n, heading in enumerate(headings) if test(heading)] for test in tests)
    return next(filter(None, found), [])


def name_columns(source: Source, headings: Sequence[Heading], layout: Layout) -> list[list[str]]:
    """Our names for each heading. A mapping may use one column twice, as both id and name."""
    mapped = source.mapping.renamed
    names: list[list[str]] = [[] for _ in headings]
    for name, wanted in mapped.items():
        for position in matching(headings, wanted):
            names[position].append(name)
    repeats = Counter(heading.own for heading in headings)
    texts = [h.own if h.own and repeats[h.own] == 1 else h.full for h in headings]
    exact = [layout.names.get(squash(text)) for text in texts]
    loose = [
        None if name or layout.is_published else _loose_name(heading, layout)
        for heading, name in zip(headings, exact, strict=True)
    ]
    claims, alike = Counter(exact + loose), Counter(texts)
    for position, text in enumerate(texts):
        own = exact[position] or (loose[position] if claims[loose[position]] == 1 else None)
        if not own and not (mapped and (alike[text] > 1 or repeats[headings[position].own] > 1)):
            own = layout.name_other(text)
        if own and own not in mapped and not names[position]:
            names[position].append(own)
    return names


def _loose_name(heading: Heading, layout: Layout) -> str | None:
    """By its rows together, or without a unit, as in "Market assets ($m)"."""
    for join in heading.joins():
        bare = squash(without_units(join))
        has_unit = bare != squash(join) or heading.label != heading.own
        if name := layout.names.get(bare) or (has_unit and layout.names.get(f"{bare}usd")):
            return name
    return None


def column_positions(
    source: Source, line: int, headings: Sequence[Heading], layout: Layout
) -> dict[str, int]:
    positions: dict[str, int] = {}
    unused = []
    for position, names in enumerate(name_columns(source, headings, layout)):
        if not names and headings[position].full:
            unused.append(headings[position].full)
        for name in names:
            if (first := positions.setdefault(name, position)) != position:
                one, other = headings[first].full, headings[position].full
                choice = first + 1 if one == other else quoted(one)
                raise source.error(
                    f"columns {first + 1} and {position + 1} both give {name}.",
                    f"Remove one, or choose by its whole heading or its number: {name} = {choice} "
                    f"under [columns] in {source.mapping_name}.",
                    line,
                )
    for name, entry in source.mapping.columns.items():
        if name not in positions:
            wanted = str(entry.column or name)
            nearest = suggestion(wanted, (heading.full for heading in headings))
            fix = f"{nearest}Correct {source.mapping_name}."
            source.faults.append(
                source.error(f"there is no column {quoted(wanted)} for {name}.", fix, line)
            )
    source.stop_at_faults()
    if not positions:
        raise source.error("none of its columns is one that we know.", "Rename them.", line)
    if layout.is_published and unused:
        detail = f"{counted(len(unused), 'column')} that the warehouse does not use."
        source.note("unused_column", detail, line=line, value=", ".join(unused))
    for heading in () if layout.is_published else unused:
        detail = f"Not loaded. {suggestion(heading, layout.names.values())}".strip()
        source.note("unknown_column", detail, line=line, column=heading)
    return positions
