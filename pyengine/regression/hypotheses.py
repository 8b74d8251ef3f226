"""Linear hypotheses about a model's terms: `x + 2 * x:z = 1`."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyengine.analysis import Floats
from pyengine.regression.expressions import Parser
from pyengine.regression.formula import CONSTANT, Formula, Variable, parse_formula, read_term
from pyengine.regression.study import Model


@dataclass(frozen=True)
class Hypothesis:
    terms: list[str]
    multiples: Floats
    """Of shape (equations, terms)."""
    targets: Floats

    def combinations(self, estimated: list[str]) -> Floats:
        """The multiples, with a column for each estimated term."""
        return self.multiples @ np.equal.outer(self.terms, estimated)


def has_constant(model: Model) -> bool:
    return parse_formula(model.formula).has_constant and not model.effects


def parse_hypothesis(
    equations: Sequence[str], formula: Formula, *, has_constant: bool
) -> Hypothesis:
    """Raises ValueError for anything but independent linear equations in the formula's terms."""
    labels = {frozenset(term): label for label, term in formula.terms.items()}
    labels |= {frozenset([Variable(CONSTANT)]): CONSTANT} if has_constant else {}
    rows = [_equation(Parser(text), labels) for text in equations]
    terms = [label for label in labels.values() if any(row[label] for row in rows)]
    multiples = np.array([[row[term] for term in terms] for row in rows])
    if not terms or np.linalg.matrix_rank(multiples) < len(rows):
        raise ValueError("an equation says nothing about the terms, or follows from the others.")
    return Hypothesis(terms, multiples, -np.array([row[""] for row in rows]))


def _equation(parser: Parser, labels: dict[frozenset[Variable], str]) -> dict[str, float]:
    """The left side less the right: each term's multiple, and plain numbers under no name."""
    row: dict[str, float] = defaultdict(float)
    for side in (1, -1):
        sign = parser.accept("-") or "+"
        while sign:
            label, multiple = _part(parser, labels)
            row[label] += side * (multiple if sign == "+" else -multiple)
            sign = parser.accept("+", "-")
        if side == 1:
            parser.expect("=")
    parser.finish()
    return row


def _part(parser: Parser, labels: dict[frozenset[Variable], str]) -> tuple[str, float]:
    multiple = 1.0
    if re.match(r"\.?\d", token := parser.peek()):
        multiple = float(parser.accept(token.lower()))
        if not parser.accept("*"):
            return "", multiple
    term = read_term(parser)
    if frozenset(term) not in labels:
        name = ":".join(variable.label for variable in term)
        raise ValueError(f'there is no term "{name}". The terms are {", ".join(labels.values())}.')
    return labels[frozenset(term)], multiple
