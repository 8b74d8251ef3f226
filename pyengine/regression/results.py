"""Run studies on the analysis panel, and lay their results out as tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl

from pyengine.analysis import Tables, writes
from pyengine.regression.findings import judge_study
from pyengine.regression.fits import Fit, fit_study
from pyengine.regression.panel import Panel
from pyengine.regression.rows import coefficient_rows, hypothesis_rows, model_row
from pyengine.regression.settings import RegressionSettings
from pyengine.regression.study import Study
from pyengine.regression.summaries import summary_rows


def _schema(*, text: str, counts: str = "", numbers: str = "", flags: str = "") -> pl.Schema:
    kinds = ((text, pl.String), (counts, pl.Int32), (numbers, pl.Float64), (flags, pl.Boolean))
    return pl.Schema({name: kind() for names, kind in kinds for name in names.split()})


_SCHEMAS = {
    "regression_models": _schema(
        text="study model specification period title paper exhibit outcome formula sample_filter "
        "effects clusters status reason small_sample_convention r_squared_kind "
        "dataset note heading outcome_label sample robust_clusters weights",
        counts="fiscal_year observation_count fund_count first_year last_year incomplete_count "
        "singleton_count unmatched_count first_cluster_count second_cluster_count "
        "degrees_of_freedom model_number unshared_count first_robust_cluster_count "
        "second_robust_cluster_count",
        numbers="r_squared within_r_squared winsorized_share",
        flags="is_variance_repaired is_synthetic",
    ),
    "regression_coefficients": _schema(
        text="study model term status reason label",
        counts="term_number",
        numbers="estimate std_error t_statistic p_value confidence_low confidence_high "
        "placebo_mean placebo_share_below robust_std_error robust_p_value robust_low robust_high",
        flags="is_variance_repaired",
    ),
    "regression_tests": _schema(
        text="study model test hypothesis reason",
        counts="restriction_count",
        numbers="estimate std_error f_statistic p_value robust_p_value",
    ),
    "regression_summaries": _schema(
        text="study summary specification period title paper exhibit variable group_name "
        "dataset note label sample",
        counts="fiscal_year observation_count fund_count first_year last_year",
        numbers="mean median std_dev minimum maximum t_statistic p_value",
        flags="is_synthetic",
    ),
    "findings": _schema(
        text="study paper exhibit heading term label outcome_label claim model sample test "
        "verdict reason",
        counts="finding variant_count supporting_count opposing_count",
        numbers="printed scale printed_estimate printed_placebo_share estimate robust_low "
        "robust_high robust_p_value placebo_share_below",
        flags="is_printed_significant",
    ),
    "finding_variants": _schema(
        text="study period subsample effects clusters stance",
        counts="finding variant observation_count first_year last_year",
        numbers="estimate confidence_low confidence_high p_value placebo_low placebo_high "
        "placebo_share_below",
        flags="is_paper_form",
    ),
    "replication_checks": _schema(
        text="paper exhibit item verdict note kind study model",
        counts="finding",
        numbers="published computed tolerance",
        flags="sign_agrees significance_agrees",
    ),
}
_DRAWS = _schema(text="study model term", counts="draw", numbers="estimate")


@writes(*_SCHEMAS, "placebo_draws")
def regressions(
    *,
    analysis_panel: pl.DataFrame,
    studies: Sequence[Study],
    settings: RegressionSettings,
    dataset_panels: Mapping[str, pl.DataFrame] | None = None,
) -> Tables:
    """Every model and summary of `studies`. A model that cannot run gets a reason, not an error."""
    frames = {"": analysis_panel, **(dataset_panels or {})}
    panels = {name: Panel(frame) for name, frame in frames.items()}
    rows: dict[str, list[dict[str, Any]]] = {name: [] for name in _SCHEMAS}
    draws = [pl.DataFrame(schema=_DRAWS)]
    for study in studies:
        panel = panels.get(study.dataset) or Panel(analysis_panel.clear())
        fits = fit_study(panel, study, settings.placebo)
        for fit in fits:
            rows["regression_models"].append(model_row(panel, study, fit))
            if isinstance(fit, Fit):
                rows["regression_coefficients"] += coefficient_rows(study, fit)
                rows["regression_tests"] += hypothesis_rows(study, fit)
                draws += _draw_tables(study, fit)
        rows["regression_summaries"] += summary_rows(panel, study)
        if not panel.is_synthetic:  # planted effects say nothing about a paper
            for name, row in judge_study(panel, study, fits, settings.placebo):
                rows[name].append(row)
    tables = {name: pl.DataFrame(rows[name], schema=schema) for name, schema in _SCHEMAS.items()}
    return tables | {"placebo_draws": pl.concat(draws)}


def _draw_tables(study: Study, fit: Fit) -> Iterator[pl.DataFrame]:
    for term, draws in fit.draws.items():
        values = (
            study.name,
            fit.period.name(fit.model.name),
            term,
            np.arange(len(draws)) + 1,
            draws,
        )
        yield pl.DataFrame(dict(zip(_DRAWS, values, strict=True)), schema=_DRAWS)
