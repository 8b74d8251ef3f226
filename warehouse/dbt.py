"""Running the dbt project in this process, with its chatter sent to the log."""

import os
import shutil
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import polars as pl

from warehouse.build_database import connect
from warehouse.bundle import DBT_PROJECT
from warehouse.data_tests import explain_failure
from warehouse.errors import PensionsError
from warehouse.graph import find_analyses, lineage
from warehouse.home import Home
from warehouse.querying.connection import literal, open_published
from warehouse.runs import log

PUBLISHED_SCHEMAS = ("marts", "audit")
HOST = ":memory:dbt"  # as profiles.yml names it


class Dbt:
    """The project, parsed once for all of a refresh's builds."""

    def __init__(self, folder: Path, *, target: Path) -> None:
        self.folder, self.target = folder.resolve(), target.resolve()
        self.database, self.project = self.folder / "warehouse.duckdb", self.folder / "project"
        _assemble(self.project)
        self.built: set[str] = set()
        self.manifest: Any = None
        self.manifest = self.invoke("parse")

    def parents(self) -> dict[str, set[str]]:
        """Each model and seed, with those that it refers to."""
        nodes = self.manifest.nodes
        return {
            node.name: {nodes[key].name for key in node.depends_on_nodes if key in nodes}
            for node in nodes.values()
            if node.resource_type in ("model", "seed")
        }

    def build(self, models: Collection[str]) -> None:
        """Build these models and seeds, and run each test that then has all its tables."""
        nodes = self.manifest.nodes
        chosen = {key for key, node in nodes.items() if node.name in models}
        self.built |= chosen
        chosen |= {
            key
            for key, node in nodes.items()
            if node.resource_type == "test"
            and key not in self.built
            and self.built.issuperset(nodes.keys() & node.depends_on_nodes)
        }
        self.built |= chosen
        selection = sorted("fqn:" + ".".join(nodes[key].fqn) for key in chosen)
        self.invoke("build", "--select", *selection, "--indirect-selection", "empty")

    def invoke(self, *arguments: str, write_json: bool = False) -> Any:
        options = [
            *("--project-dir", str(self.project), "--profiles-dir", str(self.project)),
            *("--profile", "pension_warehouse", "--target", "build"),
            *("--target-path", str(self.target), "--log-path", str(self.target)),
            *("--log-level", "none", "--log-level-file", "none"),
            "--write-json" if write_json else "--no-write-json",
        ]
        # An open connection spares dbt from reopening the file for each model.
        with _own_environment(self.database), connect(HOST) as host:
            from dbt.cli.main import dbtRunner

            host.execute(f"set temp_directory = {literal(str(self.folder / 'spill'))}")
            runner = dbtRunner(self.manifest, callbacks=[_log_event])
            outcome = runner.invoke([*arguments, *options])
        # dbt catches Ctrl-C too, and its clean-up may fail in turn.
        error: BaseException | None = outcome.exception
        while isinstance(error, Exception):
            error = error.__context__
        if error:
            raise error
        if not outcome.success:
            raise PensionsError(_explain(outcome, self.database))
        return outcome.result

    def dictionary(self) -> pl.DataFrame:
        """The rows of `audit.data_dictionary`, from the YAML of the published models."""
        nodes = self.manifest.nodes.values()
        keys = {
            node.attached_node: node.test_metadata.kwargs["key"]
            for node in nodes
            if node.resource_type == "test" and node.test_metadata.name == "grain"
        }
        rows = pl.DataFrame(
            {
                "table_schema": node.schema,
                "table_name": node.name,
                "table_description": node.description,
                "position": position,
                "column_name": column.name,
                "data_type": column.data_type,
                "description": column.description,
                "is_key": column.name in keys[node.unique_id],
            }
            for node in nodes
            if node.resource_type == "model" and node.schema in PUBLISHED_SCHEMAS
            for position, column in enumerate(node.columns.values(), 1)
        )
        return rows.cast({"position": pl.Int32})


def write_docs(home: Home) -> Path:
    """Write dbt's catalogue and lineage of the published warehouse, as one page."""
    open_published(home.warehouse).close()
    page = home.state / "catalogue.html"
    page.parent.mkdir(exist_ok=True)
    # dbt opens its database for writing, so it gets a copy.
    with tempfile.TemporaryDirectory() as folder:
        dbt = Dbt(Path(folder), target=Path(folder, "target"))
        shutil.copyfile(home.warehouse, dbt.database)
        dbt.manifest.write(str(dbt.target / "manifest.json"))
        dbt.invoke("docs", "generate", "--static", "--no-compile", write_json=True)
        shutil.copyfile(dbt.target / "static_index.html", page)
    return page


@contextmanager
def _own_environment(database: Path) -> Iterator[None]:
    """Hide the variables, and the .env file, that the user keeps for other dbt projects."""
    ours = {
        "DO_NOT_TRACK": "1",
        "PYTHON_DOTENV_DISABLED": "1",
        "PENSIONS_BUILD_DATABASE": str(database),
    }
    hidden = {name: value for name, value in os.environ.items() if name.startswith("DBT_")}
    for name in hidden:
        del os.environ[name]
    os.environ.update(ours)
    try:
        yield
    finally:
        os.environ.update(hidden)


def _assemble(project: Path) -> None:
    """Copy the project, and give each table that an analysis writes a model beside its YAML."""
    shutil.rmtree(project, ignore_errors=True)
    for file in DBT_PROJECT.rglob("*.*"):  # contents only: an installed package may be read-only
        copy = project / file.relative_to(DBT_PROJECT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    described = {file.stem: file for file in (project / "models").rglob("*.yml")}
    models = {file.stem for file in (project / "models").rglob("*.*")}
    for name, parents in lineage(find_analyses(), models).items():
        references = [
            f"source('raw', '{parent[4:]}')" if parent.startswith("raw.") else f"ref('{parent}')"
            for parent in sorted(parents)
        ]
        model = f"{{{{ result(made_from=[{', '.join(references)}]) }}}}\n"
        described[name].with_suffix(".sql").write_text(model, encoding="utf-8")


def _log_event(event: Any) -> None:
    if event.info.level != "debug" and event.info.msg:
        log.info("dbt: %s", event.info.msg)


def _explain(outcome: Any, database: Path) -> str:
    if outcome.exception:
        return f"dbt could not run: {outcome.exception}"
    return "\n".join(
        explain_failure(result.node, result.failures, database)
        if result.status == "fail"
        else f"The dbt {result.node.resource_type} {result.node.name} failed: "
        + str(result.message).strip()
        for result in outcome.result.results
        if result.status in ("error", "fail")
    )
