"""The user's links file, which has the last word."""

from collections import defaultdict
from typing import Any, NamedTuple

import polars as pl

from pyengine.linking.names import plain_text
from pyengine.linking.sources import Fund

Index = dict[tuple[str, str], list[Fund]]


class Override(NamedTuple):
    place: str
    fund_ids: tuple[str, ...]
    """None at all forbid any link. Several are the plans of a system."""


def read_overrides(
    links: pl.DataFrame, *, sources: list[Fund], targets: list[Fund]
) -> dict[str, Override]:
    """The user's link for each source fund id. A row names its source by id, or else by name."""
    known, by_key = {fund.fund_id: fund for fund in targets}, _index(sources)
    overrides: dict[str, Override] = {}
    for row in links.sort("file", "line").iter_rows(named=True):
        place, target = f"{row['file']}, line {row['line']}", row["fund_id"]
        funds = _named_by(row, by_key)
        _check(place, target, row["source_fund_id"] or row["fund_name"], funds, known)
        for fund in funds:
            own = (target,) if target not in (None, fund.fund_id) else ()
            first = overrides.setdefault(fund.fund_id, Override(place, own))
            if bool(first.fund_ids) != bool(own):
                raise ValueError(
                    f'{place}: "{fund.fund_id}" has another link in {first.place}.\n'
                    "Keep one of the two rows."
                )
            overrides[fund.fund_id] = first._replace(
                fund_ids=tuple(sorted({*first.fund_ids, *own}))
            )
    return overrides


def applicable(links: pl.DataFrame, *, sources: list[Fund], targets: list[Fund]) -> pl.DataFrame:
    """The rows that name only these funds."""
    known, by_key = {None, *(fund.fund_id for fund in targets)}, _index(sources)
    applies = [
        row["fund_id"] in known and bool(_named_by(row, by_key))
        for row in links.iter_rows(named=True)
    ]
    return links.filter(pl.Series(applies, dtype=pl.Boolean))


def _index(sources: list[Fund]) -> Index:
    by_key = defaultdict(list)
    for fund in sources:
        for key in {("id", fund.fund_id), *(("name", name.text) for name in fund.names)}:
            by_key[key].append(fund)
    return by_key


def _named_by(row: dict[str, Any], by_key: Index) -> list[Fund]:
    if row["source_fund_id"]:
        return by_key["id", row["source_fund_id"]]
    named = by_key["name", plain_text(row["fund_name"] or "")]
    return [fund for fund in named if row["state"] in (None, fund.place)]


def refuse_overlap(override: Override, fund: Fund, rival: Fund) -> None:
    """A user may join two ids of one file, as after a renaming, but not for the same year."""
    if fund.years & rival.years or None in fund.years | rival.years:
        raise ValueError(
            f'{override.place}: "{fund.fund_id}" and "{rival.fund_id}" would be one fund, but '
            f"{fund.file} gives both for the same year.\nLink only one of them."
        )


def _check(
    place: str, target: str | None, source: str, funds: list[Fund], known: dict[str, Fund]
) -> None:
    if not funds:
        raise ValueError(
            f'{place}: no panel or governance table has a fund "{source}".\n'
            "Copy its source_fund_id from marts.fund_links, or remove the row."
        )
    if len({fund.place for fund in funds} - {None}) > 1:
        raise ValueError(
            f'{place}: funds of several states are called "{source}".\nGive its state.'
        )
    if target is None:
        return
    if target not in known:
        raise ValueError(
            f'{place}: there is no fund "{target}" to link to.\n'
            "Use a fund_id of marts.funds, such as ppd:9, or leave it blank to forbid any link."
        )
    sponsors = {fund.sponsor_type for fund in (*funds, known[target])}
    if sponsors >= {"public", "private"}:
        raise ValueError(
            f'{place}: of "{source}" and "{target}", one is public and one '
            "private.\nCorrect the link or the fund's sponsor_type."
        )
