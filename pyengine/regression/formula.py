"""Formulas in R's notation: `y ~ lag(x) * z + log(w) - 1`."""

from dataclasses import dataclass
from functools import cache

from pyengine.regression.expressions import Parser

CONSTANT = "constant"
MOST_TERMS = 200


@dataclass(frozen=True)
class Variable:
    text: str
    """An expression."""
    is_demeaned: bool = False
    """Whether each year's mean in the sample is taken off."""

    @property
    def label(self) -> str:
        return f"demean({self.text})" if self.is_demeaned else self.text


Term = tuple[Variable, ...]
"""The product of its variables."""


@dataclass(frozen=True)
class Formula:
    outcome: Variable
    terms: dict[str, Term]
    """By label. Interactions come last, so that of two collinear terms the simpler stays."""
    has_constant: bool

    @property
    def variables(self) -> list[Variable]:
        parts = [variable for term in self.terms.values() for variable in term]
        return list(dict.fromkeys([self.outcome, *parts]))


@cache
def parse_formula(text: str) -> Formula:
    """Raises ValueError for anything outside the notation."""
    parser = Parser(text)
    outcome = Variable(parser.read(parser.expression))
    parser.expect("~")
    terms: list[Term] = []
    has_constant = True
    sign = parser.accept("-") or "+"
    while sign:
        if number := parser.accept("0", "1"):
            has_constant = (sign, number) in (("+", "1"), ("-", "0"))
        elif sign == "-":
            raise ValueError("only the constant can be taken away. Write a difference as I(a - b).")
        else:
            terms += _crossing(parser)
        sign = parser.accept("+", "-")
    parser.finish()
    if (outcome,) in terms:
        raise ValueError(f"{outcome.label} stands on both sides.")
    return Formula(outcome, _by_label(terms), has_constant)


def read_term(parser: Parser) -> Term:
    """One variable, or a product of them."""
    variables = [_variable(parser)]
    while parser.accept(":"):
        variables.append(_variable(parser))
    return tuple(variables)


def _by_label(terms: list[Term]) -> dict[str, Term]:
    distinct: dict[frozenset[Variable], Term] = {}
    for term in sorted(terms, key=len):
        distinct.setdefault(frozenset(term), term)
    return {":".join(variable.label for variable in term): term for term in distinct.values()}


def _crossing(parser: Parser) -> list[Term]:
    terms = _interaction(parser)
    while parser.accept("*"):
        others = _interaction(parser)
        terms = terms + others + _products(terms, others)
    return terms


def _interaction(parser: Parser) -> list[Term]:
    terms = _group(parser)
    while parser.accept(":"):
        terms = _products(terms, _group(parser))
    return terms


def _products(lefts: list[Term], rights: list[Term]) -> list[Term]:
    if len(lefts) * len(rights) > MOST_TERMS:
        raise ValueError(f"it has more than {MOST_TERMS} terms.")
    if any(set(left) == set(right) for left in lefts for right in rights):
        raise ValueError("a term is interacted with itself. Write a square as I(x ^ 2).")
    return [tuple(dict.fromkeys(left + right)) for left in lefts for right in rights]


def _group(parser: Parser) -> list[Term]:
    if not parser.accept("("):
        return [(_variable(parser),)]
    terms = _crossing(parser)
    while parser.accept("+"):
        terms += _crossing(parser)
    parser.expect(")")
    return terms


def _variable(parser: Parser) -> Variable:
    if not parser.accept("demean"):
        return Variable(parser.read(parser.variable))
    parser.expect("(")
    text = parser.read(parser.expression)
    parser.expect(")")
    return Variable(text, is_demeaned=True)
