"""Try a study's formulas and filters on one made-up row, to refuse mistakes before any work."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import polars as pl

from pyengine.regression.expressions import nearest, parse_expression, tidy
from pyengine.regression.formula import parse_formula
from pyengine.regression.hypotheses import has_constant, parse_hypothesis
from pyengine.regression.study import GROUP_COLUMNS, Model, Printed, Study, Summary


def check_model(model: Model, example: pl.DataFrame) -> None:
    """Raises ValueError. `example` has the columns and types of the analysis panel."""
    with _quoting(model.formula):
        formula = parse_formula(model.formula)
    texts = [variable.text for variable in formula.variables]
    _check_all([*texts, *filter(None, [model.weights])], _check_number, example)
    _check_all([model.where, *model.needs.values()], _check_filter, example)
    _check_groups("effects", model.effects, example)
    _check_groups("cluster", model.cluster, example)
    if model.match:
        _check_all([model.match.treated], _check_filter, example)
        _check_all(list(model.match.on), _check_number, example)
    for text in model.winsorize_only or ():
        if tidy(text) not in texts:
            raise ValueError(f'winsorize_only: the formula has no "{text}". {nearest(text, texts)}')
    for name, equations in model.tests.items():
        try:
            parse_hypothesis(equations, formula, has_constant=has_constant(model))
        except ValueError as error:
            raise ValueError(f'test "{name}": {error}') from None


def check_choices(study: Study, example: pl.DataFrame) -> None:
    """The study's grid and labels."""
    _check_all(list(study.grid.samples.values()), _check_filter, example)
    _check_groups("grid.effects", study.grid.effects, example)
    _check_groups("grid.clusters", sum(study.grid.clusters, ()), example)
    known = [*example.columns, *(text for each in study.summaries for text in each.variables)]
    for formula in (parse_formula(model.formula) for model in study.models):
        known += [*formula.terms, *(variable.label for variable in formula.variables)]
    for text in study.labels:
        if not any(text == whole or f"({text})" in whole for whole in known):
            raise ValueError(f'labels: there is no column or term "{text}". {nearest(text, known)}')


def check_summary(summary: Summary, example: pl.DataFrame) -> None:
    _check_all([summary.where, *summary.groups.values()], _check_filter, example)
    _check_all(list(summary.variables), _check_number, example)


def check_printed(printed: Printed, models: dict[str, Model]) -> None:
    for name in filter(None, [printed.model, printed.judged_on]):
        if name not in models:
            raise ValueError(f'there is no model "{name}". {nearest(name, models or ["model"])}')
        model = models[name]
        terms = parse_formula(model.formula).terms
        if printed.term not in terms:
            raise ValueError(
                f'"{name}" has no term "{printed.term}". Its terms are {", ".join(terms)}.'
            )
        if model.by_year != (printed.year is not None):
            raise ValueError("give a year if, and only if, the model runs by year.")
        if printed.placebo_share is not None and not model.placebo:
            raise ValueError(f'placebo_share needs placebo = true in "{name}".')


def _check_groups(key: str, groups: tuple[str, ...], example: pl.DataFrame) -> None:
    for name in (part for group in groups for part in group.split(":")):
        if name not in GROUP_COLUMNS and name not in example.columns:
            hint = nearest(name, [*GROUP_COLUMNS, *example.columns])
            raise ValueError(f'{key} has no choice "{name}". {hint}')


@contextmanager
def _quoting(text: str) -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise ValueError("its brackets are nested too deeply.") from None
    except (ValueError, pl.exceptions.PolarsError) as error:
        raise ValueError(f'in "{text}", {str(error).splitlines()[0]}') from None


def _check_all(
    texts: list[str], check: Callable[[pl.Expr, pl.DataFrame], None], example: pl.DataFrame
) -> None:
    for text in texts:
        with _quoting(text):
            check(parse_expression(text), example)


def _type_of(expression: pl.Expr, example: pl.DataFrame) -> pl.DataType:
    for column in expression.meta.root_names():
        if column not in example.columns:
            raise ValueError(f'there is no column "{column}". {nearest(column, example.columns)}')
    return example.select(expression).dtypes[0]


def _check_number(expression: pl.Expr, example: pl.DataFrame) -> None:
    kind = _type_of(expression, example)
    if not (kind.is_numeric() or kind == pl.Boolean):
        raise ValueError(
            "a variable is not a number. Make an indicator of text, as in I(state = 'CA')."
        )


def _check_filter(expression: pl.Expr, example: pl.DataFrame) -> None:
    if _type_of(expression, example) != pl.Boolean:
        raise ValueError("the filter is not true or false. Compare it, as in fiscal_year > 2010.")
