"""Which plans a piece of text can mean. A doubt gives several, and is never settled by chance."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property

from pyengine.linking import names as linking
from pyengine.us_states import STATE_NAMES, state_code

# Each state becomes one word, so that Virginia is no part of West Virginia.
STATE_WORDS = {code: name.lower().replace(" ", "") for code, name in STATE_NAMES.items()}
_STATES = frozenset(STATE_WORDS.values())
_PHRASES = {
    **{name.lower(): STATE_WORDS[code] for code, name in STATE_NAMES.items() if " " in name},
    "washington dc": STATE_WORDS["DC"], "nyc": "newyork city", "nys": "newyork state",
    "kansas city": "kansascity", "kc": "kansascity", "los angeles": "losangeles",
    "sf": "san francisco", "fire fighters": "fire", "state police": "trooper",
    "ariz": "arizona", "cal": "california", "calif": "california", "colo": "colorado",
    "conn": "connecticut", "fla": "florida", "ill": "illinois", "mass": "massachusetts",
    "mich": "michigan", "minn": "minnesota", "okla": "oklahoma", "penn": "pennsylvania",
    "philly": "philadelphia", "tenn": "tennessee", "wash": "washington", "wisc": "wisconsin",
}  # fmt: skip
_PHRASE = re.compile(rf"\b({'|'.join(sorted(_PHRASES, key=len, reverse=True))})\b")
_SHORT = {"pfrs": "police fire", "worker": "employee", "educator": "teacher"}
IGNORED = (linking.GENERIC - {"employee"}) | {"systems", "division", "db"}
# People add and drop these freely.
_LOOSE = (linking.QUALIFIERS - {"city"}) | {"employee"}
_NO_PLACE = _LOOSE | linking.MEMBERS | {"city"}


@dataclass(frozen=True)
class Plan:
    fund_id: str
    names: tuple[str, ...]
    """As reported, the short one first."""
    state: str | None = None
    plan_type: str | None = None
    common_names: tuple[str, ...] = ()
    own_names: tuple[str, ...] = ()
    """Those that the user gave it, which beat any other."""

    @cached_property
    def home(self) -> frozenset[str]:
        return frozenset([STATE_WORDS[self.state]] if self.state in STATE_WORDS else [])

    @cached_property
    def wordings(self) -> list[frozenset[str]]:
        """What each name says. One that names no town names its state."""
        said = [words - self.home - set(filter(str.isdigit, words)) for words in self._meanings]
        return [words if words - _NO_PLACE else words | self.home for words in said]

    @cached_property
    def places(self) -> frozenset[str]:
        return self.wordings[0] - _NO_PLACE - self.home

    @cached_property
    def named(self) -> frozenset[str]:
        return self.home.union(*self._meanings)

    @cached_property
    def words(self) -> frozenset[str]:
        kind = {"teacher"} if self.plan_type == "teachers" else set()
        is_a_towns = self.places and "county" not in self.wordings[0]
        return self.named.union(kind, ["city"] if is_a_towns else [])

    @cached_property
    def acronyms(self) -> frozenset[str]:
        parsed = (linking.parse_name(name, self.state) for name in self.names)
        return self.given_acronyms.union(*(linking.acronyms(name, self.state) for name in parsed))

    @cached_property
    def given_acronyms(self) -> frozenset[str]:
        given = (tokens(name) for name in self.common_names + self.own_names)
        return frozenset(words[0] for words in given if len(words) == 1)

    @cached_property
    def _meanings(self) -> list[frozenset[str]]:
        la = "louisiana" if self.state == "LA" else "losangeles"
        return [meaning(tokens(name, la=la)) for name in self.names]


def tokens(text: str, *, la: str = "louisiana") -> list[str]:
    """The words of a text in lower case, with each state, however it is written, as one word."""
    spaced = re.sub(r"\bIN\b", "Indiana", re.sub("[‘ʼ´]", "'", text))
    plain = _PHRASE.sub(lambda found: _PHRASES[found[0]], linking.plain_text(spaced))
    codes = STATE_WORDS | {"LA": la}
    return [codes.get(word.upper(), word) for word in plain.split() if word not in linking.FILLERS]


def meaning(words: Iterable[str]) -> frozenset[str]:
    """The words that tell plans apart, each in one spelling."""
    return frozenset(part for word in words for part in _spelt_out(word).split()) - IGNORED


def _spelt_out(word: str) -> str:
    if word in linking.ABBREVIATIONS:  # the E in each of these is for employees
        return linking.ABBREVIATIONS[word] + " employee" * ("e" in word)
    singular = word if word in _STATES else word.removesuffix("s")
    known = (table.get(form) for table in (linking.SPELLINGS, _SHORT) for form in (word, singular))
    return next(filter(None, known), singular)


def best_matches(plans: Sequence[Plan], text: str) -> list[Plan]:
    """The plans of the surest kind of match. One alone is the plan that is meant."""
    said = sorted(tokens(text))
    if not said:
        return []
    if own := [plan for plan in plans if _is_among(said, plan.own_names)]:
        return own
    if in_state := _of_state(plans, text):
        return in_state
    if whole := [plan for plan in plans if _is_among(said, plan.names + plan.common_names)]:
        return whole
    readings = {tuple(tokens(text, la=la)) for la in ("louisiana", "losangeles")}
    described = [plan for plan in plans if any(_is_described(plan, r) for r in readings)]
    for sure in (_named_in_full, _abbreviated):
        if found := [plan for reading in sorted(readings) for plan in sure(plans, reading)]:
            return list(dict.fromkeys(found))
    partly = _containing(plans, text)
    described = [plan for plan in described if meaning(said) - _LOOSE <= plan.named] or described
    if meaning(said) & linking.MEMBERS and _STATES.intersection(said):  # the state's own plan
        described = [plan for plan in described if not plan.places] or described
    if len(described) == 1 and not any(_is_unmistakable(described[0], r) for r in readings):
        return partly
    return described or partly


def all_matches(plans: Sequence[Plan], text: str) -> list[Plan]:
    """Every plan that the text could be part of a name for."""
    if in_state := _of_state(plans, text):
        return in_state
    found, words = best_matches(plans, text) + _containing(plans, text), tokens(text)
    found += [plan for plan in plans if _is_described(plan, words) and meaning(words) <= plan.words]
    return list(dict.fromkeys(found))


def nearest(plans: Sequence[Plan], text: str, count: int) -> list[Plan]:
    """The plans whose names are most like the text, in spelling and in shared words."""
    spelling, words = SequenceMatcher(b=linking.plain_text(text[:200])), meaning(tokens(text))

    def likeness(name: str) -> float:
        spelling.set_seq1(linking.plain_text(name))
        return spelling.ratio() if spelling.quick_ratio() > 0.3 else 0

    def score(plan: Plan) -> float:
        shared = len(words & plan.words) / max(len(words), 1)
        return max(map(likeness, plan.names + plan.common_names + plan.own_names)) + shared / 2

    return sorted(plans, key=score, reverse=True)[:count]


def search_words(plan: Plan) -> list[str]:
    """Every word under which a search that knows none of these rules should find the plan."""
    given = " ".join([*plan.common_names, *plan.own_names, STATE_NAMES.get(plan.state or "", "")])
    spellings = [*linking.ABBREVIATIONS, *linking.SPELLINGS, *_SHORT]
    words = {word for word in spellings if (said := meaning([word])) and said <= plan.words}
    for phrase in _PHRASES:
        if meaning(tokens(phrase)) <= plan.words and " " not in phrase:
            words.add(phrase)
    return sorted(words | plan.words | plan.acronyms | set(linking.plain_text(given).split()))


def _is_among(said: list[str], names: Iterable[str]) -> bool:
    return any(sorted(tokens(name)) == said for name in names)


def _of_state(plans: Sequence[Plan], text: str) -> list[Plan]:
    code = state_code(text)
    return [plan for plan in plans if code and plan.state == code]


def _is_described(plan: Plan, words: Sequence[str]) -> bool:
    telling = meaning(words) - _LOOSE
    return bool(telling) and telling <= plan.words


def _named_in_full(plans: Sequence[Plan], words: Sequence[str]) -> list[Plan]:
    """The plans of which the text says all that a name does, with the fewest words to spare."""
    said = meaning(words)
    is_place_alone = not said & _NO_PLACE and not IGNORED.intersection(words)
    spare = {
        plan: (len(said - plan.words), min(len(said - plan.home - name) for name in names))
        for plan in plans
        if not is_place_alone and _is_described(plan, words)
        if (names := [name for name in plan.wordings if name and name <= said])
    }
    return [plan for plan in spare if spare[plan] == min(spare.values())]


def _abbreviated(plans: Sequence[Plan], words: Sequence[str]) -> list[Plan]:
    """The plans for which one word is an acronym, and the rest are true.

    Beside the name of its place, the end of an acronym will do, as in Detroit GRS.
    """
    for word in words:
        if word in linking.ABBREVIATIONS or any(word in plan.words for plan in plans):
            continue
        rest = meaning(set(words) - {word})
        fitting = [plan for plan in plans if rest <= plan.words]
        placed = [plan for plan in fitting if len(word) > 2 and rest & plan.places]
        if found := (
            [plan for plan in fitting if word in plan.given_acronyms]
            or [plan for plan in fitting if word in plan.acronyms]
            or [plan for plan in placed if any(whole.endswith(word) for whole in plan.acronyms)]
        ):
            return found
    return []


def _is_unmistakable(plan: Plan, words: Sequence[str]) -> bool:
    """The only police plan in Georgia is Atlanta's, but "Georgia police" does not mean it."""
    said = meaning(words)
    is_placed = not plan.places or bool(plan.places & said)
    return _is_described(plan, words) and is_placed and said - {"employee"} <= plan.words


def _containing(plans: Sequence[Plan], text: str) -> list[Plan]:
    """Kansas is no part of Arkansas."""
    part = linking.plain_text(text)
    states = _STATES.intersection(tokens(text)) if len(part) > 2 else set()
    return [
        plan
        for plan in plans
        if part and any(part in linking.plain_text(name) for name in plan.names)
        if states <= plan.words
    ]
