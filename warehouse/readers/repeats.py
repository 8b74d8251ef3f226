"""Rows that share a key: merged where they agree, refused where they do not."""

import polars as pl

from warehouse.readers.source import Source, counted, quoted


def merge_repeats(source: Source, frame: pl.DataFrame, key: list[str]) -> pl.DataFrame:
    """One row for each key, at its first line. A blank cell disagrees with nothing."""
    if frame.n_unique(key) == frame.height:
        return frame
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
                "Keep one of the two rows.",
                row["line"],
            )
    return first_of_each(source, frame, key)


def first_of_each(source: Source, frame: pl.DataFrame, key: list[str]) -> pl.DataFrame:
    later = frame.filter(~pl.struct(key).is_first_distinct())["line"]
    if len(later):
        detail = f"Merged with an earlier row of the same key ({counted(len(later), 'row')})."
        source.note("repeated_row", detail, line=later[0])
    merged = frame.group_by(key, maintain_order=True).agg(pl.all().drop_nulls().first())
    return merged.select(frame.columns)
