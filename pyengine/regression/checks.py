"""Try a study's formulas and filters on one made-up row, to refuse mistakes before any work."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import polars as pl

from pyengine.regression.expressions import nearest, parse_expression
from pyengine.regression.formula import parse_formula
from pyengine.regression.study import Model, Printed, Summary


def check_model(model: Model, example: pl.DataFrame) -> None:
    """Raises ValueError. `example` has the columns and types of the analysis panel."""
    with _quoting(model.formula):
        variables = parse_formula(model.formula).variables
    _check_all([variable.text for variable in variables], _check_number, example)
    _check_all([model.where, *model.needs.values()], _check_filter, example)
    if model.match:
        _check_all([model.match.treated], _check_filter, example)
        _check_all(list(model.match.on), _check_number, example)


def check_summary(summary: Summary, example: pl.DataFrame) -> None:
    _check_all([summary.where, *summary.groups.values()], _check_filter, example)
    _check_all(list(summary.variables), _check_number, example)


def check_printed(printed: Printed, models: dict[str, Model]) -> None:
    if printed.model not in models:
        raise ValueError(f"there is no such model. {nearest(printed.model, models or ['model'])}")
    model = models[printed.model]
    terms = parse_formula(model.formula).terms
    if printed.term not in terms:
        raise ValueError(f'it has no term "{printed.term}". Its terms are {", ".join(terms)}.')
    if model.by_year != (printed.year is not None):
        raise ValueError("give a year if, and only if, the model runs by year.")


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
