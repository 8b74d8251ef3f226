"""Running a graph of steps: each starts once the tables that it reads are written."""

import os
import time
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextvars import copy_context
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import Any

import polars as pl

from flows.orchestration import run_task
from flows.progress import report_progress
from pyengine.analysis import Tables
from warehouse.errors import PensionsError
from warehouse.runs import log

MAX_WORKERS = 4  # each holds its own working tables, so this also bounds memory


@dataclass
class Step:
    name: str
    work: Callable[[Tables], Tables]
    reads: Collection[str] = ()
    writes: Collection[str] = ()
    after: Collection[str] = ()  # steps that it must follow, though it reads nothing of theirs
    title: str = ""  # steps with one title share a line of progress


@dataclass
class _Outcome:
    tables: Tables = field(default_factory=dict)
    state: Any = None
    seconds: float = 0


def edges(steps: Sequence[Step]) -> dict[str, list[str]]:
    """For each step, those that must end before it starts."""
    written = {table for step in steps for table in step.writes}
    for step in steps:
        if unknown := set(step.reads) - written:
            raise PensionsError(f"{step.name} reads {min(unknown)}, which no step writes.")
    return {
        step.name: [
            other.name
            for other in steps
            if other.name in step.after or set(other.writes).intersection(step.reads)
        ]
        for step in steps
    }


def run_steps(steps: Sequence[Step], *, workers: int | None = None) -> Any:
    """Gives Prefect's state of the last step. After a failure, only those under way finish."""
    upstream, waiting = edges(steps), {step.name: step for step in steps}
    order = TopologicalSorter(upstream)
    order.prepare()
    done: dict[str, _Outcome] = {}
    running: dict[Future[_Outcome], Step] = {}
    ready: list[str] = []
    workers = workers or min(os.cpu_count() or 1, MAX_WORKERS)
    with ThreadPoolExecutor(workers) as pool:
        while order.is_active():
            ready += order.get_ready()
            while ready and len(running) < workers:
                step = waiting.pop(ready.pop(0))
                earlier = [done[name] for name in upstream[step.name]]
                tables = {name: _stacked(name, earlier) for name in step.reads}
                states = [outcome.state for outcome in earlier]
                running[pool.submit(copy_context().run, _run, step, tables, states)] = step
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                step = running.pop(future)
                done[step.name] = future.result()
                order.done(step.name)
                title = step.title or step.name
                peers = [other.name for other in steps if (other.title or other.name) == title]
                if all(name in done for name in peers):
                    report_progress(title, sum(done[name].seconds for name in peers))
            _forget_unwanted(done.values(), waiting.values())
    return done[step.name].state


def _run(step: Step, tables: Tables, states: list[Any]) -> _Outcome:
    log.info(step.name)
    outcome, started = _Outcome(), time.perf_counter()
    outcome.state = run_task(
        step.name, lambda: outcome.tables.update(step.work(tables)), after=states
    )
    outcome.seconds = time.perf_counter() - started
    return outcome


def _stacked(name: str, outcomes: list[_Outcome]) -> pl.DataFrame:
    """In the order of the steps, whichever ended first. No two steps share a frame."""
    parts = [outcome.tables[name].clone() for outcome in outcomes if name in outcome.tables]
    return pl.concat(parts, how="diagonal_relaxed")


def _forget_unwanted(outcomes: Collection[_Outcome], waiting: Collection[Step]) -> None:
    wanted = {table for step in waiting for table in step.reads}
    for outcome in outcomes:
        outcome.tables = {name: table for name, table in outcome.tables.items() if name in wanted}
