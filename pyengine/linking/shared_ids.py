"""Two surveys that both number their funds from 1 must not be merged by accident."""

from collections import defaultdict

from pyengine.linking.names import Name
from pyengine.linking.sources import Fund

PPD_FIX = "Correct the id, or the fund's state, country or sponsor type."
PREFIX_FIX = (
    'If each file has its own ids, set id_prefix = "survey:" in the mapping file beside one of '
    "them. If it is one fund, describe it alike in both."
)


def refuse_shared_ids(funds: list[Fund], *, plans: list[Fund]) -> None:
    """Raise ValueError if two files use one id for funds that are plainly different."""
    seen = defaultdict(list, {plan.fund_id: [plan] for plan in plans})
    for fund in funds:
        is_ppd = fund.fund_id.startswith("ppd:")
        for other in seen[fund.fund_id]:
            if fund.contradicts(other) or (not is_ppd and _names_differ(fund, other)):
                raise ValueError(
                    f'{fund.file}, line {fund.line}: fund "{fund.fund_id}" is {_described(fund)}, '
                    f"but in {other.file}, line {other.line}, it is {_described(other)}.\n"
                    + (PPD_FIX if is_ppd else PREFIX_FIX)
                )
        seen[fund.fund_id].append(fund)


def _names_differ(one: Fund, other: Fund) -> bool:
    pairs = [(ours, theirs) for ours in one.names for theirs in other.names]
    return bool(pairs) and not any(
        ours.words & theirs.words
        or ours.words == theirs.words
        or _could_abbreviate(ours, theirs)
        or _could_abbreviate(theirs, ours)
        for ours, theirs in pairs
    )


def _could_abbreviate(short: Name, long: Name) -> bool:
    """Whether `short` is one word whose letters all come in `long`, in order."""
    letters = iter(long.text)
    return short.acronym is not None and all(letter in letters for letter in short.acronym)


def _described(fund: Fund) -> str:
    facts = ", ".join(filter(None, (fund.state, fund.country, fund.sponsor_type)))
    return f'"{fund.label or fund.fund_id}"' + (f" ({facts})" if facts else "")
