"""A fit as rows of `marts.regression_models` and `marts.regression_coefficients`."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pyengine.regression.fits import Fit, NoFit
from pyengine.regression.formula import CONSTANT, parse_formula
from pyengine.regression.identification import listed
from pyengine.regression.labels import term_label, variable_label
from pyengine.regression.panel import Integers, Panel, Period
from pyengine.regression.study import Model, Study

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
        "dataset": study.dataset or None,
        "note": " ".join(study.note.split()) or None,
        "is_synthetic": panel.is_synthetic,
    }


def extent(panel: Panel, rows: Integers) -> dict[str, Any]:
    """Who is in a sample, and when."""
    if not len(rows):
        return {}
    peers, years, funds = (
        each[rows] for each in (panel.codes("peer_group"), panel.years, panel.codes("fund"))
    )
    parts = []
    for code, place in zip(*np.unique(peers, return_index=True), strict=True):
        name, own = panel.column("peer_group")[int(rows[place])], peers == code
        count, span = len(np.unique(funds[own])), sorted({years[own].min(), years[own].max()})
        words = filter(None, [f"{count:,}", name, "fund" if count == 1 else "funds"])
        parts.append(f"{' '.join(words)} in {'-'.join(map(str, span))}")
    return {
        "sample": listed(parts),
        "fund_count": len(np.unique(funds)),
        "first_year": years.min(),
        "last_year": years.max(),
    }


def column_heading(study: Study, model: Model) -> str:
    """Built-in studies declare their models in the order of the paper's columns."""
    return model.label or f"({study.models.index(model) + 1})"


def model_row(panel: Panel, study: Study, fit: Fit | NoFit) -> dict[str, Any]:
    model = fit.model
    declared = heading(panel, study, model.name, fit.period) | {
        "model": fit.period.name(model.name),
        "model_number": study.models.index(model) + 1,
        "heading": column_heading(study, model),
        "outcome": (outcome := parse_formula(model.formula).outcome.label),
        "outcome_label": variable_label(outcome, study.labels),
        "formula": " ".join(model.formula.split()),
        "sample_filter": model.where,
        "effects": ", ".join(model.effects) or None,
        "clusters": ", ".join(model.cluster) or None,
        "robust_clusters": ", ".join(model.robust_clusters) or None,
        "weights": model.weights,
        "winsorized_share": model.winsorize,
    }
    if isinstance(fit, NoFit):
        return declared | {"status": NOT_IDENTIFIED, "reason": fit.reason}
    sample = fit.sample
    remarks = sample.lacking | fit.remarks
    left_out = [f"{term} ({why})" for term, why in remarks.items() if term not in fit.terms]
    first_cluster_count, second_cluster_count, *_ = *fit.cluster_counts, None, None
    robust_counts = (len(np.unique(panel.codes(g)[sample.rows])) for g in model.robust_clusters)
    first_robust_count, second_robust_count, *_ = *robust_counts, None, None
    facts = extent(panel, sample.rows)
    facts["sample"] += ", matched in pairs" if model.match else ""
    return declared | {
        "status": ESTIMATED,
        "reason": f"runs without {'; '.join(left_out)}" if left_out else None,
        "observation_count": len(sample.rows),
        **facts,
        "unshared_count": sample.unshared_count,
        "first_robust_cluster_count": first_robust_count,
        "second_robust_cluster_count": second_robust_count,
        "incomplete_count": len(sample.incomplete_rows),
        "singleton_count": sample.singleton_count,
        "unmatched_count": sample.unmatched_count,
        "first_cluster_count": first_cluster_count,
        "second_cluster_count": second_cluster_count,
        "degrees_of_freedom": fit.degrees_of_freedom,
        "small_sample_convention": CLUSTERED_CONVENTION if model.cluster else ROBUST_CONVENTION,
        **fit.explained,
        "is_variance_repaired": any(row.get("is_variance_repaired") for row in fit.terms.values()),
    }


def coefficient_rows(study: Study, fit: Fit) -> Iterator[dict[str, Any]]:
    """Every term of the formula has a row, whether or not it could be estimated."""
    terms = dict.fromkeys(parse_formula(fit.model.formula).terms)
    terms |= {CONSTANT: None} if CONSTANT in fit.terms else {}
    remarks = fit.sample.lacking | fit.remarks
    for number, term in enumerate(terms, start=1):
        row = {
            "study": study.name,
            "model": fit.period.name(fit.model.name),
            "term": term,
            "label": term_label(term, study.labels),
            "term_number": number,
            "status": ESTIMATED if term in fit.terms else NOT_IDENTIFIED,
            "reason": remarks.get(term),
        } | fit.terms.get(term, {})
        if term in fit.draws:
            draws = fit.draws[term]
            share = (draws < fit.terms[term]["estimate"]).mean()
            row |= {"placebo_mean": draws.mean(), "placebo_share_below": share}
        yield row


def hypothesis_rows(study: Study, fit: Fit) -> Iterator[dict[str, Any]]:
    for name, result in fit.tests.items():
        yield {
            "study": study.name,
            "model": fit.period.name(fit.model.name),
            "test": name,
            "hypothesis": "; ".join(fit.model.tests[name]),
            "restriction_count": len(fit.model.tests[name]),
        } | result
