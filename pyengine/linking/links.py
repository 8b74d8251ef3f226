"""Link the funds of users' tables to PPD's plans, and to each other."""

from collections import defaultdict
from itertools import groupby, permutations

import polars as pl

from pyengine.analysis import Tables, writes
from pyengine.linking.directory import Directory, Match
from pyengine.linking.overrides import Override, read_overrides, refuse_overlap
from pyengine.linking.shared_ids import refuse_shared_ids
from pyengine.linking.sources import Fund, governance_funds, panel_funds, ppd_funds

SCHEMA = pl.Schema(
    {
        "source_fund_id": pl.String,
        "source_name": pl.String,
        "state": pl.String,
        "fund_id": pl.String,
        "method": pl.String,
        "score": pl.Float64,
        "status": pl.String,
        "candidate_fund_id": pl.String,
        "candidate_name": pl.String,
    }
)
STRENGTH = {"user": 3, "id": 2, "ppd_id": 1}  # any match by name is 0

Matches = dict[str, Match | None]


@writes("fund_links", reads_raw=True)
def link_funds(
    *,
    ppd_values: pl.DataFrame,
    panel_values: pl.DataFrame,
    governance: pl.DataFrame,
    links: pl.DataFrame,
) -> Tables:
    """One row for each fund id of the panels and governance tables, with the fund that it means.

    Files are taken in order of name, panels first, and each is matched against PPD and the
    panels before it. Raises ValueError, with a message for the user, when the inputs conflict.
    """
    plans, panels = ppd_funds(ppd_values), panel_funds(panel_values)
    boards = governance_funds(governance)
    refuse_shared_ids(panels + boards, plans=plans)
    overrides = read_overrides(links, sources=panels + boards, targets=plans + panels)

    directory = Directory()
    for plan in plans:
        directory.add(plan, fund_id=plan.fund_id)
    matches: Matches = {}
    for _, funds in groupby(panels, key=lambda fund: fund.file):
        in_file = list(funds)
        matches |= _match_file(in_file, directory, overrides, earlier=matches)
        for fund in in_file:
            directory.add(fund, fund_id=_follow(fund.fund_id, matches))
    for _, funds in groupby(boards, key=lambda fund: fund.file):
        matches |= _match_file(list(funds), directory, overrides, earlier=matches)

    known = {fund.fund_id: fund for fund in panels[::-1] + plans}
    sources = {fund.fund_id: fund for fund in (panels + boards)[::-1]}
    rows = [_row(sources[source_id], matches, known) for source_id in sorted(sources)]
    return {"fund_links": pl.DataFrame(rows, schema=SCHEMA, orient="row")}


def _match_file(
    funds: list[Fund], directory: Directory, overrides: dict[str, Override], *, earlier: Matches
) -> Matches:
    matches: Matches = {}
    claims = defaultdict(list)
    for fund in funds:
        match = earlier.get(fund.fund_id)
        if match and match.is_sure:  # settled by an earlier file, so no other may claim it
            claims[match.fund_id].append((STRENGTH["id"], fund))
            continue
        match = matches[fund.fund_id] = (
            _match(fund, directory, overrides.get(fund.fund_id)) or match
        )
        if match and match.is_sure:
            claims[match.fund_id].append((STRENGTH.get(match.method, 0), fund))
        else:
            claims[fund.fund_id].append((STRENGTH["id"], fund))

    # Two funds of one file are two funds: only the strongest claim on a target can stand.
    for claimants in claims.values():
        for (strength, fund), (rival_strength, rival) in permutations(claimants, 2):
            match = matches.get(fund.fund_id)
            if match and match.method == "user":
                if rival_strength >= STRENGTH["id"]:
                    refuse_overlap(overrides[fund.fund_id], fund, rival)
            elif match and match.method != "id" and strength <= rival_strength:
                matches[fund.fund_id] = match._replace(is_sure=False)
    return matches


def _match(fund: Fund, directory: Directory, override: Override | None) -> Match | None:
    if override:
        return Match(override.fund_id or fund.fund_id, "user", 1.0, is_sure=True)
    if fund.fund_id.startswith("ppd:"):
        is_loaded = fund.fund_id in directory.funds
        return Match(fund.fund_id, "id", 1.0, is_sure=True) if is_loaded else None
    if fund.ppd_id is not None:
        plan = directory.funds.get(f"ppd:{fund.ppd_id}")
        return Match(plan.fund_id, "ppd_id", 1.0, not fund.contradicts(plan)) if plan else None
    if fund.fund_id in directory.funds:
        return Match(fund.fund_id, "id", 1.0, is_sure=True)
    return directory.find(fund)


def _follow(fund_id: str, matches: Matches) -> str:
    """The fund at the end of a chain of sure links; a circle ends at its first id."""
    chain = [fund_id]
    while (match := matches.get(chain[-1])) and match.is_sure:
        if match.fund_id in chain:
            return min(chain[chain.index(match.fund_id) :])
        chain.append(match.fund_id)
    return chain[-1]


def _row(fund: Fund, matches: Matches, known: dict[str, Fund]) -> tuple[object, ...]:
    match = matches[fund.fund_id]
    fund_id = _follow(fund.fund_id, matches)
    source = (fund.fund_id, fund.label, fund.state, fund_id if fund_id in known else None)
    if match is None:
        return (*source, "none", None, "unlinked", None, None)
    if match.method == "user" and match.fund_id == fund.fund_id:
        return (*source, "user", None, "unlinked", None, None)
    status = "linked" if match.is_sure else "review"
    return (*source, match.method, match.score, status, match.fund_id, known[match.fund_id].label)
