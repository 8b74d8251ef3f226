"""An analysis panel for each dataset that is studied by itself.

Each is the night's own steps again, as far as the panel, with that dataset first and only its
fund-years kept. So every measure follows the dataset's values.
"""

from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from typing import TYPE_CHECKING

import polars as pl

from flows.progress import progress
from flows.steps import Step, edges
from pyengine.analysis import Tables
from warehouse.dataset_panels import FUND_KINDS

if TYPE_CHECKING:
    from flows.build import Build

PANEL = "analysis_panel"


def build_dataset_panels(build: "Build", raw: Tables) -> Iterator[tuple[str, pl.DataFrame]]:
    """Works in the build's database, and leaves none."""
    asked = {study.dataset for study in build.given["studies"]}
    asked.update(build.settings.datasets.studied)
    files = raw["source_files"].filter(pl.col("kind").is_in(FUND_KINDS), pl.col("row_count") > 0)
    for dataset in sorted(asked.intersection(files["dataset"])):
        with progress(f"Studying {dataset} by itself"):
            build.load(raw, studied_dataset=dataset)
            tables = {f"raw.{name}": table for name, table in raw.items()}
            for step in _steps_to_panel(list(build.steps())):
                tables |= step.work({name: tables[name].clone() for name in step.reads})
            build.database.unlink()
            build.dbt.built.clear()
        yield dataset, tables[PANEL]


def _steps_to_panel(steps: Sequence[Step]) -> list[Step]:
    """In order, without the first, which reads the inputs."""
    upstream, by_name = edges(steps), {step.name: step for step in steps}
    order = list(TopologicalSorter(upstream).static_order())
    needed = {step.name for step in steps if PANEL in step.writes}
    for name in reversed(order):
        if name in needed:
            needed.update(upstream[name])
    return [by_name[name] for name in order if name in needed - {steps[0].name}]
