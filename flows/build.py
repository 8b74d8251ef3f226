"""From an inputs folder to a tested database: read, clean, analyse, and build the marts."""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from flows.analyses import hedging, markets, outlook, regression, risk
from flows.parallel import parallel_map
from flows.steps import progress, run_task
from pyengine.analysis import Tables
from pyengine.linking import link_funds
from warehouse.build_database import read_mart, write_tables
from warehouse.dbt import BASE, PANEL, REST, Dbt
from warehouse.errors import PensionsError
from warehouse.home import SYNTHETIC_MARKER, Home
from warehouse.readers import read_inputs
from warehouse.required_inputs import require_sources
from warehouse.settings import Settings
from warehouse.studies import load_studies

STACKED = ("omissions", "replication_checks")  # many analyses add rows to these


class Build:
    def __init__(self, home: Home, inputs: Path, settings: Settings) -> None:
        self.inputs, self.settings = inputs, settings
        # An analysis may ask for these by name, as it asks for a table.
        self.arguments: dict[str, Any] = {
            "settings": settings,
            "studies": load_studies(home),
            "parallel_map": parallel_map(settings),
        }
        self.results: Tables = {}
        self.unwritten: set[str] = set()
        self.dbt = Dbt(home.build, target=home.state / "dbt")
        self.database = self.dbt.database

    def run(self) -> None:
        self._step("Reading the inputs", self._read)
        self._step("Cleaning and joining", partial(self._build_models, BASE))
        self._analyses("Market returns and tracking error", markets.ANALYSES)
        self._analyses("Value at risk and market liabilities", risk.ANALYSES)
        self._analyses("Hedging and funding models", hedging.ANALYSES)
        self._analyses("Nowcast, stress tests and simulation", outlook.ANALYSES)
        self._step("Building the analysis panel", partial(self._build_models, PANEL))
        self._analyses("Regressions", regression.ANALYSES)
        self._step("Building and testing the marts", self._finish)

    def _step(self, title: str, work: Callable[[], None]) -> None:
        with progress(title):
            run_task(title, work)

    def _analyses(self, title: str, analyses: Sequence[Any]) -> None:
        with progress(title):
            for analysis in analyses:
                run_task(analysis.__name__, partial(self._analyse, analysis))

    def _read(self) -> None:
        raw = read_inputs(self.inputs)
        require_sources(raw, self.inputs)
        self.load(raw)

    def load(self, raw: Tables) -> None:
        is_synthetic = (self.inputs / SYNTHETIC_MARKER).exists()
        assumptions = self.settings.allocation.model_dump() | {"is_synthetic": is_synthetic}
        write_tables(self.database, "raw", raw | {"assumptions": pl.DataFrame([assumptions])})
        write_tables(self.database, "results", call_analysis(link_funds, raw.__getitem__))

    def _analyse(self, analysis: Any) -> None:
        for name, table in call_analysis(analysis, self._argument).items():
            earlier = [self.results[name]] if name in STACKED and name in self.results else []
            self.results[name] = pl.concat([*earlier, table], how="diagonal_relaxed")
            self.unwritten.add(name)

    def _argument(self, name: str) -> Any:
        if name in self.results:
            return self.results[name]
        if name not in self.arguments:
            self.arguments[name] = read_mart(self.database, name)
        return self.arguments[name]

    def _build_models(self, selection: str) -> None:
        write_tables(
            self.database, "results", {name: self.results[name] for name in self.unwritten}
        )
        self.unwritten.clear()
        self.dbt.build_pass(selection)

    def _finish(self) -> None:
        self._build_models(REST)
        write_tables(self.database, "audit", {"data_dictionary": self.dbt.dictionary()})


def call_analysis(analysis: Any, find: Callable[[str], Any]) -> Tables:
    """Call an analysis with the tables that its arguments name."""
    arguments = {name: find(name) for name in inspect.signature(analysis).parameters}
    try:
        return analysis(**arguments)
    except PensionsError:
        raise
    except Exception as error:
        # A plain ValueError is how an analysis speaks to the user.
        kind = "" if type(error) is ValueError else f"{type(error).__name__}: "
        raise PensionsError(f"The analysis {analysis.__name__} failed: {kind}{error}") from error
