"""Words for terms: `retired_share:is_public:is_us` is "Retired share × US public fund"."""

import re
from collections.abc import Mapping
from functools import cache

from pyengine.regression.expressions import Parser
from pyengine.regression.formula import read_term

# A column that is not here reads well enough with spaces for its underscores.
_COLUMNS = {
    "is_public": "public fund",
    "is_us": "US fund",
    "is_canada": "Canadian fund",
    "is_europe": "European fund",
    "has_inflation_protection": "inflation protection",
    "has_investment_council": "investment council",
    "has_statutory_contributions": "statutory contributions",
    "treasury_funded_ratio": "funded ratio at Treasury yields",
    "corporate_funded_ratio": "funded ratio at corporate yields",
    "assets_var": "value at risk",
    "active_var": "active value at risk",
    "net_worth_to_assets_var": "net-worth risk over assets",
    "net_worth_to_liabilities_var": "net-worth risk over liabilities",
    "treasury_yield_1y": "1-year yield",
    "treasury_yield_5y": "5-year yield",
    "treasury_yield_10y": "10-year yield",
    "annual_treasury_yield_10y": "year's mean 10-year yield",
    "prior_treasury_yield_10y": "prior year's 10-year yield",
    "peers_tracking_error": "tracking error against peers",
    "participant_share": "members' share of the board",
    "return_or_estimate": "return, reported or estimated",
    "state_rating_notch": "state rating, notches below AAA",
    "active_count": "active members",
    "retiree_count": "retirees",
}
_FUNCTIONS = {
    "lag": "prior-year {}",
    "log": "log {}",
    "diff": "change in {}",
    "sqrt": "square root of {}",
    "abs": "absolute {}",
    "demean": "{}, less the year's mean",
    "i": "{}",
}
_SCALED = {"1e3": "thousands", "1e6": "millions", "1e9": "billions"}


def term_label(term: str, own: Mapping[str, str]) -> str:
    """`own` holds a study's words for any column, variable or term."""
    if term in own:
        return own[term]
    labels = [variable_label(part, own) for part in _variables(term)]
    if "Public fund" in labels and "US fund" in labels:
        labels[labels.index("Public fund")] = "US public fund"
        labels.remove("US fund")
    return " × ".join(labels)


def variable_label(text: str, own: Mapping[str, str]) -> str:
    words = _words(text, own)
    return words[:1].upper() + words[1:]


@cache
def _variables(term: str) -> tuple[str, ...]:
    return tuple(variable.label for variable in read_term(Parser(term)))


def _words(text: str, own: Mapping[str, str]) -> str:
    text = text.strip()
    if text in own:
        return own[text]
    if text.isidentifier():
        plain = text.lower().removesuffix("_usd").replace("_", " ")
        return _COLUMNS.get(text.lower(), plain)
    call = re.fullmatch(r"(\w+)\((.*?)(?:, (\d+))?\)", text)
    if call and call[1].lower() in _FUNCTIONS and _is_balanced(call[2]):
        form = f"{{}}, {call[3]} years before" if call[3] else _FUNCTIONS[call[1].lower()]
        return form.format(_words(call[2], own))
    if equal := re.fullmatch(r"(\w+) = '([^']*)'", text):
        return f"{_words(equal[1], own)}: {equal[2].replace('_', ' ')}"
    if (scaled := re.fullmatch(r"(\w+) / (\w+)", text)) and scaled[2] in _SCALED:
        return f"{_words(scaled[1], own)}, {_SCALED[scaled[2]]}"
    names = r"'[^']*'|\b[A-Za-z_]\w*"
    return re.sub(names, lambda name: name[0] if "'" in name[0] else _words(name[0], own), text)


def _is_balanced(text: str) -> bool:
    """False for the middle of `log(a) - log(b)`."""
    return all(text[:end].count("(") >= text[:end].count(")") for end in range(len(text) + 1))
