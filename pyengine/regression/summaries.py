"""Tables of summary statistics, with a test of the difference between two groups."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.special import stdtr

from pyengine.analysis import Floats
from pyengine.regression.labels import variable_label
from pyengine.regression.panel import Panel, Period, pooled_periods, single_years
from pyengine.regression.rows import extent, heading
from pyengine.regression.study import Study, Summary


def summary_rows(panel: Panel, study: Study) -> Iterator[dict[str, Any]]:
    """Rows for `marts.regression_summaries`. A group with no data has a count of zero."""
    for summary in study.summaries:
        periods = pooled_periods(study)
        if summary.by_year:
            has_any = np.any([panel.has(text) for text in summary.variables], axis=0)
            periods = single_years(panel.years[has_any & panel.holds(summary.where)]) or [Period()]
        for period in periods:
            names = heading(panel, study, summary.name, period)
            for row in _summarize(panel, study, summary, period):
                yield {"summary": period.name(summary.name), **names, **row}


def welch_test(first: Floats, second: Floats) -> dict[str, float]:
    """Of equal means, without assuming equal variances. Empty when it cannot be made."""
    sizes = np.array([len(first), len(second)])
    if sizes.min() < 2 or np.ptp(first) == np.ptp(second) == 0:
        return {}
    variances = np.array([first.var(ddof=1), second.var(ddof=1)]) / sizes
    statistic = (first.mean() - second.mean()) / np.sqrt(variances.sum())
    degrees_of_freedom = 1 / np.sum((variances / variances.sum()) ** 2 / (sizes - 1))
    return {"t_statistic": statistic, "p_value": 2 * stdtr(degrees_of_freedom, -abs(statistic))}


def _summarize(
    panel: Panel, study: Study, summary: Summary, period: Period
) -> Iterator[dict[str, Any]]:
    passes = panel.holds(summary.where) & period.covers(panel.years)
    for text in summary.variables:
        rows = passes & panel.has(text)
        shared = panel.shared_years(rows, summary.groups.values())
        is_contrast = len(summary.groups) == 2 and shared.any()
        groups = {
            name: np.flatnonzero((shared if is_contrast else rows) & panel.holds(condition))
            for name, condition in summary.groups.items()
        }
        values = {name: panel.numbers(text)[members] for name, members in groups.items()}
        test = welch_test(*values.values()) if is_contrast else {}
        for name, members in groups.items():
            yield {
                "variable": text,
                "label": variable_label(text, study.labels),
                "group_name": name,
                **_statistics(values[name]),
                **extent(panel, members),
                **test,
            }


def _statistics(values: Floats) -> dict[str, Any]:
    if not len(values):
        return {"observation_count": 0}
    return {
        "observation_count": len(values),
        "mean": values.mean(),
        "median": np.median(values),
        "std_dev": values.std(ddof=1) if len(values) > 1 else None,
        "minimum": values.min(),
        "maximum": values.max(),
    }
