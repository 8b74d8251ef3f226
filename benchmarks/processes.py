"""The time and memory of a command, with its children."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).resolve().parents[1]
POLL_SECONDS = 0.1


class Cost(NamedTuple):
    seconds: float
    gigabytes: float
    output: str


def python(*arguments: str | Path) -> Cost:
    """Wall time, and the peak of the summed resident memory."""
    peak, started = 0, time.perf_counter()
    with (
        tempfile.TemporaryFile("w+") as output,
        psutil.Popen(
            [sys.executable, *arguments], cwd=ROOT, stdout=output, stderr=output
        ) as process,
    ):
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(POLL_SECONDS)
        seconds = time.perf_counter() - started
        output.seek(0)
        if process.returncode:
            sys.exit(output.read())
        return Cost(seconds, peak / 1e9, output.read())


def pensions(*arguments: str | Path) -> Cost:
    return python("-m", "flows", *arguments)


def best_seconds(*arguments: str | Path) -> float:
    """The best of seven, for commands too short to watch."""
    times = []
    for _ in range(7):
        started = time.perf_counter()
        subprocess.run([sys.executable, *arguments], cwd=ROOT, check=True, capture_output=True)
        times.append(time.perf_counter() - started)
    return min(times)
