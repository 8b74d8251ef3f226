"""The verdicts on a study's printed coefficients."""

from collections.abc import Iterator

from pyengine.analysis import Tables
from warehouse.studies.layout import Result, Table, number

_KEY = (
    "Both estimates are in this warehouse's units: fractions and dollars. For, against and of "
    "count the variants of years, sample, effects and clusters. docs/studies.md has the rule."
)


def finding_tables(results: Tables) -> Iterator[Table]:
    if findings := results["findings"].to_dicts():
        heading = ["Finding", "Column", "Printed", "Ours", "For", "Against", "Of", "Verdict"]
        body = [
            [
                str(row["finding"]),
                row["heading"],
                *(number(row[name]) for name in ("printed_estimate", "estimate")),
                *(
                    "" if row[name] is None else str(row[name])
                    for name in ("supporting_count", "opposing_count", "variant_count")
                ),
                row["verdict"].replace("_", " "),
            ]
            for row in findings
        ]
        yield Table("The printed findings", [[heading], body], [_KEY, *map(_note, findings)])


def _note(row: Result) -> str:
    note = f"{row['finding']}: {row['claim'] or row['label']}."
    if row["scale"] != 1:
        note += f" Printed as {row['printed']:g}: the paper's units are ours × {row['scale']:g}."
    if row["placebo_share_below"] is not None and row["test"] == "placebo":
        shares = row["placebo_share_below"], row["printed_placebo_share"]
        note += " Judged by its place in the placebo: {:.3f} (printed: {:.3f}).".format(*shares)
    return note + (
        f" Not identified: {row['reason']}." if row["reason"] else f" Ours is {row['model']}."
    )
