"""Print each figure beside its target."""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import inference, placebo, readers, refresh, simulation
from benchmarks.processes import ROOT
from warehouse.home import Home


def measure(folder: Path, inputs: Path, scales: list[int]) -> Iterator[refresh.Row]:
    home = Home(folder / "real")
    yield from refresh.on_real_inputs(home, inputs)
    yield from refresh.of_commands(home)
    yield from placebo.measure(home.warehouse)
    yield from inference.measure(home.warehouse)
    yield from simulation.measure(home.warehouse)
    yield from readers.measure()
    yield from refresh.with_more_funds(folder, scales)


def verdict(value: float, limit: float | None) -> str:
    return "" if limit is None else f"at most {limit:<7g}{'met' if value <= limit else 'MISSED'}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--inputs", type=Path, default=ROOT.parent / "shared" / "data" / "inputs")
    parser.add_argument("--scales", type=int, nargs="*", default=[10, 100])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name, value, limit in measure(Path(scratch), options.inputs.resolve(), options.scales):
            print(f"{name:<80}{value:>10.4g}  {verdict(value, limit)}", flush=True)
