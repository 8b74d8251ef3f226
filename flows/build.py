"""From an inputs folder to a tested database: read, clean, analyse, and build the marts."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from flows.dataset_panels import build_dataset_panels
from flows.emptied_tables import emptying_settings
from flows.parallel import parallel_map
from flows.steps import Step, run_steps
from pyengine.analysis import Analysis, Tables
from warehouse.build_database import read_mart, write_tables
from warehouse.dataset_panels import store_panels
from warehouse.dbt import Dbt
from warehouse.errors import PensionsError
from warehouse.graph import dbt_passes, find_analyses
from warehouse.home import SYNTHETIC_MARKER, Home
from warehouse.readers import read_inputs
from warehouse.readers.source import warnings_in
from warehouse.required_inputs import require_sources
from warehouse.settings import Settings
from warehouse.studies import load_studies

MOST_WARNINGS = 10


class Build:
    def __init__(
        self,
        home: Home,
        inputs: Path,
        settings: Settings,
        warn: Callable[[str], None] = lambda warning: None,
    ) -> None:
        self.inputs, self.settings, self.warn = inputs, settings, warn
        # An analysis may ask for these by name, as it asks for a table.
        self.given: dict[str, Any] = {
            "settings": settings,
            "studies": load_studies(home),
            "dataset_panels": {},
            "parallel_map": parallel_map(settings),
        }
        self.dbt = Dbt(home.build, target=home.state / "dbt")
        self.database = self.dbt.database

    def run(self) -> Any:
        """Gives Prefect's state of the last step."""
        state = run_steps(list(self.steps()))
        write_tables(self.database, "audit", {"data_dictionary": self.dbt.dictionary()})
        store_panels(self.database, self.given["dataset_panels"])
        return state

    def steps(self) -> Iterator[Step]:
        """Only the reading and dbt open the database, and they follow one another."""
        analyses = find_analyses()
        written = {table for analysis in analyses for table in analysis.writes}
        wanted = {table for analysis in analyses for table in analysis.reads.values()} - written
        raw = {table for table in wanted if table.startswith("raw.")}
        last = Step("Reading the inputs", self._read, writes=raw)
        yield last
        for analysis in analyses:
            yield Step(
                analysis.name,
                partial(self._analyse, analysis),
                reads=set(analysis.reads.values()).difference(self.given),
                writes=analysis.writes,
                title=f"Analysing: {analysis.area}",
            )
        passes = dbt_passes(self.dbt.parents(), analyses)
        for models in passes:
            marts = models & wanted
            name = "Building " + ", ".join(sorted(marts)) if marts else "Building and testing marts"
            last = Step(
                "Cleaning and joining" if models is passes[0] else name,
                partial(self._build_models, models, marts),
                reads=models & written,
                writes=marts,
                after=[last.name],
            )
            yield last

    def read(self) -> Tables:
        return read_inputs(self.inputs)

    def _read(self, _: Tables) -> Tables:
        raw = self.read()
        warnings = warnings_in(raw["reader_issues"])
        for warning in warnings[:MOST_WARNINGS]:
            self.warn(warning)
        if more := len(warnings[MOST_WARNINGS:]):
            self.warn(f"`pensions check` lists {more:,} more about the inputs.")
        require_sources(raw, self.inputs)
        self.given["dataset_panels"] = dict(build_dataset_panels(self, raw))
        self.load(raw)
        return {f"raw.{name}": table for name, table in raw.items()}

    def load(self, raw: Tables, *, studied_dataset: str | None = None) -> None:
        datasets, names = self.settings.datasets, pl.List(pl.String)
        assumptions = pl.DataFrame([self.settings.allocation.model_dump()]).with_columns(
            is_synthetic=(self.inputs / SYNTHETIC_MARKER).exists(),
            precedence=pl.Series([list(datasets.precedence)], dtype=names),
            studied=pl.Series([list(datasets.studied)], dtype=names),
            studied_dataset=pl.lit(studied_dataset, pl.String),
        )
        write_tables(self.database, "raw", raw | {"assumptions": assumptions})

    def _analyse(self, analysis: Analysis, tables: Tables) -> Tables:
        def make(settings: Settings) -> Tables:
            return call_analysis(analysis, self.given | {"settings": settings}, tables)

        made = make(self.settings)
        for warning in emptying_settings(analysis, made, self.settings, make):
            self.warn(warning)
        return made

    def _build_models(self, models: set[str], marts: set[str], results: Tables) -> Tables:
        write_tables(self.database, "results", results)
        self.dbt.build(models)
        return {name: read_mart(self.database, name) for name in marts}


def call_analysis(analysis: Analysis, given: dict[str, Any], tables: Tables) -> Tables:
    """Call an analysis with what its arguments name."""
    found = given | tables
    try:
        made = analysis.function(**{name: found[table] for name, table in analysis.reads.items()})
        if set(made) != set(analysis.writes):
            raise ValueError(f"it declares {sorted(analysis.writes)}, but gave {sorted(made)}.")
    except PensionsError:
        raise
    except Exception as error:
        # A plain ValueError is how an analysis speaks to the user.
        kind = "" if type(error) is ValueError else f"{type(error).__name__}: "
        raise PensionsError(f"The analysis {analysis.name} failed: {kind}{error}") from error
    return made
