"""Link the funds of users' tables to PPD's plans, and to each other."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby, permutations

import polars as pl

from pyengine.analysis import Tables, writes
from pyengine.linking.directory import Directory, Match
from pyengine.linking.overrides import Override, applicable, read_overrides, refuse_overlap
from pyengine.linking.shared_ids import refuse_shared_ids
from pyengine.linking.sizes import Sizes
from pyengine.linking.sources import Fund, governance_funds, panel_funds, ppd_funds, ppd_systems
from pyengine.linking.twins import SAME_SIZE, Dataset, possible_twins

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
        "may_be_twin": pl.Boolean,
        "reason": pl.String,
    }
)
SYSTEM_SCHEMA = pl.Schema({"source_fund_id": pl.String, "fund_id": pl.String})
SAME_SCOPE = 1.25  # how far apart two funds' sizes may be for a link by name
STRENGTH = {"user": 3, "id": 2, "ppd_id": 1}  # any match by name is 0

Matches = dict[str, Match | None]
Search = Callable[[Fund], Match | None]


@writes("fund_links", "system_links", reads_raw=True)
def link_funds(
    *,
    ppd_values: pl.DataFrame,
    panel_values: pl.DataFrame,
    governance: pl.DataFrame,
    links: pl.DataFrame,
    source_files: pl.DataFrame | None = None,
) -> Tables:
    """One row for each fund id of the panels and governance tables, with the fund that it means.

    Files are taken in order of name, panels first, and each is matched against PPD and the
    panels before it. Raises ValueError, with a message for the user, when the inputs conflict.
    """
    plans, panels = ppd_funds(ppd_values), panel_funds(panel_values)
    boards = governance_funds(governance)
    refuse_shared_ids(panels + boards, plans=plans)
    overrides = read_overrides(links, sources=panels + boards, targets=plans + panels)

    directory, sizes, systems = (
        Directory(),
        Sizes(ppd_values, panel_values),
        ppd_systems(ppd_values),
    )

    def search(fund: Fund) -> Match | None:
        match = directory.find(fund)
        return match and _sized(match, fund, sizes, systems.get(match.fund_id, ()))

    for plan in plans:
        directory.add(plan, fund_id=plan.fund_id)
    matches: Matches = {}
    for _, funds in groupby(panels, key=lambda fund: fund.file):
        in_file = list(funds)
        matches |= _match_file(in_file, directory, search, overrides, earlier=matches)
        for fund in in_file:
            directory.add(fund, fund_id=_follow(fund.fund_id, matches))
    for _, funds in groupby(boards, key=lambda fund: fund.file):
        matches |= _match_file(list(funds), directory, search, overrides, earlier=matches)

    known = {fund.fund_id: fund for fund in panels[::-1] + plans}
    sources = {fund.fund_id: fund for fund in (panels + boards)[::-1]}
    # A fund with a doubtful match is in doubt already, and PPD's ids tell its plans apart.
    settled = {key for key, match in matches.items() if match and match.method != "id"}
    settled |= {fund.fund_id for fund in panels if fund.ppd_id or fund.fund_id.startswith("ppd:")}
    twins = possible_twins(plans, _datasets(panels, matches, source_files), sizes, settled=settled)
    rows = [_row(sources[key], matches, known, twins.get(key)) for key in sorted(sources)]
    parts = [
        (key, plan)
        for key, match in sorted(matches.items())
        if match
        for plan in sorted({_follow(plan, matches) for plan in match.plans})
    ]
    return {
        "fund_links": pl.DataFrame(rows, schema=SCHEMA),
        "system_links": pl.DataFrame(parts, schema=SYSTEM_SCHEMA, orient="row"),
    }


def links_among_loaded(raw: Tables) -> pl.DataFrame:
    """The user's links, without the rows about funds that these raw tables lack."""
    panels = panel_funds(raw["panel_values"])
    sources, targets = governance_funds(raw["governance"]), ppd_funds(raw["ppd_values"])
    return applicable(raw["links"], sources=panels + sources, targets=panels + targets)


def _sized(match: Match, fund: Fund, sizes: Sizes, system: tuple[str, ...]) -> Match:
    """A name cannot tell a system from one of its plans, but its size can."""
    alone = sizes.ratio(fund.fund_id, match.fund_id)
    if alone is None:
        return match
    whole = sizes.ratio_to_sum(fund.fund_id, system)
    if len(system) > 1 and whole and whole.is_within(SAME_SIZE) and not alone.is_within(SAME_SIZE):
        return match._replace(is_sure=False, plans=system)
    if alone.is_within(SAME_SCOPE):
        return match
    reason = f"It is {alone.value:.3g} times as large as the candidate."
    return match._replace(is_sure=False, reason=reason)


