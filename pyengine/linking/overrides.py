"""The user's links file, which has the last word."""

from collections import defaultdict
from typing import NamedTuple

import polars as pl

from pyengine.linking.names import plain_text
from pyengine.linking.sources import Fund


class Override(NamedTuple):
    place: str
    fund_id: str | None
    """None forbids any link."""


def read_overrides(
    links: pl.DataFrame, *, sources: list[Fund], targets: list[Fund]
) -> dict[str, Override]:
    """The user's link for each source fund id. A row names its source by id, or else by name."""
    known = {fund.fund_id: fund for fund in targets}
    by_key = defaultdict(list)
    for fund in sources:
        for key in {("id", fund.fund_id), *(("name", name.text) for name in fund.names)}:
            by_key[key].append(fund)

    overrides: dict[str, Override] = {}
    for row in links.sort("file", "line").iter_rows(named=True):
        override = Override(f"{row['file']}, line {row['line']}", row["fund_id"])
        if row["source_fund_id"]:
            funds = by_key["id", row["source_fund_id"]]
        else:
            named = by_key["name", plain_text(row["fund_name"] or "")]
            funds = [fund for fund in named if row["state"] in (None, fund.place)]
        _check(override, row["source_fund_id"] or row["fund_name"], funds, known)
        for fund in funds:
            first = overrides.setdefault(fund.fund_id, override)
            if first.fund_id != override.fund_id:
                raise ValueError(
                    f'{override.place}: "{fund.fund_id}" has another link in {first.place}.\n'
                    "Keep one of the two rows."
                )
    return overrides


def refuse_overlap(override: Override, fund: Fund, rival: Fund) -> None:
    """A user may join two ids of one file, as after a renaming, but not for the same year."""
    if fund.years & rival.years or None in fund.years | rival.years:
        raise ValueError(
            f'{override.place}: "{fund.fund_id}" and "{rival.fund_id}" would be one fund, but '
            f"{fund.file} gives both for the same year.\nLink only one of them."
        )


def _check(override: Override, source: str, funds: list[Fund], known: dict[str, Fund]) -> None:
    if not funds:
        raise ValueError(
            f'{override.place}: no panel or governance table has a fund "{source}".\n'
            "Copy its source_fund_id from marts.fund_links, or remove the row."
        )
    if len({fund.place for fund in funds} - {None}) > 1:
        raise ValueError(
            f'{override.place}: funds of several states are called "{source}".\nGive its state.'
        )
    if override.fund_id is None:
        return
    if override.fund_id not in known:
        raise ValueError(
            f'{override.place}: there is no fund "{override.fund_id}" to link to.\n'
            "Use a fund_id of marts.funds, such as ppd:9, or leave it blank to forbid any link."
        )
    sponsors = {fund.sponsor_type for fund in (*funds, known[override.fund_id])}
    if sponsors >= {"public", "private"}:
        raise ValueError(
            f'{override.place}: of "{source}" and "{override.fund_id}", one is public and one '
            "private.\nCorrect the link or the fund's sponsor_type."
        )
