"""A fund's name, reduced to the words that tell it from other funds of its state."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches

from pyengine.us_states import STATE_NAMES

FILLERS = {"of", "the", "and", "for", "in"}
GENERIC = FILLERS | {
    "annuity", "association", "benefit", "board", "commonwealth", "department", "employee", "fund",
    "officer", "pension", "personnel", "plan", "program", "relief", "retirement", "system", "trust",
}  # fmt: skip
# Often left out of a name, but all that tells one statewide plan from another.
QUALIFIERS = {"state", "public", "general", "government", "city"}
# Who a plan covers, which many towns' plans have in common.
MEMBERS = {"police", "fire", "safety", "teacher", "school", "county", "municipal", "local"}
# What each stands for, less its generic words.
ABBREVIATIONS = {
    "pers": "public", "perf": "public", "pera": "public", "sers": "state", "srs": "state",
    "trs": "teacher", "tra": "teacher", "strs": "state teacher", "psers": "public school",
    "mers": "municipal", "merf": "municipal", "gerf": "general",
    "ers": "", "erf": "", "era": "", "rs": "",
}  # fmt: skip
SPELLINGS = {
    "assn": "association", "assoc": "association", "dept": "department", "emp": "employee",
    "empl": "employee", "ret": "retirement", "sys": "system", "cnty": "county", "muni": "municipal",
    "govt": "government", "governmental": "government", "saint": "st", "universities": "university",
    "firefighter": "fire", "firemen": "fire", "fireman": "fire", "fighter": "fire",
    "policemen": "police", "policeman": "police", "educational": "education",
    "employe": "employee",
    # "Retirement Systems" are all of a place's plans together, so the plural is no generic word.
    "systems": "systems", "funds": "systems", "plans": "systems",
}  # fmt: skip
STATES = {code: name.lower() for code, name in STATE_NAMES.items()}
STATE_IN_NAME = re.compile(rf"(?<!city of )\b({'|'.join(STATES.values())})\b(?! city| county)")
GLUED = re.compile(r"\b([a-z]{2,}?)(psers|pers|pera|sers|strs)\b")  # CalPERS, MOSERS


@dataclass(frozen=True)
class Name:
    text: str
    """In lower case, without accents or punctuation."""
    words: frozenset[str]
    """Without the state's name, generic words and qualifiers."""
    qualifiers: frozenset[str]
    acronym: str | None
    """The one word that the name has besides its state, if it has only one."""


def parse_name(name: str, state: str | None) -> Name:
    text = plain_text(name)
    local = _without_state(text, state).split()
    spelt_out = " ".join(ABBREVIATIONS.get(word, word) for word in local)
    standard = " ".join(_standard(word) for word in spelt_out.split())
    # A state's troopers are not its towns' police.
    words = frozenset(standard.replace("state police", "trooper").split()) - GENERIC
    rest = [word for word in local if word not in FILLERS]
    return Name(text, words - QUALIFIERS, words & QUALIFIERS, rest[0] if len(rest) == 1 else None)


def plain_text(name: str) -> str:
    text = unicodedata.normalize("NFKD", name.casefold().replace("&", " and "))
    text = re.sub(r"['’`\u0300-\u036f]|(?<=\b[a-z])\.(?=[a-z]\b)", "", text)
    if bracketed := re.fullmatch(r"(.+)\((\w{3,})\)\s*", text):
        spelt_out, acronym = bracketed.groups()
        if _initials(" ".join(re.findall(r"\w+", spelt_out))).endswith(acronym):
            text = spelt_out
    return " ".join(re.findall(r"[^\W_]+", text))


def acronyms(name: Name, state: str | None) -> set[str]:
    """The initials of a name, with and without its state's: OPERS, TRSL and PERS."""
    local = _initials(_without_state(name.text.replace("state of ", ""), state))
    forms = {_initials(name.text), local}
    if state in STATES:
        for mark in (_initials(STATES[state]), state.lower()):
            forms |= {mark + local, local + mark}
    return {form for form in forms if len(form) >= 3}


def state_named_in(name: str) -> str | None:
    """The state of a fund that gives none, when its name holds exactly one."""
    text = plain_text(name)
    named = set(STATE_IN_NAME.findall(text))
    starts = tuple(start for start, _ in GLUED.findall(text) if len(start) >= 3)
    codes = [code for code, state in STATES.items() if state in named or state.startswith(starts)]
    return codes[0] if len(codes) == 1 else None


def similarity(one: Name, other: Name) -> float:
    """The share of their words that two names have in common; a qualifier is half a word."""
    shared = len(one.words & other.words) + len(one.qualifiers & other.qualifiers) / 2
    either = len(one.words | other.words) + len(one.qualifiers | other.qualifiers) / 2
    return (shared + 0.5) / (either + 0.5)  # the half is the state, which they share


def are_of_different_places(one: Name, other: Name) -> bool:
    """Tampa's police are not Miami's, though "Chartleston" may be a slip for Charleston."""
    ours, theirs = one.words - MEMBERS, other.words - MEMBERS
    return bool(ours and theirs) and not any(
        get_close_matches(w, theirs, cutoff=0.85) for w in ours
    )


def _standard(word: str) -> str:
    singular = word.removesuffix("s")
    return SPELLINGS.get(word) or SPELLINGS.get(singular, singular)


def _initials(text: str) -> str:
    return "".join(word[0] for word in text.split() if word not in FILLERS)


def _without_state(text: str, state: str | None) -> str:
    if state not in STATES:
        return text
    name, code = STATES[state], state.lower()
    text = GLUED.sub(lambda m: m[2] if m[1] == code or name.startswith(m[1]) else m[0], text)
    text = f" {text} ".replace(f" {code} ", f" {name} ")
    # Oklahoma City is a place of its own, and so is New York City.
    for city in (f"{name} city", f"city of {name}", *(["nyc"] if state == "NY" else [])):
        text = f" {text} ".replace(f" {city} ", " namesake city ")
    for mention in (f"state of {name}", name):
        text = f" {text} ".replace(f" {mention} ", " ")
    return text.strip()
