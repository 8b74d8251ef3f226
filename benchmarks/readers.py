"""The readers at ten times the usual size, at their limits and past them, under a cap on memory.

python -m benchmarks.readers
"""

import gzip
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

import xlsxwriter

from benchmarks.processes import ROOT
from benchmarks.refresh import Row
from warehouse.readers import limits
from warehouse.readers.fields import FUND_FIELDS

CAP_BYTES = 4 * 2**30
CAP_SECONDS = 600
USUAL_ROWS = 10_000
_FIGURES = [name for name in FUND_FIELDS if name.endswith("_usd")]
_READ = f"""
import resource, sys, time
resource.setrlimit(resource.RLIMIT_AS, ({CAP_BYTES}, {CAP_BYTES}))
from pathlib import Path
from warehouse.errors import InputError
from warehouse.readers import read_inputs
def used():
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return sum(use.ru_utime + use.ru_stime for use in both), max(use.ru_maxrss for use in both)
before = used()
try:
    outcome = read_inputs(Path(sys.argv[1]))["panel_values"].height
except InputError as error:
    outcome = -1 if "limit" in error.problem else sys.exit(str(error))
print(outcome, used()[0] - before[0], used()[1] / 1e6, (used()[1] - before[1]) / 1e6)
"""


def measure() -> Iterator[Row]:
    width = 2 + len(_FIGURES)
    for name, write in {"CSV": _text, "workbook": _workbook}.items():
        usual, tenfold = (_cost(write, rows) for rows in (USUAL_ROWS, 10 * USUAL_ROWS))
        yield f"reading a {name} of ten times the rows: times the CPU", tenfold[0] / usual[0], 12
        yield f"reading a {name} of ten times the rows: times the memory", tenfold[2] / usual[2], 12
    for name, write, rows in (
        ("CSV at the limit of cells", _text, limits.MAX_CELLS // width - 1000),
        ("CSV at the limit of rows", _narrow, limits.MAX_ROWS - 1),
        ("workbook at the limit of cells", _workbook, limits.MAX_WORKBOOK_CELLS // width - 1),
    ):
        seconds, gigabytes, _ = _cost(write, rows)
        yield f"a {name}: seconds of CPU", seconds, None
        yield f"a {name}: peak GB", gigabytes, 4
    for name, write, rows in (
        ("CSV past the limit of cells", _text, limits.MAX_CELLS // width + 1),
        ("small archive past the limit of rows", _packed, 40_000_000),
        ("workbook past the limit of cells", _workbook, limits.MAX_WORKBOOK_CELLS // width + 1),
    ):
        yield f"a {name}: seconds of CPU to refuse it", _cost(write, rows, is_past=True)[0], 10


def _cost(write: Callable[[Path, int], None], rows: int, *, is_past: bool = False) -> list[float]:
    """Seconds of CPU, peak GB, and the GB that reading added."""
    with tempfile.TemporaryDirectory() as inputs:
        Path(inputs, "panels").mkdir()
        write(Path(inputs, "panels", "table"), rows)
        command = [sys.executable, "-c", _READ, inputs]
        output = subprocess.check_output(command, cwd=ROOT, timeout=CAP_SECONDS, text=True)
    count, *cost = map(float, output.split())
    if (count < 0) != is_past or 0 <= count < rows:
        sys.exit(f"{rows:,} rows gave {count:,.0f} values.")
    return cost


def _text(path: Path, rows: int, names: list[str] = _FIGURES) -> None:
    with path.open("w") as stream:
        stream.write(",".join(["fund_id", "fiscal_year", *names]) + "\n")
        for row in range(rows):
            stream.write(f"F{row // 20},{2000 + row % 20}{f',{10**9 + row}' * len(names)}\n")


def _narrow(path: Path, rows: int) -> None:
    _text(path, rows, _FIGURES[:1])


def _packed(path: Path, rows: int) -> None:
    path.write_bytes(gzip.compress(b"fund_id,fiscal_year,payroll_usd\n" + b"A,2020,1\n" * rows, 1))


def _workbook(path: Path, rows: int) -> None:
    """Its rows are written as XML, since a library would take minutes."""
    with xlsxwriter.Workbook(seed := path.with_name(".seed")) as book:
        book.add_worksheet().write_row(0, 0, ["fund_id", "fiscal_year", *_FIGURES])
    figures = "".join(f'<c r="{chr(67 + n)}#"><v>9#000</v></c>' for n in range(len(_FIGURES)))
    row = f'<row r="#"><c r="A#"><v>#</v></c><c r="B#"><v>2020</v></c>{figures}</row>'
    with (
        zipfile.ZipFile(seed) as old,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            head, end, tail = old.read(name).partition(b"</sheetData>")
            lines = (row.replace("#", str(number + 2)) for number in range(rows * bool(end)))
            with new.open(name, "w") as part:
                part.write(head)
                while batch := "".join(islice(lines, 10_000)):
                    part.write(batch.encode())
                part.write(end + tail)


if __name__ == "__main__":
    for name, value, limit in measure():
        print(f"{name:<80}{value:>10.4g}  {f'at most {limit}' if limit else ''}", flush=True)
