"""Whether a paper's printed coefficients keep their sign and significance on the data loaded."""

from collections.abc import Iterator
from typing import Any

from pyengine.regression.fits import Fit, NoFit
from pyengine.regression.rows import NOT_IDENTIFIED, coefficient_rows
from pyengine.regression.study import Printed, Study

SIGNIFICANCE_LEVEL = 0.05


def finding_rows(study: Study, fits: list[Fit | NoFit]) -> Iterator[dict[str, Any]]:
    """Rows for `marts.replication_checks`: each printed figure, on each period of its model."""
    for printed in study.printed:
        own = [fit for fit in fits if fit.model.name == printed.model]
        outcomes = {fit.period.label: fit for fit in own if fit.period.year == printed.year}
        for period in outcomes or [str(printed.year)]:
            yield {
                "paper": study.paper or study.name,
                "exhibit": study.exhibit or study.name,
                "item": f"{study.name}, {printed.model}, {period}: {printed.term}",
                "published": printed.estimate,
                **_judge(study, printed, outcomes.get(period)),
            }


def _judge(study: Study, printed: Printed, fit: Fit | NoFit | None) -> dict[str, Any]:
    if not isinstance(fit, Fit):
        reason = fit.reason if fit else "no data for that year"
        return {"verdict": NOT_IDENTIFIED, "note": f"Not identified: {reason}."}
    (ours,) = (row for row in coefficient_rows(study, fit) if row["term"] == printed.term)
    if ours["reason"]:
        return {"verdict": NOT_IDENTIFIED, "note": f"Not identified: {ours['reason']}."}
    sign_agrees = bool(ours["estimate"] * printed.estimate > 0)
    significance_agrees = bool(ours["p_value"] < SIGNIFICANCE_LEVEL) == printed.significant
    # Two estimates that both cannot be told from zero agree, whatever their signs.
    agrees = significance_agrees and (sign_agrees or not printed.significant)
    return {
        "computed": ours["estimate"] * printed.scale,
        "sign_agrees": sign_agrees if printed.estimate else None,
        "significance_agrees": significance_agrees,
        "verdict": "matches" if agrees else "differs",
        "note": (
            f"Printed as {'' if printed.significant else 'not '}significant at 5%. Here "
            f"p = {ours['p_value']:.2g}, on {len(fit.sample.rows):,} fund-years of another sample."
        ),
    }
