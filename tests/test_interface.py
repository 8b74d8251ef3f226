"""What a program could rely on in a release is still there."""

import inspect
import json
import pkgutil
import re

import click
import pytest

from flows.cli import cli
from tests.release import python_in, source_of
from tests.support import shared
from warehouse.home import Home
from warehouse.querying.queries import ready_queries
from warehouse.readers.templates import write_templates
from warehouse.settings import Settings, sections_in
from warehouse.studies.files import study_files

PACKAGES = "pyengine|warehouse|flows|benchmarks|fuzz|scripts|tests"
NOT_PYTHON = {"warehouse.duckdb", "warehouse.marts"}  # a file and a schema
PRINT_PARAMETERS = """
import inspect, json, pkgutil, sys
def parameters(name):
    found = inspect.signature(pkgutil.resolve_name(name)).parameters.values()
    return [(p.name, p.kind, p.default is not p.empty) for p in found]
print(json.dumps({name: parameters(name) for name in sys.argv[1:]}))
"""


@pytest.fixture(scope="module")
def releases():
    """A file for each release, named for its commit, with one item of its interface on a line."""
    listings = sorted(shared("releases").glob("*.txt"))
    assert listings
    return listings


def commands():
    for name, command in cli.commands.items():
        yield f"command {name}"
        for option in command.get_params(click.Context(command)):
            yield from (f"flag {name} {flag}" for flag in option.opts + option.secondary_opts)


def queries():
    for name, query in ready_queries().items():
        yield f"query {name}"
        yield from (f"parameter {name} {parameter}" for parameter in query.meanings)


def settings(section=Settings, prefix=""):
    for name, field in section.model_fields.items():
        yield f"setting {prefix}{name}"
        for inner in sections_in(field.annotation):
            yield from settings(inner, f"{prefix}{name}.")


def templates(home):
    write_templates(home.inputs)
    for file in home.inputs.rglob("*.csv"):
        place = file.relative_to(home.root).as_posix()
        header = file.read_text(encoding="utf-8-sig").splitlines()[0]
        yield from (f"template {place} {column}" for column in header.split(","))


def columns(connection):
    rows = connection.sql(
        "select schema_name, table_name, column_name, data_type from duckdb_columns()"
    )
    return ("column {}.{}.{} {}".format(*row) for row in rows.fetchall())


def test_everything_that_a_release_lists_is_still_there(releases, demo, tmp_path):
    home = Home(tmp_path)
    today = {*commands(), *queries(), *settings(), *templates(home), *columns(demo)}
    today |= {f"study {name}" for name in study_files(home)}
    for listing in releases:
        promised = set(listing.read_text(encoding="utf-8").splitlines())
        assert promised
        assert sorted(promised - today) == [], f"Gone since release {listing.stem}"


def documented_names(source):
    pages = [source / "README.md", *source.glob("docs/**/*.md")]
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    names = set(re.findall(rf"(?<![\w./-])(?:{PACKAGES})(?:\.\w+)+", text))
    for module, imported in re.findall(rf"^from ((?:{PACKAGES})\S*) import (.+)", text, re.M):
        names |= {f"{module}.{name.strip()}" for name in imported.split(",")}
    names |= {"pyengine.analysis.Section"}  # the docs name it without its module
    return {name for name in names if ".".join(name.split(".")[:2]) not in NOT_PYTHON}


def assert_takes_the_same_calls(function, released_parameters):
    signature, kinds = inspect.signature(function), inspect.Parameter
    by_position = [name for name, kind, _ in released_parameters if kind < kinds.VAR_POSITIONAL]
    assert list(signature.bind_partial(*by_position).arguments) == by_position
    signature.bind(**{name: None for name, _, _ in released_parameters})
    signature.bind(
        **{name: None for name, _, is_optional in released_parameters if not is_optional}
    )


def test_every_python_name_in_a_releases_docs_is_still_there_with_its_arguments(releases):
    for listing in releases:
        with source_of(listing.stem) as source:
            found = {name: pkgutil.resolve_name(name) for name in documented_names(source)}
            functions = [name for name in found if inspect.isfunction(found[name])]
            released = python_in(source, "-c", PRINT_PARAMETERS, *functions)
        assert released.returncode == 0, released.stderr
        assert {"warehouse.connect", "warehouse.demo.write_demo_inputs"} <= set(functions)
        for name, parameters in json.loads(released.stdout).items():
            assert_takes_the_same_calls(found[name], parameters)
