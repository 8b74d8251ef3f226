"""The refresh against its floor, on a quiet night, and with more funds."""

import re
from collections.abc import Iterator
from pathlib import Path

from benchmarks.processes import best_seconds, pensions, python
from warehouse.demo import write_demo_inputs
from warehouse.home import Home

Row = tuple[str, float, float | None]  # a figure, its value, and the most that it may be

_EMPTY_FLOW = """
import os, sys
from pathlib import Path
from flows.prefect_environment import configure
from warehouse.home import Home
configure(Home(Path(sys.argv[1])))
os.environ["PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS"] = "300"
from prefect import flow
flow(lambda: None, name="empty")()
"""
_FILL_BUILD = """
import sys
from pathlib import Path
from flows.build import Build
from warehouse.home import Home
from warehouse.settings import Settings
home = Home(Path(sys.argv[1]))
home.build.mkdir(parents=True)
Build(home, Path(sys.argv[2]), Settings()).run()
"""
_DBT_BUILDS = """
import sys
from pathlib import Path
from warehouse.dbt import Dbt
from warehouse.graph import dbt_passes, find_analyses
from warehouse.home import Home
home = Home(Path(sys.argv[1]))
dbt = Dbt(home.build, target=home.state / "dbt")
for models in dbt_passes(dbt.parents(), find_analyses()):
    dbt.build(models)
"""


def on_real_inputs(home: Home, inputs: Path) -> Iterator[Row]:
    """The floor and the full refresh are both second runs, as every night but the first is."""
    floor = home.root.with_name("floor")
    Home(floor).state.mkdir(parents=True)
    python("-c", _EMPTY_FLOW, floor)
    python("-c", _FILL_BUILD, floor, inputs)
    prefect, dbt = (python("-c", code, floor).seconds for code in (_EMPTY_FLOW, _DBT_BUILDS))
    yield "floor: seconds for an empty flow on Prefect's temporary server", prefect, None
    yield "floor: seconds for the dbt builds", dbt, None

    command = ("refresh", "--home", home.root, "--inputs", inputs, "--offline")
    first, full, quiet = pensions(*command), pensions(*command, "--force"), pensions(*command)
    yield "first refresh: seconds", first.seconds, None
    yield "full refresh: seconds", full.seconds, None
    yield "full refresh: times the floor", full.seconds / (prefect + dbt), 2
    yield "full refresh: peak GB", max(first.gigabytes, full.gigabytes), 2
    yield "nothing changed: share of a full refresh", quiet.seconds / full.seconds, 0.1
    checked = pensions("check", "panels/form5500.csv", "--home", home.root, "--inputs", inputs)
    yield "pensions check of one file: share of a full refresh", checked.seconds / full.seconds, 0.1
    asked = ("CalPERS", "--discount-rate", "0.06", "--equity-return", "-0.2")
    answer = pensions("what-if", *asked, "--home", home.root)
    yield "pensions what-if: share of a full refresh", answer.seconds / full.seconds, 0.1


def of_commands(home: Home) -> Iterator[Row]:
    unit = best_seconds("-c", "import duckdb")
    for name, arguments in {
        "--help": ["--help"],
        "sql worst_funded": ["sql", "worst_funded", "--home", str(home.root)],
    }.items():
        seconds = best_seconds("-m", "flows", *arguments)
        yield f"pensions {name}: times importing DuckDB", seconds / unit, 4


def with_more_funds(folder: Path, scales: list[int]) -> Iterator[Row]:
    targets = {10: (5, 4)}
    for scale in [1, *scales]:
        home = Home(folder / f"demo-{scale}")
        write_demo_inputs(home.inputs, scale=scale)
        cost = pensions("refresh", "--home", home.root, "--offline")
        if scale == 1:
            unit = cost.seconds
        time_target, memory_target = targets.get(scale, (None, None))
        steps = re.findall(r"(?m)^  (\S.*?) +([\d.]+) s$", cost.output)
        step, seconds = max(steps, key=lambda found: float(found[1]))
        yield f"demo x{scale}: seconds", cost.seconds, None
        yield f"demo x{scale}: times as long as x1", cost.seconds / unit, time_target
        yield f"demo x{scale}: peak GB", cost.gigabytes, memory_target
        yield f"demo x{scale}: seconds of the slowest step, {step}", float(seconds), None
