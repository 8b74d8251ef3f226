"""A model's estimates over a grid of reasonable choices: years, sample, effects and clusters."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import product

import numpy as np

from pyengine.analysis import Floats
from pyengine.regression.design import estimate_model
from pyengine.regression.estimator import Estimates
from pyengine.regression.fits import Fit, Result, add_draws, fit_model
from pyengine.regression.identification import NotIdentifiedError
from pyengine.regression.jackknife import Jackknife
from pyengine.regression.panel import Integers, Panel, Period, pooled_periods
from pyengine.regression.robust import robust_tests
from pyengine.regression.samples import complete_sample, final_sample
from pyengine.regression.settings import PlaceboSettings
from pyengine.regression.study import Model, Study

WHOLE_SAMPLE = "all"
_LEAST_LEFT = 0.01  # added effects that leave a term less of its variation have absorbed it

Variants = dict[str, list[Result]]
"""Rows of `marts.finding_variants`, by term."""


def jackknife_variants(panel: Panel, study: Study, model: Model, year: int | None) -> Variants:
    """Every cell of the grid that the data can answer, with its robust test."""
    variants: Variants = {}
    clusterings = dict.fromkeys([model.robust_clusters, *study.grid.clusters])
    printed = {figure.term for figure in study.printed}
    for period, subsample, variant, rows, estimates, found in _cells(panel, study, model, year):
        if not (terms := [term for term in found if term in printed]):
            continue
        jackknife = Jackknife(estimates, panel, rows)
        chosen = np.equal.outer(terms, estimates.terms).astype(float)
        values = chosen @ estimates.values
        for clusters in clusterings:
            if any(_is_no_clustering(panel.codes(group)[rows]) for group in clusters):
                continue
            tests = robust_tests(jackknife.spreads(clusters, chosen, estimates.residuals), values)
            for term, value, test in zip(terms, values, tests, strict=True):
                if test:
                    row = _cell(panel, rows, period, subsample, variant, clusters) | {
                        "estimate": value,
                        "confidence_low": test["robust_low"],
                        "confidence_high": test["robust_high"],
                        "p_value": test["robust_p_value"],
                    }
                    variants.setdefault(term, []).append(row)
    return variants


def placebo_variants(
    panel: Panel,
    study: Study,
    models: Iterable[tuple[Model, int | None]],
    settings: PlaceboSettings,
) -> dict[tuple[str, int | None], Variants]:
    """For each model and year, every cell with its place in the placebo, which needs no clusters.

    The models come together so that they can share their draws.
    """
    cells = [
        ((model.name, year), subsample, terms, fit)
        for model, year in models
        for period, subsample, variant, _, _, terms in _cells(panel, study, model, year)
        for fit in fit_model(panel, variant.model_copy(update={"cluster": ()}), period)
        if isinstance(fit, Fit)
    ]
    add_draws(panel, [fit for *_, fit in cells], settings)
    grids: dict[tuple[str, int | None], Variants] = {}
    for key, subsample, terms, fit in cells:
        cell = _cell(panel, fit.sample.rows, fit.period, subsample, fit.model, ())
        for term in terms:
            grids.setdefault(key, {}).setdefault(term, []).append(cell | _place(fit, term))
    return grids


def paper_variants(panel: Panel, fit: Fit, settings: PlaceboSettings) -> Variants:
    """A fit as the paper has it, with the paper's own errors."""
    if fit.sample.unshared_count or fit.model.placebo:
        again = next(
            fit_model(panel, fit.model.model_copy(update={"paper_form": True}), fit.period)
        )
        if not isinstance(again, Fit):
            return {}
        add_draws(panel, [fit := again], settings)
    cell = _cell(panel, fit.sample.rows, fit.period, WHOLE_SAMPLE, fit.model, fit.model.cluster)
    return {
        term: [cell | result | (_place(fit, term) if fit.draws else {}) | {"is_paper_form": True}]
        for term, result in fit.terms.items()
    }


def _cells(
    panel: Panel, study: Study, model: Model, year: int | None
) -> Iterator[tuple[Period, str, Model, Integers, Estimates, list[str]]]:
    """Each distinct sample with each choice of effects, and the terms that it identifies."""
    periods = [*pooled_periods(study), *map(Period, study.grid.years)]
    filters = {name: f"({model.where}) and ({text})" for name, text in study.grid.samples.items()}
    seen = set()
    for period, (name, where) in product(
        [Period((year,))] if year else periods, ({WHOLE_SAMPLE: model.where} | filters).items()
    ):
        own: dict[str, float] = {}
        for effects in _choices_of_effects(model, study):
            variant = model.model_copy(update={"where": where, "effects": effects})
            with suppress(NotIdentifiedError):
                complete = complete_sample(panel, variant, period)
                sample = final_sample(panel, variant, period, complete)
                estimates = estimate_model(panel, variant, sample)
                variations = dict(zip(estimates.terms, _variations(estimates), strict=True))
                own = own or variations
                terms = [
                    term
                    for term, left in variations.items()
                    if term not in estimates.remarks and left > _LEAST_LEFT * own.get(term, np.inf)
                ]
                # Effects that add nothing, as months do among June funds, are no other choice.
                if terms and (key := (sample.rows.tobytes(), estimates.effects.count)) not in seen:
                    seen.add(key)
                    yield period, name, variant, sample.rows, estimates, terms


def _choices_of_effects(model: Model, study: Study) -> list[tuple[str, ...]]:
    """The model's own, and those with one more, which replaces any that it includes."""
    added = (
        (*(own for own in model.effects if own not in (group, *group.split(":"))), group)
        for group in study.grid.effects
    )
    return list(dict.fromkeys([model.effects, *added]))


def _variations(estimates: Estimates) -> Floats:
    """Each term's sum of squares, less what the effects and the other terms explain."""
    return 1 / (estimates.to_terms**2).sum(axis=1)


def _is_no_clustering(codes: Integers) -> bool:
    return codes.min() in (0, codes.max())


def _cell(
    panel: Panel,
    rows: Integers,
    period: Period,
    subsample: str,
    model: Model,
    clusters: tuple[str, ...],
) -> Result:
    return {
        "period": period.label,
        "subsample": subsample,
        "effects": ", ".join(model.effects) or None,
        "clusters": ", ".join(clusters) or None,
        "observation_count": len(rows),
        "first_year": panel.years[rows].min(),
        "last_year": panel.years[rows].max(),
        "is_paper_form": False,
    }


def _place(fit: Fit, term: str) -> Result:
    draws, value = fit.draws[term], fit.terms[term]["estimate"]
    low, high = np.quantile(draws, [0.05, 0.95])
    return {
        "estimate": value,
        "placebo_low": low,
        "placebo_high": high,
        "placebo_share_below": (draws < value).mean(),
    }
