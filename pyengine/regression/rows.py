"""A fit as rows of `marts.regression_models` and `marts.regression_coefficients`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.special import stdtr, stdtrit

from pyengine.regression.fits import Fit, NoFit
from pyengine.regression.formula import CONSTANT, parse_formula
from pyengine.regression.panel import Panel, Period
from pyengine.regression.study import Study

ESTIMATED, NOT_IDENTIFIED = "estimated", "not_identified"
ROBUST_CONVENTION = "n/(n-k), with effects counted in k"
CLUSTERED_CONVENTION = "(n-1)/(n-k) * G/(G-1) for each clustering, with effects counted in k"


def heading(panel: Panel, study: Study, specification: str, period: Period) -> dict[str, Any]:
    """The columns that say whose result a model or a summary is."""
    return {
        "study": study.name,
        "specification": specification,
        "period": period.label,
        "fiscal_year": period.year,
        "title": study.title or None,
        "paper": study.paper or None,
        "exhibit": study.exhibit or None,
        "dataset": getattr(study, "dataset", "") or None,
        "is_synthetic": panel.is_synthetic,
    }


def model_row(panel: Panel, study: Study, fit: Fit | NoFit) -> dict[str, Any]:
    model = fit.model
    declared = heading(panel, study, model.name, fit.period) | {
        "model": fit.period.name(model.name),
        "outcome": parse_formula(model.formula).outcome.label,
        "formula": " ".join(model.formula.split()),
        "sample_filter": model.where,
        "effects": ", ".join(model.effects) or None,
        "clusters": ", ".join(model.cluster) or None,
    }
    if isinstance(fit, NoFit):
        return declared | {"status": NOT_IDENTIFIED, "reason": fit.reason}
    sample, estimates = fit.sample, fit.estimates
    remarks = sample.lacking | estimates.remarks
    left_out = [f"{term} ({why})" for term, why in remarks.items() if term not in estimates.terms]
    first_cluster_count, second_cluster_count, *_ = *estimates.cluster_counts, None, None
    return declared | {
        "status": ESTIMATED,
        "reason": f"runs without {'; '.join(left_out)}" if left_out else None,
        "observation_count": len(sample.rows),
        "fund_count": len(np.unique(panel.codes["fund"][sample.rows])),
        "first_year": panel.years[sample.rows].min(),
        "last_year": panel.years[sample.rows].max(),
        "incomplete_count": len(sample.incomplete_rows),
        "singleton_count": sample.singleton_count,
        "unmatched_count": sample.unmatched_count,
        "first_cluster_count": first_cluster_count,
        "second_cluster_count": second_cluster_count,
        "degrees_of_freedom": estimates.degrees_of_freedom,
        "small_sample_convention": CLUSTERED_CONVENTION if model.cluster else ROBUST_CONVENTION,
        "r_squared": estimates.r_squared,
        "r_squared_kind": estimates.r_squared_kind,
        "within_r_squared": estimates.within_r_squared,
        "is_variance_repaired": bool(estimates.is_repaired.any()),
    }


def coefficient_rows(study: Study, fit: Fit) -> Iterator[dict[str, Any]]:
    """Every term of the formula has a row, whether or not it could be estimated."""
    estimated = fit.estimates.terms
    terms = dict.fromkeys(parse_formula(fit.model.formula).terms)
    terms |= {CONSTANT: None} if CONSTANT in estimated else {}
    remarks = fit.sample.lacking | fit.estimates.remarks
    for number, term in enumerate(terms, start=1):
        yield {
            "study": study.name,
            "model": fit.period.name(fit.model.name),
            "term": term,
            "term_number": number,
            "status": ESTIMATED if term in estimated else NOT_IDENTIFIED,
            "reason": remarks.get(term),
        } | (_inference(fit, term) if term in estimated else {})


def _inference(fit: Fit, term: str) -> dict[str, Any]:
    estimates, index = fit.estimates, fit.estimates.terms.index(term)
    value, error = estimates.values[index], estimates.std_errors[index]
    row = {"estimate": value}
    if term in fit.draws:
        draws = fit.draws[term]
        row |= {"placebo_mean": draws.mean(), "placebo_share_below": (draws < value).mean()}
    if np.isnan(error):
        return row | {"reason": "has no standard error, since too few clusters bear on it"}
    margin = error * stdtrit(estimates.degrees_of_freedom, 0.975)
    return row | {
        "std_error": error,
        "t_statistic": value / error,
        "p_value": 2 * stdtr(estimates.degrees_of_freedom, -abs(value / error)),
        "confidence_low": value - margin,
        "confidence_high": value + margin,
        "is_variance_repaired": bool(estimates.is_repaired[index]),
    }
