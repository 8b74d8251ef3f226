"""Fit a study's models on each of their periods."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pyengine.analysis import Floats
from pyengine.regression.design import estimate_model
from pyengine.regression.estimator import Estimates
from pyengine.regression.formula import parse_formula
from pyengine.regression.hypotheses import Hypothesis, has_constant, parse_hypothesis
from pyengine.regression.identification import NotIdentifiedError, listed
from pyengine.regression.jackknife import Jackknife
from pyengine.regression.panel import Panel, Period, pooled_periods, single_years
from pyengine.regression.placebo import placebo_estimates
from pyengine.regression.robust import robust_joint_test, robust_tests
from pyengine.regression.samples import Sample, complete_sample, final_sample
from pyengine.regression.sandwich import Sandwich
from pyengine.regression.settings import PlaceboSettings
from pyengine.regression.study import Model, Study

Result = dict[str, Any]


@dataclass(frozen=True)
class Fit:
    model: Model
    period: Period
    sample: Sample
    terms: dict[str, Result]
    """The estimate and inference of each term that could be estimated."""
    remarks: dict[str, str]
    tests: dict[str, Result]
    explained: Result
    cluster_counts: list[int]
    degrees_of_freedom: int
    weights: Floats | None
    """For a placebo: `weights @ outcome` gives the estimates for any other outcome."""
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
        for fit in fit_model(panel, model, period)
    ]
    add_draws(panel, fits, settings)
    return fits


def fit_model(panel: Panel, model: Model, period: Period) -> Iterator[Fit | NoFit]:
    """Terms are chosen once, so that the years of a model that runs by year can be compared."""
    try:
        complete = complete_sample(panel, model, period)
    except NotIdentifiedError as error:
        yield NoFit(model, period, str(error))
        return
    for part in single_years(panel.years[complete.rows]) if model.by_year else [period]:
        try:
            yield _fit(panel, model, part, final_sample(panel, model, part, complete))
        except NotIdentifiedError as error:
            yield NoFit(model, part, str(error))


def _fit(panel: Panel, model: Model, period: Period, sample: Sample) -> Fit:
    estimates, rows = estimate_model(panel, model, sample), sample.rows
    sandwich = Sandwich(estimates, {group: panel.codes(group)[rows] for group in model.cluster})
    jackknife = Jackknife(estimates, panel, rows)
    values, each = estimates.values, np.eye(len(estimates.terms))
    spreads = jackknife.spreads(model.robust_clusters, each, estimates.residuals)
    terms = {
        term: {"estimate": value, **sandwich.test(alone, value), **robust}
        for term, value, alone, robust in zip(
            estimates.terms, values, each, robust_tests(spreads, values), strict=True
        )
    }
    formula = parse_formula(model.formula)
    hypotheses = {
        name: parse_hypothesis(equations, formula, has_constant=has_constant(model))
        for name, equations in model.tests.items()
    }
    return Fit(
        model,
        period,
        sample,
        terms=terms,
        remarks=estimates.remarks,
        tests={
            name: _test(hypothesis, model, estimates, sandwich, jackknife)
            for name, hypothesis in hypotheses.items()
        },
        explained=estimates.explained,
        cluster_counts=sandwich.cluster_counts,
        degrees_of_freedom=sandwich.degrees_of_freedom,
        weights=estimates.weights if model.placebo else None,
    )


def _test(
    hypothesis: Hypothesis,
    model: Model,
    estimates: Estimates,
    sandwich: Sandwich,
    jackknife: Jackknife,
) -> Result:
    if absent := [
        t for t in hypothesis.terms if t not in estimates.terms or t in estimates.remarks
    ]:
        return {"reason": f"the data do not identify {listed(absent)}"}
    combinations = hypothesis.combinations(estimates.terms)
    values = combinations @ estimates.values - hypothesis.targets
    spreads = jackknife.spreads(model.robust_clusters, combinations, estimates.residuals)
    if len(values) > 1:
        return sandwich.joint_test(combinations, values) | robust_joint_test(spreads, values)
    result = sandwich.test(combinations[0], values[0]) | robust_tests(spreads, values)[0]
    squared = {"f_statistic": result["t_statistic"] ** 2} if "t_statistic" in result else {}
    return {"estimate": values[0], **result, **squared}


def add_draws(panel: Panel, fits: Sequence[Fit | NoFit], settings: PlaceboSettings) -> None:
    """Fits of the same outcome on the same rows share their rematched data sets."""
    alike: dict[tuple[str, bool, bytes], list[tuple[Fit, Floats]]] = {}
    for fit in fits:
        if isinstance(fit, Fit) and fit.weights is not None:
            outcome = parse_formula(fit.model.formula).outcome.text
            key = outcome, not fit.model.paper_form, fit.sample.rows.tobytes()
            alike.setdefault(key, []).append((fit, fit.weights))
    for (outcome, same_month, _), group in alike.items():
        drawn = placebo_estimates(
            panel,
            group[0][0].sample.rows,
            outcome=outcome,
            weights=np.concatenate([weights for _, weights in group]),
            settings=settings,
            same_month=same_month,
        )
        terms = [(fit, term) for fit, _ in group for term in fit.terms]
        for (fit, term), draws in zip(terms, drawn.T, strict=True):
            fit.draws[term] = draws
