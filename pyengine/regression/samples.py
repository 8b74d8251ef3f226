"""The fund-years on which a model runs, and the terms that it must do without."""

from dataclasses import dataclass, replace

import numpy as np

from pyengine.regression import placebo
from pyengine.regression.effects import without_singletons
from pyengine.regression.formula import parse_formula
from pyengine.regression.identification import NotIdentifiedError, listed
from pyengine.regression.matching import matched_pairs
from pyengine.regression.panel import Flags, Integers, Panel, Period
from pyengine.regression.study import Model


@dataclass(frozen=True)
class Sample:
    rows: Integers
    lacking: dict[str, str]
    """Why, for each term that the data lack."""
    incomplete_rows: Integers
    """Those that pass the filter and have the outcome, but miss another value."""
    singleton_count: int = 0
    unmatched_count: int = 0
    unshared_count: int = 0


def complete_sample(panel: Panel, model: Model, period: Period) -> Sample:
    """The rows that have every variable. Raises NotIdentifiedError if there are none."""
    formula = parse_formula(model.formula)
    groups = _groups(panel, model, period)
    if absence := _absence(panel, formula.outcome.text, groups):
        raise NotIdentifiedError(absence)
    groups = {name: rows & panel.has(formula.outcome.text) for name, rows in groups.items()}

    lacking, needed = {}, []
    for label, term in formula.terms.items():
        texts = [variable.text for variable in term]
        if absence := next(filter(None, (_absence(panel, text, groups) for text in texts)), None):
            lacking[label] = absence
        else:
            needed += texts
    if lacking and not needed:
        raise NotIdentifiedError("; ".join(dict.fromkeys(lacking.values())))
    needed += [*(model.match.on if model.match else ()), *(placebo.INPUTS if model.placebo else ())]

    requirements = {text: panel.has(text) for text in needed} | {
        f"a {group}": panel.codes(group) > 0 for group in (*model.effects, *model.cluster)
    }
    if model.weights:
        if (panel.numbers(model.weights)[groups[""]] < 0).any():
            raise NotIdentifiedError(f"its weights, {model.weights}, are negative for some funds")
        requirements["a positive weight"] = panel.numbers(model.weights) > 0
    candidates = is_complete = groups[""]
    for name, is_met in requirements.items():
        is_complete = is_complete & is_met
        if not is_complete.any():
            raise NotIdentifiedError(f"no fund-year has {name} as well as the other variables")
    return Sample(np.flatnonzero(is_complete), lacking, np.flatnonzero(candidates & ~is_complete))


def final_sample(panel: Panel, model: Model, period: Period, complete: Sample) -> Sample:
    """One period's complete rows, matched if the model asks for it, and without singletons."""
    rows, incomplete_rows = (
        kept[period.covers(panel.years[kept])] for kept in (complete.rows, complete.incomplete_rows)
    )
    compared = _in_shared_years(panel, model, rows)
    matched = _matched(panel, model, compared)
    shared = without_singletons(matched, [panel.codes(group) for group in model.effects])
    if not len(shared):
        raise NotIdentifiedError(f"every observation is alone in its {' or '.join(model.effects)}")
    final = _rematchable(panel, model, shared) if model.placebo else shared
    if absent := [name for name, text in model.needs.items() if not panel.holds(text)[final].any()]:
        raise NotIdentifiedError(f"no {listed(absent)} are left in its sample")
    return replace(
        complete,
        rows=final,
        incomplete_rows=incomplete_rows,
        singleton_count=len(matched) - len(shared),
        unmatched_count=int(np.isin(compared, matched, invert=True).sum())
        + len(shared)
        - len(final),
        unshared_count=len(rows) - len(compared),
    )


def _groups(panel: Panel, model: Model, period: Period) -> dict[str, Flags]:
    """The rows that pass the filter, under an empty name, and those of each needed group."""
    if not len(panel.years):
        raise NotIdentifiedError("no funds loaded")
    during = f" in {period.label}" if period.years else ""
    groups = {"": panel.holds(model.where) & period.covers(panel.years)}
    for name, text in model.needs.items():
        groups[name] = groups[""] & panel.holds(text)
        if not panel.holds(text).any():
            raise NotIdentifiedError(f"no {name} loaded")
        if not (panel.holds(text) & period.covers(panel.years)).any():
            raise NotIdentifiedError(f"no {name} loaded for {period.label}")
        if not groups[name].any():
            raise NotIdentifiedError(f"no {name} pass its filter{during}")
    if not groups[""].any():
        raise NotIdentifiedError(f"no fund-year passes its filter{during}")
    return groups


def _absence(panel: Panel, text: str, groups: dict[str, Flags]) -> str | None:
    """A variable that a needed group lacks altogether would take that group out of the sample."""
    for name, rows in groups.items():
        if not (rows & panel.has(text)).any():
            return f"no data for {text}" + (f" among {name}" if name else "")
    return None


def _in_shared_years(panel: Panel, model: Model, rows: Integers) -> Integers:
    """A year that lacks one of the groups says nothing about how they differ."""
    if model.paper_form or len(model.needs) < 2:
        return rows
    if absent := [name for name, text in model.needs.items() if not panel.holds(text)[rows].any()]:
        raise NotIdentifiedError(f"no {listed(absent)} are left in its sample")
    is_chosen = np.bincount(rows, minlength=len(panel.years)) > 0
    shared = np.flatnonzero(panel.shared_years(is_chosen, model.needs.values()))
    if not len(shared):
        raise NotIdentifiedError(f"no year has {listed(list(model.needs))} together")
    return shared


def _matched(panel: Panel, model: Model, rows: Integers) -> Integers:
    if not model.match:
        return rows
    pairs = matched_pairs(
        np.column_stack([panel.numbers(text)[rows] for text in model.match.on]),
        is_treated=panel.holds(model.match.treated)[rows],
        years=panel.years[rows],
    )
    if not len(pairs):
        raise NotIdentifiedError("no year has both treated funds and controls")
    return rows[np.sort(pairs, axis=None)]


def _rematchable(panel: Panel, model: Model, rows: Integers) -> Integers:
    grids = placebo.cohorts(panel, rows, same_month=not model.paper_form)
    if not grids:
        raise NotIdentifiedError("no two funds have the same years, so none can be rematched")
    return rows[np.sort(np.concatenate(grids, axis=None))]
