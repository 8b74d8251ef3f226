"""Fit a study's models on each of their periods."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from pyengine.analysis import Floats
from pyengine.regression.effects import Effects
from pyengine.regression.estimator import Estimates, estimate
from pyengine.regression.formula import CONSTANT, Variable, parse_formula
from pyengine.regression.identification import NotIdentifiedError
from pyengine.regression.panel import Integers, Panel, Period, pooled_periods, single_years
from pyengine.regression.placebo import placebo_estimates
from pyengine.regression.samples import Sample, complete_sample, final_sample
from pyengine.regression.settings import PlaceboSettings
from pyengine.regression.study import Model, Study


@dataclass(frozen=True)
class Fit:
    model: Model
    period: Period
    sample: Sample
    estimates: Estimates
    draws: dict[str, Floats] = field(default_factory=dict)
    """The placebo's estimates, by term."""


@dataclass(frozen=True)
class NoFit:
    model: Model
    period: Period
    reason: str


def fit_study(panel: Panel, study: Study, settings: PlaceboSettings) -> list[Fit | NoFit]:
    fits = [
        fit
        for model in study.models
        for period in ([Period()] if model.by_year else pooled_periods(study))
        for fit in _fit_model(panel, model, period)
    ]
    _add_draws(panel, [fit for fit in fits if isinstance(fit, Fit) and fit.model.placebo], settings)
    return fits


def _fit_model(panel: Panel, model: Model, period: Period) -> Iterator[Fit | NoFit]:
    """Terms are chosen once, so that the years of a model that runs by year can be compared."""
    try:
        complete = complete_sample(panel, model, period)
    except NotIdentifiedError as error:
        yield NoFit(model, period, str(error))
        return
    for part in single_years(panel.years[complete.rows]) if model.by_year else [period]:
        try:
            sample = final_sample(panel, model, part, complete)
            yield Fit(model, part, sample, _estimate(panel, model, sample))
        except NotIdentifiedError as error:
            yield NoFit(model, part, str(error))


def _estimate(panel: Panel, model: Model, sample: Sample) -> Estimates:
    formula, rows = parse_formula(model.formula), sample.rows
    terms = {CONSTANT: np.ones(len(rows))} if formula.has_constant and not model.effects else {}
    terms |= {
        label: np.prod([_values(panel, variable, rows) for variable in term], axis=0)
        for label, term in formula.terms.items()
        if label not in sample.lacking
    }
    if not terms:
        raise NotIdentifiedError("it has no term to estimate")
    return estimate(
        _values(panel, formula.outcome, rows),
        terms,
        effects=Effects({group: panel.codes[group][rows] for group in model.effects}),
        clusters={group: panel.codes[group][rows] for group in model.cluster},
    )


def _values(panel: Panel, variable: Variable, rows: Integers) -> Floats:
    values = panel.numbers(variable.text)[rows]
    if not variable.is_demeaned:
        return values
    years = panel.codes["year"][rows]
    demeaned = values - np.bincount(years, values)[years] / np.bincount(years)[years]
    # Of a variable that is the same for all funds only rounding is left, which must not be fitted.
    return np.where(np.abs(demeaned) > 1e-12 * np.abs(values), demeaned, 0)


def _add_draws(panel: Panel, fits: list[Fit], settings: PlaceboSettings) -> None:
    """Fits of the same outcome on the same rows share their rematched data sets."""
    alike: dict[tuple[str, bytes], list[Fit]] = {}
    for fit in fits:
        outcome = parse_formula(fit.model.formula).outcome.text
        alike.setdefault((outcome, fit.sample.rows.tobytes()), []).append(fit)
    for (outcome, _), group in alike.items():
        weights = np.concatenate([fit.estimates.weights for fit in group])
        drawn = placebo_estimates(
            panel, group[0].sample.rows, outcome=outcome, weights=weights, settings=settings
        )
        terms = [(fit, term) for fit in group for term in fit.estimates.terms]
        for (fit, term), draws in zip(terms, drawn.T, strict=True):
            fit.draws[term] = draws
