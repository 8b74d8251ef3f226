"""A paper's printed coefficients, each judged once over its grid, as rows of three marts."""

from collections.abc import Iterator
from functools import cache

from pyengine.regression.fits import Fit, NoFit, Result
from pyengine.regression.formula import parse_formula
from pyengine.regression.grid import Variants, jackknife_variants, paper_variants, placebo_variants
from pyengine.regression.labels import term_label, variable_label
from pyengine.regression.panel import Panel, Period
from pyengine.regression.rows import NOT_IDENTIFIED, coefficient_rows, column_heading, model_row
from pyengine.regression.settings import PlaceboSettings
from pyengine.regression.study import Printed, Study
from pyengine.regression.verdicts import CONFIRMED, LEVEL, OPPOSES, SUPPORTS, stance, verdict

_OURS = ("estimate", "robust_low", "robust_high", "robust_p_value", "placebo_share_below")


def judge_study(
    panel: Panel, study: Study, fits: list[Fit | NoFit], settings: PlaceboSettings
) -> Iterator[tuple[str, Result]]:
    """Each row, with the name of its mart."""
    models = {model.name: model for model in study.models}

    by_placebo = dict.fromkeys(
        (each.judged_on or each.model, each.year)
        for each in study.printed
        if each.placebo_share is not None
    )
    placebos = placebo_variants(panel, study, ((models[n], y) for n, y in by_placebo), settings)

    @cache
    def grid(name: str, year: int | None, is_placebo: bool) -> Variants:
        if is_placebo:
            return placebos.get((name, year), {})
        return jackknife_variants(panel, study, models[name], year)

    @cache
    def as_printed(name: str, period: Period) -> Variants:
        fit = next((f for f in fits if (f.model.name, f.period) == (name, period)), None)
        return paper_variants(panel, fit, settings) if isinstance(fit, Fit) else {}

    for number, printed in enumerate(study.printed, start=1):
        key = {"study": study.name, "finding": number}
        judged = printed.judged_on or printed.model
        results = _results(study, printed, judged, fits)
        fit, ours = next((each for each in results.values() if not each[1]["reason"]), (None, {}))
        finding = key | _declared(study, printed)
        variants = []
        if isinstance(fit, Fit):
            is_placebo = printed.placebo_share is not None
            variants = grid(judged, printed.year, is_placebo).get(printed.term, [])
            finding |= {name: ours.get(name) for name in _OURS}
            source = model_row(panel, study, fit)
            finding |= {name: source[name] for name in ("model", "heading", "sample")}
        if isinstance(fit, Fit) and variants:
            finding |= _tally(printed, variants)
            variants = variants + as_printed(printed.model, fit.period).get(printed.term, [])
        else:
            reason = [*results.values()][-1][1]["reason"] or "it rests on a single cluster"
            finding |= {"verdict": NOT_IDENTIFIED, "reason": reason}
        yield "findings", finding
        for place, row in enumerate(variants, start=1):
            yield "finding_variants", key | row | {"variant": place, "stance": stance(printed, row)}
        for period, (_, row) in _results(study, printed, printed.model, fits).items():
            yield "replication_checks", key | _check(study, printed, period, row, finding)


def _results(
    study: Study, printed: Printed, model: str, fits: list[Fit | NoFit]
) -> dict[str, tuple[Fit | NoFit | None, Result]]:
    """By period, the paper's own first: the fit, and its row for the printed term."""
    results: dict[str, tuple[Fit | NoFit | None, Result]] = {}
    for fit in fits:
        if fit.model.name == model and fit.period.year == printed.year:
            if isinstance(fit, Fit):
                (row,) = (r for r in coefficient_rows(study, fit) if r["term"] == printed.term)
            else:
                row = {"reason": fit.reason, "model": fit.period.name(model)}
            results[fit.period.label] = fit, row
    return results or {str(printed.year): (None, {"reason": "no data for that year"})}


def _declared(study: Study, printed: Printed) -> Result:
    (model,) = (model for model in study.models if model.name == printed.model)
    return {
        "paper": study.paper or study.name,
        "exhibit": study.exhibit or study.name,
        "heading": column_heading(study, model),
        "term": printed.term,
        "label": term_label(printed.term, study.labels),
        "outcome_label": variable_label(parse_formula(model.formula).outcome.label, study.labels),
        "claim": printed.claim or None,
        "test": "jackknife" if printed.placebo_share is None else "placebo",
        "printed": printed.estimate,
        "scale": printed.scale,
        "printed_estimate": printed.estimate / printed.scale,
        "is_printed_significant": printed.significant,
        "printed_placebo_share": printed.placebo_share,
    }


def _tally(printed: Printed, variants: list[Result]) -> Result:
    stances = [stance(printed, variant) for variant in variants]
    return {
        "verdict": verdict(printed, variants),
        "variant_count": len(variants),
        "supporting_count": stances.count(SUPPORTS),
        "opposing_count": stances.count(OPPOSES),
    }


def _check(study: Study, printed: Printed, period: str, ours: Result, finding: Result) -> Result:
    """It matches only if the finding is confirmed, and this period's estimate bears that out."""
    row = {
        "paper": finding["paper"],
        "exhibit": finding["exhibit"],
        "item": f"{study.name}, {printed.model}, {period}: {printed.term}",
        "kind": "finding",
        "model": ours.get("model"),
        "published": printed.estimate,
    }
    if reason := ours["reason"] or finding.get("reason"):
        return row | {"verdict": NOT_IDENTIFIED, "note": f"Not identified: {reason}."}
    sign_agrees = bool(ours["estimate"] * printed.estimate > 0)
    is_significant = bool(ours.get("robust_p_value", 1) < LEVEL)
    matches = finding["verdict"] == CONFIRMED and sign_agrees and is_significant
    note = (
        f"The finding is {finding['verdict']}: of {finding['variant_count']} variants, "
        f"{finding['supporting_count']} support it and {finding['opposing_count']} oppose it."
    )
    if printed.scale != 1:
        note += f" In the paper's units: the study's {ours['estimate']:.4g} × {printed.scale:g}."
    return row | {
        "computed": ours["estimate"] * printed.scale,
        "sign_agrees": sign_agrees if printed.estimate else None,
        "significance_agrees": is_significant == printed.significant,
        "verdict": "matches" if matches else "differs",
        "note": note,
    }
