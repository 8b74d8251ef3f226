"""A module's command line in a process of its own, forked from one that has done the imports."""

import multiprocessing
import os
import runpy
import subprocess
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support import ROOT

PATIENCE_SECONDS = 300

_context = multiprocessing.get_context("forkserver")
_context.set_forkserver_preload(
    [__name__, "flows.cli", "flows.refresh", "warehouse.publishing", "pandas", "pyarrow.dataset"]
)


def run_forked(module, *arguments):
    """As `subprocess.run` of `python -m`, in the environment of the first call."""
    with TemporaryDirectory() as folder, chdir(ROOT):
        streams = [Path(folder, name) for name in ("stdout", "stderr")]
        process = _context.Process(target=_run, args=(module, list(map(str, arguments)), streams))
        process.start()
        process.join(PATIENCE_SECONDS)
        if process.is_alive():
            process.kill()
            raise subprocess.TimeoutExpired(module, PATIENCE_SECONDS)
        output = (stream.read_text(encoding="utf-8") for stream in streams)
        return subprocess.CompletedProcess(arguments, process.exitcode, *output)


def _run(module, arguments, streams):
    for descriptor, stream in enumerate(streams, 1):
        os.dup2(os.open(stream, os.O_WRONLY | os.O_CREAT), descriptor)
    sys.argv[1:] = arguments
    runpy.run_module(module, run_name="__main__")
