"""The columns that a model is fitted on: winsorised, demeaned and multiplied out."""

import numpy as np

from pyengine.analysis import Floats
from pyengine.regression.effects import Effects
from pyengine.regression.estimator import Estimates, estimate
from pyengine.regression.expressions import tidy
from pyengine.regression.formula import CONSTANT, Variable, parse_formula
from pyengine.regression.hypotheses import has_constant
from pyengine.regression.identification import NotIdentifiedError
from pyengine.regression.panel import Integers, Panel
from pyengine.regression.samples import Sample
from pyengine.regression.study import Model


def columns(panel: Panel, model: Model, sample: Sample) -> tuple[Floats, dict[str, Floats]]:
    """The outcome, and each term that the data have."""
    formula, rows = parse_formula(model.formula), sample.rows
    terms = {CONSTANT: np.ones(len(rows))} if has_constant(model) else {}
    terms |= {
        label: np.prod([_values(panel, model, variable, rows) for variable in term], axis=0)
        for label, term in formula.terms.items()
        if label not in sample.lacking
    }
    return _values(panel, model, formula.outcome, rows), terms


def estimate_model(panel: Panel, model: Model, sample: Sample) -> Estimates:
    outcome, terms = columns(panel, model, sample)
    if not terms:
        raise NotIdentifiedError("it has no term to estimate")
    weights = panel.numbers(model.weights)[sample.rows] if model.weights else np.ones(len(outcome))
    factors = {group: panel.codes(group)[sample.rows] for group in model.effects}
    return estimate(outcome, terms, effects=Effects(factors, np.sqrt(weights / weights.mean())))


def _values(panel: Panel, model: Model, variable: Variable, rows: Integers) -> Floats:
    values = panel.numbers(variable.text)[rows]
    if model.winsorize and _is_winsorized(model, variable, values):
        values = np.clip(values, *np.quantile(values, [model.winsorize, 1 - model.winsorize]))
    if not variable.is_demeaned:
        return values
    years = panel.codes("year")[rows]
    demeaned = values - np.bincount(years, values)[years] / np.bincount(years)[years]
    # Of a variable that is the same for all funds only rounding is left, which must not be fitted.
    return np.where(np.abs(demeaned) > 1e-12 * np.abs(values), demeaned, 0)


def _is_winsorized(model: Model, variable: Variable, values: Floats) -> bool:
    if model.winsorize_only:
        return variable.text in map(tidy, model.winsorize_only)
    return len(np.unique(values)) > 2
