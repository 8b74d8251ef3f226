"""The funds known so far, and which of them a name means."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from pyengine.linking.names import (
    ABBREVIATIONS,
    Name,
    acronyms,
    are_of_different_places,
    similarity,
)
from pyengine.linking.sources import Fund

REVIEW_SCORE = 0.5
ACRONYM_SCORE = 0.9
# Words or names that more funds share point to none of them, and are slow to search.
MOST_NAMESAKES = 100


class Match(NamedTuple):
    fund_id: str
    method: str
    score: float
    is_sure: bool
    plans: tuple[str, ...] = ()
    """The funds that make it up, if it is a system of several."""
    reason: str | None = None


class Entry(NamedTuple):
    fund_id: str
    fund: Fund
    name: Name


class Directory:
    """Names are indexed, so a search costs the same however many funds there are."""

    def __init__(self) -> None:
        self.funds: dict[str, Fund] = {}
        self._index: dict[tuple[object, ...], list[Entry]] = defaultdict(list)

    def add(self, fund: Fund, *, fund_id: str) -> None:
        """Make `fund`'s names lead to `fund_id`: its own id, or the one it is linked to."""
        known = self.funds.setdefault(fund_id, fund)
        for name in fund.names:
            keys: list[tuple[object, ...]] = [("text", name.text)]
            keys.append(("words", fund.place, name.words))
            keys += [("word", fund.place, word) for word in name.words]
            # Short names give misleading initials: "LA County ERS" is not LACERS.
            if name is fund.names[-1] and fund.place:
                keys += [("acronym", fund.place, form) for form in acronyms(name, fund.place)]
            for key in keys:
                self._index[key].append(Entry(fund_id, known, name))

    def find(self, fund: Fund) -> Match | None:
        """The best match by name. It is sure only if no other fund matches as well."""
        for search in (self._same_name, self._same_words, self._same_initials, self._similar):
            matches = [match for name in fund.names for match in search(fund, name)]
            if matches:
                best = min(matches, key=lambda m: (not m.is_sure, -m.score, m.fund_id))
                rivals = {m.fund_id for m in matches if m.is_sure or m.score >= best.score}
                if best.is_sure or search != self._same_words:
                    return best._replace(is_sure=best.is_sure and len(rivals) == 1)
        return None

    def _entries(self, fund: Fund, *key: object) -> list[Entry]:
        entries = self._index.get(key, [])
        if len(entries) > MOST_NAMESAKES:
            return []
        return [entry for entry in entries if not fund.contradicts(entry.fund)]

    def _same_name(self, fund: Fund, name: Name) -> Iterator[Match]:
        for entry in self._entries(fund, "text", name.text):
            # Many companies have a plan that is called just "Retirement Plan".
            is_telling = bool(name.words) or _may_paraphrase(fund, entry.fund)
            yield Match(entry.fund_id, "name", 1.0, is_telling and fund.place == entry.fund.place)

    def _same_words(self, fund: Fund, name: Name) -> Iterator[Match]:
        # "Milwaukee ERS" could be the city's or the county's.
        could_be_county = (
            "county" not in name.words
            and "city" not in name.qualifiers
            and bool(name.words)
            and bool(self._entries(fund, "words", fund.place, name.words | {"county"}))
        )
        for entry in self._entries(fund, "words", fund.place, name.words):
            is_sure = _qualifiers_agree(name, entry.name) and _may_paraphrase(fund, entry.fund)
            score = similarity(name, entry.name)
            yield Match(entry.fund_id, "key_words", score, is_sure and not could_be_county)

    def _same_initials(self, fund: Fund, name: Name) -> Iterator[Match]:
        # SERS mostly means a state's employees, even if only its schools' plan is loaded.
        has_usual_meaning = name.acronym in ABBREVIATIONS
        for entry in self._entries(fund, "acronym", fund.place, name.acronym):
            is_sure = _may_paraphrase(fund, entry.fund) and not has_usual_meaning
            yield Match(entry.fund_id, "acronym", ACRONYM_SCORE, is_sure)

    def _similar(self, fund: Fund, name: Name) -> Iterator[Match]:
        sharing = [self._entries(fund, "word", fund.place, word) for word in sorted(name.words)]
        sharing_rarest_word = min(filter(None, sharing), key=len, default=[])
        for entry in sharing_rarest_word + self._entries(fund, "words", fund.place, name.words):
            score = similarity(name, entry.name)
            if score >= REVIEW_SCORE and not are_of_different_places(name, entry.name):
                yield Match(entry.fund_id, "similar", score, is_sure=False)


def _qualifiers_agree(one: Name, other: Name) -> bool:
    """One name may leave out a qualifier, unless qualifiers are all that the names have."""
    if not one.words:
        return one.qualifiers == other.qualifiers
    return one.qualifiers <= other.qualifiers or one.qualifiers >= other.qualifiers


def _may_paraphrase(one: Fund, other: Fund) -> bool:
    """A company's "Pension Plan" and "Retirement Plan" are often two plans."""
    return one.place is not None and "private" not in (one.sponsor_type, other.sponsor_type)
