"""A file's cells as text under our column names, and the ways to refuse or pass over some."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import islice

import polars as pl

from warehouse.readers.source import MAX_NOTES_PER_RULE, Source, counted, quoted

_PLACEHOLDERS = [
    *("n/a", "na", "n.a.", "n.a", "n/d", "nan", "null", "none", "<na>", "nat", "\\n"),
    *("-", "--", "---", "–", "—", ".", "..", "...", "?", "$-", "$ -", "(na)"),
    *("(d)", "(x)", "(nm)"),  # withheld or not applicable, in official statistics
    *("0000-00-00", "0000-00-00 00:00:00", "missing", "unknown", "not available", "not applicable"),
    *("#n/a", "#n/a n/a", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!"),
]
_LINES_NAMED = 5


@dataclass(frozen=True)
class Table:
    source: Source
    lines: pl.Series
    cells: dict[str, pl.Series]
    """Trimmed, and null where blank."""
    headings: dict[str, str]
    """How the file spells each column."""
    is_lenient: bool = False
    """A publisher's junk cell is noted and left blank; a user's stops the read."""
    labels: dict[str, str] = field(default_factory=dict)
    """What each column's headings, row of units and formats say."""
    shown_as_percent: dict[str, pl.Series] = field(default_factory=dict)

    def __contains__(self, column: str) -> bool:
        return column in self.cells

    def filter(self, keep: pl.Series) -> "Table":
        cells = {name: values.filter(keep) for name, values in self.cells.items()}
        shown = {name: flags.filter(keep) for name, flags in self.shown_as_percent.items()}
        return replace(self, lines=self.lines.filter(keep), cells=cells, shown_as_percent=shown)

    def with_cells(self, column: str, cells: pl.Series) -> "Table":
        return replace(self, cells=self.cells | {column: cells})

    def keeping(self, columns: list[str]) -> "Table":
        return replace(self, cells={name: self.cells[name] for name in columns})

    def renamed(self, old: str, new: str) -> "Table":
        def moved(columns: dict) -> dict:
            others = {name: value for name, value in columns.items() if name not in (old, new)}
            return {new: columns[old]} | others if old in columns else others

        parts = ("cells", "headings", "labels", "shown_as_percent")
        return replace(self, **{part: moved(getattr(self, part)) for part in parts})  # type: ignore[arg-type]

    def label(self, column: str) -> str:
        return self.labels.get(column, "")

    def translated(self, column: str, cells: pl.Series | None = None) -> pl.Series:
        """The column's cells with the mapping's [values] put in."""
        cells = self.cells[column] if cells is None else cells
        if not (labels := self.source.mapping.values.get(column)):
            return cells
        lowered = {label.lower(): value for label, value in labels.items()}
        return cells.str.to_lowercase().replace_strict(lowered, default=None).fill_null(cells)

    def filled(self, column: str) -> pl.Series:
        """The column's cells, with null for placeholders such as n/a."""
        cells = self.cells[column]
        words = _PLACEHOLDERS + [word.lower() for word in self.source.mapping.missing]
        is_placeholder = cells.str.to_lowercase().is_in(words).fill_null(False)
        self.note(column, is_placeholder, "placeholder", "Read as blank")
        return cells.set(is_placeholder, None)

    def note(self, column: str, where: pl.Series, rule: str, detail: str) -> None:
        """One note for all the cells of a column, at the first of them."""
        if where.any():
            first = where.arg_true()[0]
            self.source.note(
                rule,
                f"{detail} ({counted(int(where.sum()), 'row')}).",
                line=self.lines[first],
                column=column,
                value=self.cells[column][first],
            )

    def refuse(self, column: str, where: pl.Series, problem: str, fix: str) -> None:
        """Stop at the first such cell. `problem` continues '"Heading" is 41.7, '."""
        if where.any():
            first, *others = where.arg_true().head(_LINES_NAMED + 1)
            cell = self.cells[column][first]
            shown = "blank" if cell is None else quoted(cell)
            problem = f"{quoted(self.headings[column])} is {shown}, {problem}"
            if lines := sorted({self.lines[row] for row in others} - {self.lines[first]}):
                rest = int(where.sum()) - len(others) - 1
                problem += f" So too line{'s' * (len(lines) > 1)} {', '.join(map(str, lines))}"
                problem += f" and {rest:,} more." if rest else "."
            raise self.source.error(problem, fix, self.lines[first])

    def doubt(self, column: str, where: pl.Series, problem: str, fix: str) -> None:
        """Refuse what is unlikely but not impossible, unless the mapping accepts it."""
        if self.source.mapping.accept:
            self.note(column, where, "assumed_right", f"Accepted, {problem.removesuffix('.')}")
        else:
            override = f"If the file is right, set accept = true in {self.source.mapping_name}."
            self.refuse(column, where, problem, f"{fix} {override}")

    def reject(self, column: str, where: pl.Series, expected: str, fix: str) -> None:
        """Deal with cells that are not what the column holds."""
        if not self.is_lenient:
            self.refuse(column, where, f"which is not {expected}.", fix)
        junk = zip(self.lines.filter(where), self.cells[column].filter(where), strict=True)
        for line, cell in islice(junk, MAX_NOTES_PER_RULE + 1):
            detail = f"Not {expected}, so left blank."
            self.source.note("unreadable_cell", detail, line=line, column=column, value=cell)


def as_text(cell: object) -> str:
    """A typed value as a cell, so that every format is read by the same rules."""
    if isinstance(cell, float | Decimal):
        text = str(cell).removesuffix(".0")
        # In 1.2340 the point cannot be taken for a thousands mark.
        return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text
    if isinstance(cell, bytes):
        return cell.decode()
    # JSON may hold half a surrogate pair, which cannot be stored.
    return "" if cell is None else str(cell).encode(errors="replace").decode()
