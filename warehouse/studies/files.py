"""Read study files, and refuse a mistake with its file, its model and the nearest right name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

import polars as pl
import yaml
from pydantic import ValidationError

from pyengine.regression.checks import check_choices, check_model, check_printed, check_summary
from pyengine.regression.expressions import nearest
from pyengine.regression.study import Grid, Match, Model, Printed, Study, Summary
from warehouse.bundle import DBT_PROJECT
from warehouse.errors import InputError, PensionsError
from warehouse.home import Home
from warehouse.querying.text_table import text_table
from warehouse.studies.families import expand
from warehouse.toml_files import read_toml

BUILT_IN = Path(__file__).parent / "built_in"

_HEADINGS = ("title", "note", "paper", "exhibit", "dataset", "paper_years", "labels", "grid")
_KEYS = (*_HEADINGS, "define", "defaults", "model", "summary", "printed")
_HELP = "docs/studies.md describes studies, and marts.analysis_panel has their columns."


def load_studies(home: Home) -> list[Study]:
    """The built-in studies and those in the home's `studies/`, checked."""
    return [read_study(file) for file in study_files(home).values()]


def study_files(home: Home) -> dict[str, Path]:
    files = {file.stem: file for file in sorted(BUILT_IN.glob("*.toml"))}
    for file in sorted(home.studies.glob("[!.]*.[tT][oO][mM][lL]")):
        if file.stem in files:
            raise InputError(_shown(file), "another study has this name.", "Rename the file.")
        files[file.stem] = file
    return files


def find_study(name: str, home: Home) -> Study:
    """By name, or by the path of a file."""
    files = study_files(home)
    if name in files:
        return read_study(files[name])
    if name.lower().endswith(".toml") and Path(name).is_file():
        return read_study(Path(name))
    raise PensionsError(
        f'There is no study "{name}". {nearest(name, files)}\n`pensions study` lists them.'
    )


def listing(home: Home) -> str:
    """Each study's name and title. A broken file is shown as such, and hides no other."""
    rows = []
    for name, file in study_files(home).items():
        try:
            rows.append((name, " ".join(read_study(file).title.split())))
        except InputError as error:
            rows.append((name, f"cannot be read: {error.problem}"))
    return text_table(["study", "title"], rows)


def read_study(file: Path) -> Study:
    with _refusing(file):
        document = read_toml(file)
        _check_keys(document, _KEYS)
        if not document.get("model") and not document.get("summary"):
            raise ValueError("it has no [[model]] and no [[summary]].")
        _check_keys(_table(document, "defaults"), (*Model.model_fields, "each"))
        _check_keys(_table(document, "grid"), tuple(Grid.model_fields))
    models = _read_tables(file, document, "model", Model)
    summaries = _read_tables(file, document, "summary", Summary)
    printed = _read_tables(file, document, "printed", Printed)
    for model in models:
        with _refusing(file, f'model "{model.name}": '):
            check_model(model, _example_row())
    for summary in summaries:
        with _refusing(file, f'summary "{summary.name}": '):
            check_summary(summary, _example_row())
    for figure in printed:
        with _refusing(file, f'printed figure of "{figure.model}": '):
            check_printed(figure, {model.name: model for model in models})
    with _refusing(file):
        headings = {key: document[key] for key in _HEADINGS if key in document}
        study = Study(
            name=file.stem, models=models, summaries=summaries, printed=printed, **headings
        )
        _check_names(study)
        check_choices(study, _example_row())
    return study


def _read_tables(file: Path, document: dict[str, Any], key: str, kind: Any) -> tuple[Any, ...]:
    with _refusing(file):
        tables = document.get(key, [])
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            raise ValueError(f"write [[{key}]], with double brackets, above each one.")
        definitions = {name: str(text) for name, text in _table(document, "define").items()}
    defaults = _table(document, "defaults") if kind is Model else {}
    declared: list[tuple[int, Any]] = []
    for number, table in enumerate(tables, start=1):
        with _refusing(file, f'{key} "{table.get("name", number)}": '):
            _check_keys(table, (*kind.model_fields, "each"))
            _check_keys(_table(table, "match"), tuple(Match.model_fields))
            members = [kind(**member) for member in expand(defaults | table, definitions)]
        # An "each" of [defaults] repeats the whole run of models, as a paper repeats its columns.
        declared += [(0, member) for member in members] if "each" in table else enumerate(members)
    return tuple(member for _, member in sorted(declared, key=lambda entry: entry[0]))


def _table(parent: dict[str, Any], key: str) -> dict[str, Any]:
    if not isinstance(table := parent.get(key, {}), dict):
        raise ValueError(f'"{key}" must be a table of keys and values.')
    return table


def _check_keys(table: dict[str, Any], keys: tuple[str, ...]) -> None:
    for key in table:
        if key not in keys:
            raise ValueError(f'there is no key "{key}". {nearest(key, keys)}')


def _check_names(study: Study) -> None:
    """Results are stored by name, and a fit on chosen years adds those years to its name."""
    for declared in (study.models, study.summaries):
        names = [table.name for table in declared]
        for table in declared:
            if names.count(table.name) > 1:
                raise ValueError(f'the name "{table.name}" is used twice.')
            dated = re.compile(rf"{re.escape(table.name)}(_\d{{4}}){{1,2}}")
            if (table.by_year or study.paper_years) and any(map(dated.fullmatch, names)):
                raise ValueError(f'"{table.name}" and a year name its own results. Rename one.')
    figures = [(figure.model, figure.term, figure.year) for figure in study.printed]
    if len(set(figures)) < len(figures):
        raise ValueError("a printed figure is given twice.")


@contextmanager
def _refusing(file: Path, place: str = "") -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        raise InputError(_shown(file), place + _explain(error), _HELP) from None
    except UnicodeDecodeError:
        raise InputError(_shown(file), "it is not UTF-8 text.", "Save it as UTF-8.") from None
    except (ValueError, OSError) as error:
        raise InputError(_shown(file), f"{place}{error}", _HELP) from None


def _explain(error: ValidationError) -> str:
    first = error.errors()[0]
    key = ".".join(part for part in first["loc"] if isinstance(part, str))
    if first["type"] == "missing":
        return f'"{key}" is missing or incomplete.'
    problem = first["msg"].removeprefix("Value error, ")
    problem = re.sub("(a valid )?[Tt]uple", "a [list]", problem)
    return f"{key}: {problem}." if key else f"{problem}."


def _shown(file: Path) -> str:
    return f"{file.parent.name}/{file.name}".lstrip("/")


@cache
def _example_row() -> pl.DataFrame:
    """A row with the columns and types that dbt gives the analysis panel."""
    described = DBT_PROJECT / "models" / "marts" / "regression" / "analysis_panel.yml"
    (panel,) = yaml.safe_load(described.read_text(encoding="utf-8"))["models"]
    examples = {"varchar": "text", "boolean": True, "date": date.min, "double": 1.0}
    return pl.DataFrame(
        {column["name"]: [examples.get(column["data_type"], 1)] for column in panel["columns"]}
    )
