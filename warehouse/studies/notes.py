"""The notes under a table of regressions."""

from collections.abc import Iterator

from pyengine.regression.rows import NOT_IDENTIFIED
from warehouse.studies.layout import STARS, Result

_LEFT_OUT = {
    "incomplete_count": "with a missing value",
    "unshared_count": "in a year that lacks a group",
    "singleton_count": "alone in an effect",
    "unmatched_count": "without a match",
}


def notes(models: dict[str, Result]) -> list[str]:
    """The key to the table, then each remark once, with the labels of the models that it is on."""
    remarks: dict[str, list[str]] = {}
    for label, model in models.items():
        for remark in _remarks(model):
            remarks.setdefault(remark, []).append(label)
    estimated = {label: model for label, model in models.items() if model["terms"]}
    key = [" ".join(_key(list(estimated.values())))] if estimated else []
    return key + [
        remark if labels == list(estimated) else f"{', '.join(labels)}: {remark}"
        for remark, labels in remarks.items()
    ]


def _key(models: list[Result]) -> Iterator[str]:
    terms = [term for model in models for term in model["terms"].values()]
    kinds = (f"clustered by {m['clusters']}" if m["clusters"] else "robust" for m in models)
    errors = " or ".join(dict.fromkeys(kind.replace(",", " and") for kind in kinds))
    yield f"Standard errors in parentheses, {errors}."
    yield f"Below them, the p-value by the cluster jackknife, which the stars follow: {STARS}"
    yield "Rates, shares and risks are fractions, and money is in dollars."
    yield f"R²: {' or '.join(dict.fromkeys(model['r_squared_kind'] for model in models))}."
    if any(term["placebo_share_below"] is not None for term in terms):
        yield "In brackets, the share of placebo estimates below the real one."
    if any(term["is_variance_repaired"] for term in terms):
        yield "† The two-way variance was negative, so the larger one-way variance stands in."
    if any(term["status"] == NOT_IDENTIFIED for term in terms):
        yield "n.i.: not identified."


def _remarks(model: Result) -> Iterator[str]:
    if model["status"] == NOT_IDENTIFIED:
        yield f"Not identified: {model['reason']}."
    elif model["fiscal_year"] is None:
        yield f"Sample: {model['sample']}."
    if model["weights"]:
        yield f"Weighted by {model['weights']}."
    if model["winsorized_share"]:
        yield f"Winsorised at {100 * model['winsorized_share']:g}% in each tail."
    for name, test in model["tests"].items():
        yield f"{name}: {test['hypothesis']}" + (f" ({test['reason']})." if test["reason"] else ".")
    for term in model["terms"].values():
        if term["reason"]:
            prefix = "Without " if term["status"] == NOT_IDENTIFIED else ""
            yield f"{prefix}{term['label']}: {term['reason']}."
    counts = [f"{model[name]:,} {kind}" for name, kind in _LEFT_OUT.items() if model[name]]
    if counts and model["fiscal_year"] is None:
        yield f"Fund-years left out: {', '.join(counts)}."
