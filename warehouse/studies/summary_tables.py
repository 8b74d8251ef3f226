"""Summary statistics laid out as a journal would."""

from collections.abc import Iterator
from itertools import groupby

from pyengine.analysis import Tables
from warehouse.studies.layout import STARS, Result, Row, Table, number, stars


def summary_tables(results: Tables) -> Iterator[Table]:
    tables: dict[tuple[str, str], list[Result]] = {}
    for row in results["regression_summaries"].iter_rows(named=True):
        period = row["period"] if row["fiscal_year"] is None else "year by year"
        tables.setdefault((row["specification"], period), []).append(row)
    for (name, period), rows in tables.items():
        is_grouped = len({row["group_name"] for row in rows}) > 1
        heading, body, remarks = (_means_by_group if is_grouped else _statistics)(rows)
        yield Table(f"{name}, {period}", [[heading], body], [*remarks, *_extent(rows)])


def _extent(rows: list[Result]) -> Iterator[str]:
    yield "Rates, shares and risks are fractions, and money is in dollars."
    if years := [row[end] for row in rows for end in ("first_year", "last_year") if row[end]]:
        yield f"The data are of fiscal {min(years)} to {max(years)}."


def _statistics(rows: list[Result]) -> tuple[Row, list[Row], list[str]]:
    columns = ("mean", "median", "std_dev", "minimum", "maximum")
    body = [
        [_row_label(row), f"{row['observation_count']:,}", *(number(row[c]) for c in columns)]
        for row in _by_variable(rows)
    ]
    return ["", "Observations", "Mean", "Median", "Std. dev.", "Minimum", "Maximum"], body, []


def _means_by_group(rows: list[Result]) -> tuple[Row, list[Row], list[str]]:
    groups = dict.fromkeys(row["group_name"] for row in rows)
    is_tested = len(groups) == 2
    body = []
    for label, members in groupby(_by_variable(rows), key=_row_label):
        line = list(members)
        cells = [cell for r in line for cell in (number(r["mean"]), f"{r['observation_count']:,}")]
        test = number(line[0]["t_statistic"]) + stars(line[0]["p_value"])
        body.append([label, *cells, *[test] * is_tested])
    heading = ["", *(cell for group in groups for cell in (group, "N")), *["t"] * is_tested]
    welch = (
        "The groups are compared in the years that have both. "
        f"t is Welch's, and takes fund-years as independent. {STARS}"
    )
    return heading, body, ["Means of fund-years.", *[welch] * is_tested]


def _by_variable(rows: list[Result]) -> list[Result]:
    variables = [row["variable"] for row in rows]
    return sorted(rows, key=lambda row: variables.index(row["variable"]))


def _row_label(row: Result) -> str:
    return row["label"] + (f", {row['fiscal_year']}" if row["fiscal_year"] else "")
