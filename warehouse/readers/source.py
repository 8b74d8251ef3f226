"""One input file while it is read: its name, its mapping, and what was passed over in it."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import polars as pl

from warehouse.errors import InputError, InputErrors, each_fault
from warehouse.readers.mapping import Mapping
from warehouse.readers.raw_tables import SCHEMAS

MAX_NOTES_PER_RULE = 100
_RULE = pl.col("rule")
IS_WARNING = (
    # A publisher's habits of encoding and date order would be reported every night.
    (_RULE.str.starts_with("assumed_") & ~_RULE.is_in(["assumed_encoding", "assumed_date_order"]))
    | _RULE.is_in(["closing_price", "feeds_nothing", "out_of_range", "partial_period"])
    | ((_RULE == "unknown_column") & (pl.col("detail") != "Not loaded."))
)


@dataclass
class Source:
    path: Path
    name: str
    """The path under the inputs folder, as messages and tables show it."""
    mapping: Mapping = field(default_factory=Mapping)
    separator: str | None = None
    """Known once the file has been opened as delimited text."""
    row_count: int = 0
    """At most this many rows are filled, if that is known before they are read."""
    record_count: int = 0
    is_published: bool = True
    """False once it is known to be in one of the layouts that users write."""
    has_formats: bool = False
    counts_days_from_1904: bool = False
    decimal_proofs: Counter[str] | None = None
    """How many of the file's cells prove each decimal mark, once that has been needed."""
    captions: list[tuple[int, str]] = field(default_factory=list)
    """Titles and footnotes, with their lines. They may state a unit for the whole file."""
    headings: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    """The unit in which each column was read."""
    out_of_range: dict[str, pl.DataFrame] = field(default_factory=dict)
    """For each column, the lines and values that cleaning will set aside."""
    unused_cells: Callable[[set[int]], list[dict[str, str]]] = lambda lines: []
    faults: list[InputError] = field(default_factory=list)
    _notes: dict[tuple[str, str | None], list[dict]] = field(default_factory=dict)

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    @property
    def mapping_name(self) -> str:
        return f"{self.stem}.toml"

    def error(self, problem: str, fix: str, line: int | None = None) -> InputError:
        return InputError(self.name, problem, fix, line)

    def afresh(self) -> "Source":
        """For a trial, whose notes are not kept."""
        return Source(self.path, self.name, self.mapping)

    @contextmanager
    def going_on(self) -> Iterator[None]:
        """Keep a fault for `stop_at_faults`, so that the user hears of them all at once."""
        try:
            yield
        except InputError as error:
            self.faults += each_fault(error)

    def stop_at_faults(self) -> None:
        faults, self.faults = {str(fault): fault for fault in self.faults}, []
        if faults:
            raise InputErrors(*faults.values())

    def caption(self, rule: str, detail: str, line: int, cells: list[str]) -> None:
        text = " ".join(" ".join(cells).split())
        if self.separator == ",":  # which splits an unquoted 1,000
            text = re.sub(r"(?<=\d) (?=\d{3}(?!\d))", ",", text)
        self.note(rule, detail, line=line, value=text)
        if len(self.captions) < 10 * MAX_NOTES_PER_RULE:
            self.captions.append((line, text))

    def setting(self, column: str, entry: str) -> str:
        """A line to paste into the mapping, which keeps the heading that it has for the column."""
        given = self.mapping.of(column).model_dump(exclude_none=True)
        entries = [
            f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in given.items()
        ]
        kept = [old for old in entries if old.partition(" = ")[0] + " = " not in entry]
        name = column if column.isascii() else f'"{column}"'
        return f"{name} = {{ {', '.join([*kept, entry])} }} under [columns] in {self.mapping_name}"

    def note(
        self,
        rule: str,
        detail: str,
        *,
        line: int | None = None,
        column: str | None = None,
        value: str | None = None,
    ) -> None:
        """Record something that was passed over or assumed, for audit.data_issues."""
        notes = self._notes.setdefault((rule, column), [])
        if len(notes) < MAX_NOTES_PER_RULE:
            shown = value and value[:200]
            place = {"file": self.name, "line": line, "column_name": column}
            notes.append({**place, "value": shown, "rule": rule, "detail": detail})
        elif not notes[-1]["detail"].endswith(" More follow."):
            notes[-1]["detail"] += " More follow."

    def noted(self, rule: str) -> list[dict]:
        return self._notes.get((rule, None), [])

    def issues(self) -> pl.DataFrame:
        rows = [note for notes in self._notes.values() for note in notes]
        return pl.DataFrame(rows, schema=SCHEMAS["reader_issues"])


def warnings_in(issues: pl.DataFrame) -> list[str]:
    """The notes that a user should act on, one for each file, column and rule."""
    urgent = issues.filter(IS_WARNING).sort(pl.col("rule") == "unknown_column", maintain_order=True)
    firsts = urgent.filter(pl.struct("file", "column_name", "rule").is_first_distinct())
    return list(map(described, firsts.iter_rows(named=True)))


def described(issue: dict) -> str:
    place = (
        issue["file"],
        issue["line"] and f"line {issue['line']}",
        issue["column_name"] and quoted(issue["column_name"]),
    )
    cell = f" It has {quoted(issue['value'])}." if issue["value"] else ""
    return f"{', '.join(filter(None, place))}: {issue['detail']}{cell}"


def quoted(cell: object) -> str:
    """A cell as a message shows it: short, and with nothing that a terminal would act on."""
    text = "".join(char if char.isprintable() else "?" for char in str(cell)[:61])
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
