"""docs/tables.md, from the dbt YAML. In a checkout, `python -m warehouse.dictionary` writes it."""

from pathlib import Path
from typing import Any

import yaml

from warehouse.bundle import DBT_PROJECT
from warehouse.seeds import RANGES

PAGE = DBT_PROJECT.parent / "docs" / "tables.md"

_INTRODUCTION = """\
# Tables

<!-- Written by `python -m warehouse.dictionary` from the YAML in dbt_project/models. -->

Start with `marts.funds` and `marts.fund_years`, or with `marts.analysis_panel`, which has most
measures side by side. Rates, weights, returns and risks are fractions, and `_usd` columns are in
dollars. A table's key is in **bold**. The same descriptions are in `audit.data_dictionary`, in the
database's comments, and in `pensions docs`, which also draws the lineage.

A column's range says what is possible, not what is usual. A refresh that computes a value outside
it names the row and publishes nothing. Ratios have wide ranges, since a plan may have almost no
liability, assets or payroll. Where a measure has no bounds, such as a coefficient, it is held to
the row's other columns if any bear on it."""

_RELATIONS = {"at_least": "at least", "at_most": "at most", "equals": "equal to"}

_TITLES = {
    "base": "Funds and inputs",
    "markets": "Markets and tracking error",
    "risk": "Risk",
    "hedging": "Hedging",
    "outlook": "Outlook",
    "regression": "Studies",
    "audit": "Audit",
}


def render(models: Path = DBT_PROJECT / "models") -> str:
    """An index, then a section for each folder of published models."""
    order = {name: position for position, name in enumerate(_TITLES)}
    folders = [*(path for path in (models / "marts").iterdir() if path.is_dir()), models / "audit"]
    index, sections = ["| Area | Tables |", "| --- | --- |"], []
    for folder in sorted(folders, key=lambda path: (order.get(path.name, len(order)), path.name)):
        title = _TITLES.get(folder.name, folder.name.capitalize())
        schema, tables = folder.relative_to(models).parts[0], _read_models(folder)
        links = ", ".join(f"[{table['name']}](#{schema}{table['name']})" for table in tables)
        index.append(f"| {title} | {links} |")
        sections += [f"## {title}", *(_describe(schema, table) for table in tables)]
    return "\n\n".join([_INTRODUCTION, "\n".join(index), *sections]) + "\n"


def _read_models(folder: Path) -> list[dict[str, Any]]:
    files = (yaml.safe_load(path.read_text(encoding="utf-8")) for path in folder.rglob("*.yml"))
    models = [model for file in files for model in file.get("models", [])]
    return sorted(models, key=lambda model: model["name"])


def _describe(schema: str, model: dict[str, Any]) -> str:
    (key,) = (test["grain"]["arguments"]["key"] for test in model["data_tests"] if "grain" in test)
    lines = [f"### {schema}.{model['name']}", "", _plain(model["description"]), ""]
    lines += ["| Column | Type | Meaning | Range |", "| --- | --- | --- | --- |"]
    for column in model["columns"]:
        name = f"**`{column['name']}`**" if column["name"] in key else f"`{column['name']}`"
        meaning, possible = _plain(column["description"]), _range(column.get("meta", {}))
        lines.append(f"| {name} | {column['data_type']} | {meaning} | {possible} |")
    return "\n".join(lines)


def _range(meta: dict[str, Any]) -> str:
    parts = [_bounds(meta["range"])] if "range" in meta else []
    parts += [
        f"{_bounds(name)} where `{rows}`" for name, rows in meta.get("range_where", {}).items()
    ]
    parts += [f"{words} `{meta[name]}`" for name, words in _RELATIONS.items() if name in meta]
    return "; ".join(parts)


def _bounds(quantity: str) -> str:
    lowest, highest = RANGES[quantity]["lowest"], RANGES[quantity]["highest"]
    if lowest and highest:
        return f"{lowest} to {highest}"
    return f"{lowest} or more" if lowest else f"{highest} or less" if highest else "no bounds"


def _plain(text: str) -> str:
    """One line that Markdown takes for neither a cell's end nor a tag."""
    return " ".join(text.split()).replace("|", r"\|").replace("<", r"\<")


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8", newline="\n")
