"""Which unlinked funds may still be loaded already, under another dataset's id."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from pyengine.linking.names import are_of_different_places
from pyengine.linking.sizes import Sizes
from pyengine.linking.sources import Fund

SAME_SIZE = 1.1  # enough to suspect a fund whose name is of another place
SIMILAR_SIZE = 1.35
FEWEST_FOR_PATTERN = 5


class Dataset(NamedTuple):
    funds: dict[str, Fund]
    """By the id that each is linked to."""
    in_totals: bool | None


def possible_twins(
    plans: Iterable[Fund], datasets: Iterable[Dataset], sizes: Sizes, *, settled: Collection[str]
) -> dict[str, str]:
    """The reason for each fund that may be a twin, other than those that are `settled`.

    Larger datasets count as loaded first, so that adding a few funds displaces none.
    """
    loaded: dict[tuple[str, str | None], dict[str, Fund]] = defaultdict(dict)
    for plan in plans:
        loaded[_group(plan)][plan.fund_id] = plan
    twins = {}
    plan_ids = {key for funds in loaded.values() for key in funds}
    has_name = set(plan_ids)
    for dataset in sorted(datasets, key=lambda dataset: -len(dataset.funds)):
        has_name |= _named(dataset.funds)
        others = {
            group: {key: fund for key, fund in funds.items() if key not in dataset.funds}
            for group, funds in loaded.items()
        }
        for fund_id, fund in dataset.funds.items():
            group = _group(fund)
            if fund_id in plan_ids or fund_id in loaded[group] or dataset.in_totals is False:
                continue
            candidates = (
                (key, other, key in has_name)
                for key, other in others.get(group, {}).items()
                if not (fund.place and other.place) or fund.place == other.place
            )
            if dataset.in_totals or fund_id in settled:
                reason = None
            elif fund_id not in has_name:
                reason = next(candidates, None) and "No name tells it from the loaded funds."
            else:
                reason = _likeness(fund, candidates, sizes)
            if reason:
                twins[fund_id] = reason
            else:
                twins.pop(fund_id, None)
                loaded[group][fund_id] = fund
    return twins


def _group(fund: Fund) -> tuple[str, str | None]:
    return fund.country or "US", fund.sponsor_type


def _named(funds: Mapping[str, Fund]) -> set[str]:
    """Numbers, single letters and a word that most of the funds share name nothing."""
    words = {
        fund_id: {word for name in fund.names for word in name.words if word[1:] and word.isalpha()}
        for fund_id, fund in funds.items()
    }
    counts = Counter(word for own in words.values() for word in own)
    most = max(len(funds) / 2, FEWEST_FOR_PATTERN - 1)
    return {fund_id for fund_id, own in words.items() if any(counts[w] <= most for w in own)}


def _likeness(fund: Fund, candidates: Iterable[tuple[str, Fund, bool]], sizes: Sizes) -> str | None:
    """It may be one loaded fund of its size, or a system of several smaller ones."""
    covered = 0.0
    for other_id, other, is_named in candidates:
        if is_named and fund.sponsor_type == "private":  # a company goes by one name
            continue
        ratio, label = sizes.ratio(fund.fund_id, other_id), f"{other.label or other_id}"
        if ratio and ratio.is_within(SAME_SIZE):
            return f"It is about as large as {label} ({other_id})."
        is_larger = ratio and ratio.value * ratio.slack < 1 / SIMILAR_SIZE
        if is_larger or (is_named and _are_unlike(fund, other)):
            continue
        if not ratio:
            return f"Neither its name nor its size tells it from {label} ({other_id})."
        covered += ratio.slack / ratio.value
        if covered >= 1 / SIMILAR_SIZE:
            return f"It could be {label} ({other_id}), alone or with other loaded funds."
    return None


def _are_unlike(one: Fund, other: Fund) -> bool:
    pairs = [(ours, theirs) for ours in one.names for theirs in other.names]
    return bool(pairs) and all(
        not (ours.acronym or theirs.acronym) and are_of_different_places(ours, theirs)
        for ours, theirs in pairs
    )
