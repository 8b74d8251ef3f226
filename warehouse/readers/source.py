"""One input file while it is read: its name, its mapping, and what was passed over in it."""

from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import polars as pl

from warehouse.errors import InputError
from warehouse.readers.mapping import Mapping
from warehouse.readers.raw_tables import SCHEMAS

MAX_NOTES_PER_RULE = 100


@dataclass
class Source:
    path: Path
    name: str
    """The path under the inputs folder, as messages and tables show it."""
    mapping: Mapping = field(default_factory=Mapping)
    separator: str | None = None
    """Known once the file has been opened as delimited text."""
    _notes: dict[tuple[str, str | None], list[dict]] = field(default_factory=dict)

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    @property
    def mapping_name(self) -> str:
        return f"{self.stem}.toml"

    def error(self, problem: str, fix: str, line: int | None = None) -> InputError:
        return InputError(self.name, problem, fix, line)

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


def quoted(cell: object) -> str:
    """A cell as a message shows it: short, and with nothing that a terminal would act on."""
    text = "".join(char if char.isprintable() else "?" for char in str(cell)[:61])
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
