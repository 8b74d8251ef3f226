"""The CPU time of linking the demo's funds: `python -m benchmarks.linking [SCALE ...]`."""

import sys
import tempfile
import time
from pathlib import Path

from pyengine.linking import link_funds
from warehouse.demo import write_demo_inputs
from warehouse.readers import read_inputs

TABLES = ("ppd_values", "panel_values", "governance", "links", "source_files")


def main(scales: list[int]) -> None:
    for scale in scales:
        with tempfile.TemporaryDirectory() as folder:
            write_demo_inputs(Path(folder), scale=scale)
            raw = read_inputs(Path(folder))
        start = time.process_time()
        links = link_funds(**{name: raw[name] for name in TABLES})["fund_links"]
        print(f"scale {scale}: {len(links):,} ids in {time.process_time() - start:.2f} s")


if __name__ == "__main__":
    main([int(scale) for scale in sys.argv[1:]] or [1, 10, 100])