def _datasets(
    panels: list[Fund], matches: Matches, source_files: pl.DataFrame | None
) -> list[Dataset]:
    """Without `source_files`, each file is a dataset."""
    columns = ("file", "dataset", "in_totals")
    labels = [] if source_files is None else source_files.select(columns).rows()
    names = {file: name for file, name, _ in labels}
    said = {name: flag for _, name, flag in labels if flag is not None}
    # A file that only adds figures to a fund leaves its description to another.
    described: dict[str, Fund] = {}
    for fund in sorted(panels, key=lambda fund: (not fund.sponsor_type, not fund.label)):
        first = described.setdefault(fund.fund_id, fund)
        if fund.label and not first.label:
            described[fund.fund_id] = replace(first, fund_name=fund.label)
    members: dict[str, dict[str, Fund]] = defaultdict(dict)
    for fund in panels:
        name = names.get(fund.file, fund.file)
        members[name][_follow(fund.fund_id, matches)] = described[fund.fund_id]
    return [Dataset(funds, said.get(name)) for name, funds in members.items()]


def _match_file(
    funds: list[Fund],
    directory: Directory,
    search: Search,
    overrides: dict[str, Override],
    *,
    earlier: Matches,
) -> Matches:
    matches: Matches = {}
    claims = defaultdict(list)
    for fund in funds:
        match = earlier.get(fund.fund_id)
        if match and match.is_sure:  # settled by an earlier file, so no other may claim it
            claims[match.fund_id].append((STRENGTH["id"], fund))
            continue
        found = _match(fund, directory, search, overrides.get(fund.fund_id))
        # The same id in a second file settles no doubt that the first one raised.
        is_own_id = found and found.method == "id"
        match = matches[fund.fund_id] = match if match and is_own_id else found or match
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


def _match(
    fund: Fund, directory: Directory, search: Search, override: Override | None
) -> Match | None:
    if override:
        first, *more = override.fund_ids or [fund.fund_id]
        return Match(first, "user", 1.0, not more, plans=override.fund_ids if more else ())
    if fund.fund_id.startswith("ppd:"):
        is_loaded = fund.fund_id in directory.funds
        return Match(fund.fund_id, "id", 1.0, is_sure=True) if is_loaded else None
    if fund.ppd_id is not None:
        plan = directory.funds.get(f"ppd:{fund.ppd_id}")
        return Match(plan.fund_id, "ppd_id", 1.0, not fund.contradicts(plan)) if plan else None
    if fund.fund_id in directory.funds:
        return Match(fund.fund_id, "id", 1.0, is_sure=True)
    return search(fund)


def _follow(fund_id: str, matches: Matches) -> str:
    """The fund at the end of a chain of sure links; a circle ends at its first id."""
    chain = [fund_id]
    while (match := matches.get(chain[-1])) and match.is_sure:
        if match.fund_id in chain:
            return min(chain[chain.index(match.fund_id) :])
        chain.append(match.fund_id)
    return chain[-1]


def _row(
    fund: Fund, matches: Matches, known: dict[str, Fund], likeness: str | None
) -> dict[str, object]:
    match = matches[fund.fund_id]
    fund_id = _follow(fund.fund_id, matches)
    row: dict[str, object] = {
        "source_fund_id": fund.fund_id,
        "source_name": fund.label,
        "state": fund.state,
        "fund_id": fund_id if fund_id in known else None,
        "method": match.method if match else "none",
        "status": "unlinked",
        "may_be_twin": bool(likeness),
        "reason": likeness,
    }
    if match is None or (match.method == "user" and match.fund_id == fund.fund_id):
        return row
    row |= {
        "score": match.score,
        "status": "linked",
        "candidate_fund_id": match.fund_id,
        "candidate_name": known[match.fund_id].label,
    }
    if match.plans:
        return row | {"status": "system", "reason": f"It is made up of {', '.join(match.plans)}."}
    if match.is_sure:
        return row
    reason = match.reason or "Its name or id suggests the candidate, but does not settle it."
    return row | {"status": "review", "may_be_twin": fund_id in known, "reason": reason}
