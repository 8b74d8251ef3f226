"""Regressions laid out as a journal would: a column for each model, errors under estimates."""

from collections.abc import Iterator

from pyengine.analysis import Tables
from pyengine.regression.formula import CONSTANT
from warehouse.studies.layout import Result, Row, Table, number, stars
from warehouse.studies.notes import notes


def regression_tables(results: Tables) -> Iterator[Table]:
    coefficients = results["regression_coefficients"].rows_by_key("model", named=True)
    tables: dict[tuple[bool, str], list[Result]] = {}
    for model in results["regression_models"].iter_rows(named=True):
        model["terms"] = {row["term"]: row for row in coefficients.get(model["model"], [])}
        is_yearly = model["fiscal_year"] is not None
        key = is_yearly, model["specification" if is_yearly else "period"]
        tables.setdefault(key, []).append(model)
    for (is_yearly, name), models in tables.items():
        yield (_by_year if is_yearly else _side_by_side)(name, models)


def _side_by_side(period: str, declared: list[Result]) -> Table:
    """A column for each estimated model. The others keep their number, and are in the notes."""
    labelled = {
        f"({place})" if model["terms"] else f"({place}) {model['specification']}": model
        for place, model in enumerate(declared, start=1)
    }
    shown = {label: model for label, model in labelled.items() if model["terms"]}
    models = list(shown.values())
    outcomes = {model["outcome"] for model in declared}
    caption = f"{min(outcomes)}, {period}" if len(outcomes) == 1 else period.capitalize()
    if not models:
        return Table(caption, [], notes(labelled))
    heading = [["", *shown], ["Model", *(model["specification"] for model in models)]]
    if len(outcomes) > 1:
        heading.append(["Outcome", *(model["outcome"] for model in models)])
    body = []
    for term in _terms(models):
        estimates, *below = _lines([model["terms"].get(term, {}) for model in models])
        body += [[term, *estimates], *(["", *cells] for cells in below)]
    footer = [[label, *cells] for label, cells in _facts(models).items()]
    return Table(caption, [heading, body, footer], notes(labelled))


def _by_year(name: str, models: list[Result]) -> Table:
    """A row for each year."""
    shown = [model for model in models if model["terms"]]
    terms, body = _terms(shown), []
    for model in shown:
        totals = [f"{model['observation_count']:,}", f"{model['r_squared']:.3f}"]
        estimates, *below = _lines([model["terms"].get(term, {}) for term in terms])
        body += [[model["period"], *estimates, *totals], *(["", *cells, "", ""] for cells in below)]
    return Table(
        f"{name}: {models[0]['outcome']}, year by year",
        [[["", *terms, "Observations", "R²"]], body] if shown else [],
        notes({model["period"]: model for model in models}),
    )


def _terms(models: list[Result]) -> list[str]:
    terms = dict.fromkeys(term for model in models for term in model["terms"])
    return sorted(terms, key=lambda term: term == CONSTANT)


def _lines(rows: list[Result]) -> Iterator[Row]:
    """Estimates, then errors and places in the placebo if there are any."""
    yield [_estimate(row) if row else "" for row in rows]
    if any(row.get("std_error") for row in rows):
        yield [_error(row) if row.get("std_error") else "" for row in rows]
    shares = [row.get("placebo_share_below") for row in rows]
    if any(share is not None for share in shares):
        yield ["" if share is None else f"[{share:.3f}]" for share in shares]


def _estimate(row: Result) -> str:
    return "n.i." if row["estimate"] is None else number(row["estimate"]) + stars(row["p_value"])


def _error(row: Result) -> str:
    return f"({number(row['std_error'])})" + ("†" if row["is_variance_repaired"] else "")


def _facts(models: list[Result]) -> dict[str, Row]:
    def each(*columns: str, form: str = "", joint: str = ", ") -> Row:
        values = ([model[column] for column in columns] for model in models)
        return [joint.join(format(v, form) for v in value if v is not None) for value in values]

    facts = {
        "Effects": each("effects"),
        "Clustered by": each("clusters"),
        "Clusters": each("first_cluster_count", "second_cluster_count"),
        "Years": each("first_year", "last_year", joint="-"),
        "Funds": each("fund_count", form=","),
        "Observations": each("observation_count", form=","),
        "R²": each("r_squared", form=".3f"),
        "Within R²": each("within_r_squared", form=".3f"),
    }
    return {label: cells for label, cells in facts.items() if any(cells)}
