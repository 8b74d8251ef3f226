"""Regressions laid out as a journal would: a column for each model, errors under estimates."""

from collections.abc import Callable, Iterator

from pyengine.analysis import Tables
from pyengine.regression.formula import CONSTANT
from warehouse.studies.layout import Result, Row, Table, number, stars
from warehouse.studies.notes import notes


def regression_tables(results: Tables) -> Iterator[Table]:
    coefficients = results["regression_coefficients"].rows_by_key("model", named=True)
    tests = results["regression_tests"].rows_by_key("model", named=True)
    tables: dict[tuple[bool, str], list[Result]] = {}
    for model in results["regression_models"].iter_rows(named=True):
        model["terms"] = {row["term"]: row for row in coefficients.get(model["model"], [])}
        model["tests"] = {row["test"]: row for row in tests.get(model["model"], [])}
        is_yearly = model["fiscal_year"] is not None
        key = is_yearly, model["specification" if is_yearly else "period"]
        tables.setdefault(key, []).append(model)
    for (is_yearly, name), models in tables.items():
        yield (_by_year if is_yearly else _side_by_side)(name, models)


def _side_by_side(period: str, declared: list[Result]) -> Table:
    """A column for each estimated model. The others keep their number, and are in the notes."""
    headings = [model["heading"] for model in declared]
    labelled = {
        _name(model, is_plain=bool(model["terms"]) and headings.count(model["heading"]) == 1): model
        for model in declared
    }
    shown = {label: model for label, model in labelled.items() if model["terms"]}
    models = list(shown.values())
    outcomes = {model["outcome_label"] for model in declared}
    caption = f"{min(outcomes)}, {period}" if len(outcomes) == 1 else period.capitalize()
    if not models:
        return Table(caption, [], notes(labelled))
    heading = [["", *shown], ["Model", *(model["specification"] for model in models)]]
    if len(outcomes) > 1:
        heading.append(["Outcome", *(model["outcome_label"] for model in models)])
    body = []
    for term, label in _terms(models).items():
        estimates, *below = _lines([model["terms"].get(term, {}) for model in models])
        body += [[label, *estimates], *(["", *cells] for cells in below)]
    footer = [[label, *cells] for label, cells in _facts(models).items()]
    return Table(caption, [*filter(None, [heading, body, _tests(models), footer])], notes(labelled))


def _name(model: Result, *, is_plain: bool) -> str:
    return model["heading"] if is_plain else f"{model['heading']} {model['specification']}"


def _by_year(name: str, models: list[Result]) -> Table:
    """A row for each year."""
    shown = [model for model in models if model["terms"]]
    terms, body = _terms(shown), []
    test_names = [f"{test}: robust p" for model in shown[:1] for test in model["tests"]]
    for model in shown:
        totals = [_p_value(test["robust_p_value"]) for test in model["tests"].values()]
        totals += [f"{model['observation_count']:,}", f"{model['r_squared']:.3f}"]
        estimates, *below = _lines([model["terms"].get(term, {}) for term in terms])
        body += [
            [model["period"], *estimates, *totals],
            *(["", *cells, *[""] * len(totals)] for cells in below),
        ]
    return Table(
        f"{name}: {models[0]['outcome_label']}, year by year",
        [[["", *terms.values(), *test_names, "Observations", "R²"]], body] if shown else [],
        notes({model["period"]: model for model in models}),
    )


def _terms(models: list[Result]) -> dict[str, str]:
    """Each term's label, with the constant last."""
    terms = {term: row["label"] for model in models for term, row in model["terms"].items()}
    return dict(sorted(terms.items(), key=lambda item: item[0] == CONSTANT))


def _tests(models: list[Result]) -> list[Row]:
    lines: dict[str, Callable[[float | None], str]] = {
        "estimate": number,
        "f_statistic": number,
        "p_value": _p_value,
        "robust_p_value": _p_value,
    }
    rows = [
        [f"{name}: {word}", *(show(model["tests"].get(name, {}).get(key)) for model in models)]
        for name in dict.fromkeys(name for model in models for name in model["tests"])
        for word, (key, show) in zip(("estimate", "F", "p", "robust p"), lines.items(), strict=True)
    ]
    return [row for row in rows if any(row[1:])]


def _p_value(value: float | None) -> str:
    return "" if value is None else "<0.001" if value < 0.001 else f"{value:.3f}"


def _lines(rows: list[Result]) -> Iterator[Row]:
    """Estimates, then errors, robust p-values and places in the placebo if there are any."""
    yield [_estimate(row) if row else "" for row in rows]
    if any(row.get("std_error") for row in rows):
        yield [_error(row) if row.get("std_error") else "" for row in rows]
    p_values = [_p_value(row.get("robust_p_value")) for row in rows]
    if any(p_values):
        yield [p and f"p {p}" for p in p_values]
    shares = [row.get("placebo_share_below") for row in rows]
    if any(share is not None for share in shares):
        yield ["" if share is None else f"[{share:.3f}]" for share in shares]


def _estimate(row: Result) -> str:
    return (
        "n.i."
        if row["estimate"] is None
        else number(row["estimate"]) + stars(row["robust_p_value"])
    )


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
        "Robust p by": each("robust_clusters"),
        "Robust clusters": each("first_robust_cluster_count", "second_robust_cluster_count"),
        "Years": each("first_year", "last_year", joint="-"),
        "Funds": each("fund_count", form=","),
        "Observations": each("observation_count", form=","),
        "R²": each("r_squared", form=".3f"),
        "Within R²": each("within_r_squared", form=".3f"),
    }
    return {label: cells for label, cells in facts.items() if any(cells)}
