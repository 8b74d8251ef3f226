"""Running the dbt project in this process, with its chatter sent to the log."""

import os
import shutil
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any

import polars as pl

from warehouse.build_database import connect
from warehouse.bundle import DBT_PROJECT
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.querying.connection import open_published
from warehouse.runs import log

PUBLISHED_SCHEMAS = ("marts", "audit")
# dbt runs three times, with analyses in between. These select each pass's models.
PASSES = BASE, PANEL, REST = "tag:base", "+analysis_panel", "fqn:*"


class Dbt:
    """The project, parsed once for all of a refresh's builds."""

    def __init__(self, folder: Path, *, target: Path) -> None:
        self.folder, self.target = folder.resolve(), target.resolve()
        self.database = self.folder / "warehouse.duckdb"  # as profiles.yml names it
        self.manifest: Any = None
        self.manifest = self.invoke("parse")

    def build_pass(self, selection: str) -> None:
        """Build and test the models that this pass selects, and no earlier one did."""
        earlier = PASSES[: PASSES.index(selection)]
        excluded = ("--exclude", *earlier) if earlier else ()
        self.invoke("build", "--select", selection, *excluded, "--indirect-selection", "cautious")

    def invoke(self, *arguments: str, write_json: bool = False) -> Any:
        os.environ["DO_NOT_TRACK"] = "1"
        from dbt.cli.main import dbtRunner

        options = [
            *("--project-dir", str(DBT_PROJECT), "--profiles-dir", str(DBT_PROJECT)),
            *("--profile", "pension_warehouse", "--target", "build"),
            *("--target-path", str(self.target), "--log-path", str(self.target)),
            *("--log-level", "none", "--log-level-file", "none"),
            "--write-json" if write_json else "--no-write-json",
        ]
        # An open connection spares dbt from reopening the file for each model.
        with chdir(self.folder), connect(self.database):
            runner = dbtRunner(self.manifest, callbacks=[_log_event])
            outcome = runner.invoke([*arguments, *options])
        # dbt catches Ctrl-C too, and its clean-up may fail in turn.
        error: BaseException | None = outcome.exception
        while isinstance(error, Exception):
            error = error.__context__
        if error:
            raise error
        if not outcome.success:
            raise PensionsError(_explain(outcome))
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


def _log_event(event: Any) -> None:
    if event.info.level != "debug" and event.info.msg:
        log.info("dbt: %s", event.info.msg)


def _explain(outcome: Any) -> str:
    if outcome.exception:
        return f"dbt could not run: {outcome.exception}"
    return "\n".join(
        f"The dbt {result.node.resource_type} {result.node.name} failed: "
        + (
            f"{result.failures} rows break it."
            if result.status == "fail"
            else str(result.message).strip()
        )
        for result in outcome.result.results
        if result.status in ("error", "fail")
    )
