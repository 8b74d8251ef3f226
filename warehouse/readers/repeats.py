"""Rows that share a key: merged where they agree, refused where they do not."""

import re

import polars as pl

from warehouse.readers.source import Source, counted, quoted


def merge_repeats(source: Source, frame: pl.DataFrame, key: list[str]) -> pl.DataFrame:
    """One row for each key, at its first line. A blank cell disagrees with nothing."""
    if frame.n_unique(key) == frame.height:
        return frame
    refuse_clashes(source, frame, key)
    return first_of_each(source, frame, key)


def refuse_clashes(source: Source, frame: pl.DataFrame, key: list[str]) -> None:
    repeats = frame.filter(pl.len().over(key) > 1)
    for column in frame.drop("line", *key).columns:
        filled = repeats.drop_nulls(column)
        clashes = filled.with_columns(
            first_line=pl.col("line").first().over(key),
            first_value=pl.col(column).first().over(key),
        ).filter(pl.col(column) != pl.col("first_value"))
        if clashes.height:
            row = clashes.row(0, named=True)
            subject = ", ".join(f"{name} {quoted(row[name])}" for name in key if row[name])
            raise source.error(
                f"{subject} has two values of {column}: {quoted(row[column])} here, and "
                f"{quoted(row['first_value'])} on line {row['first_line']}.",
                _remedy(source, {row["first_line"], row["line"]}),
                row["line"],
            )


def _remedy(source: Source, lines: set[int]) -> str:
    """The rows may be of two things, which a column that we do not load tells apart."""
    rows = source.unused_cells(lines)
    for heading, first in rows[0].items() if len(rows) == 2 else ():
        second = rows[1].get(heading, "")
        if first != second and re.search(r"[^\W\d]", first + second):
            return (
                f"They differ in {quoted(heading)}. Keep one kind of row: under [filter] in "
                f"{source.mapping_name}, set {quoted(heading)} = {quoted(second)} "
                f"or {quoted(first)}."
            )
    return "Keep one of the two rows."


def first_of_each(source: Source, frame: pl.DataFrame, key: list[str]) -> pl.DataFrame:
    later = frame.filter(~pl.struct(key).is_first_distinct())["line"]
    if len(later):
        detail = f"Merged with an earlier row of the same key ({counted(len(later), 'row')})."
        source.note("repeated_row", detail, line=later[0])
    merged = frame.group_by(key, maintain_order=True).agg(pl.all().drop_nulls().first())
    return merged.select(frame.columns)
