"""The order of a night, derived from what the analyses declare and dbt's models refer to."""

import pkgutil
from collections.abc import Collection, Mapping
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module

import pyengine
from pyengine.analysis import Analysis

Parents = Mapping[str, Collection[str]]


@cache
def find_analyses() -> tuple[Analysis, ...]:
    """Every function of pyengine that is declared with `@writes`."""
    modules = pkgutil.walk_packages(pyengine.__path__, "pyengine.")
    found = {
        value.analysis.name: value.analysis
        for module in modules
        for value in vars(import_module(module.name)).values()
        if isinstance(getattr(value, "analysis", None), Analysis)
    }
    return tuple(found[name] for name in sorted(found))


def lineage(analyses: Collection[Analysis], models: Collection[str]) -> dict[str, set[str]]:
    """For each of dbt's `models` that analyses write, the models and raw tables that they read.

    A table that is never published is represented by the analysis's other results.
    """

    def writers(table: str) -> list[Analysis]:
        return [analysis for analysis in analyses if table in analysis.writes]

    def parents(analysis: Analysis) -> set[str]:
        found = set()
        for table in analysis.reads.values():
            if table in models or table.startswith("raw."):
                found.add(table)
                continue
            for writer in writers(table):
                own = {name for name in writer.writes if writers(name) == [writer]}
                found |= own.intersection(models) or parents(writer)
        return found

    return {model: set().union(*map(parents, writers(model))) for model in models if writers(model)}


def dbt_passes(parents: Parents, analyses: Collection[Analysis]) -> list[set[str]]:
    """The models of each run of dbt. A run is slow to start, so there are as few as can be.

    Each but the last builds only what analyses are waiting for.
    """
    written = {table for analysis in analyses for table in analysis.writes}
    wanted = {table for analysis in analyses for table in analysis.reads.values()}
    ancestors: dict[str, set[str]] = {}
    wave: dict[str, int] = {}  # how many runs of dbt must come before a model's own
    for model in TopologicalSorter(parents).static_order():
        ancestors[model] = {model}.union(*(ancestors[parent] for parent in parents[model]))
        wave[model] = max(
            (wave[p] + (model in written and p not in written) for p in parents[model]), default=0
        )
    wanted = wanted.intersection(parents) - written
    passes: list[set[str]] = []
    for number in sorted({wave[model] for model in wanted}):
        needed = set().union(*(ancestors[model] for model in wanted if wave[model] == number))
        passes.append(needed.difference(*passes))
    return [*passes, set(parents).difference(*passes)]
