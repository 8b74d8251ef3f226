"""The command line with a ready-made build, so that the rest of a night can be tested many times.

    python -m tests.quick_refresh BUILT_DATABASE FAULT COMMAND...

The lock, the run log, the guard, the copy and the swap are the real ones.
"""

import itertools
import os
import resource
import select
import signal
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import polars

import flows.refresh
import warehouse.publishing
from flows.cli import main
from warehouse.querying.connection import open_published

NOBODY = 65534


def write_report(database, target):
    with open_published(database) as connection:
        [(count,)] = connection.sql("select count(*) from marts.funds").fetchall()
    target.write_text(f"{count} funds")


def kill_before_file_change(number):
    """SIGKILL this process just before its nth rename, link or removal of a file."""
    changes = itertools.count(1)

    def hook(event, arguments):
        is_change = event in ("os.rename", "os.link", "os.remove")
        if is_change and "__pycache__" not in str(arguments[0]) and next(changes) == number:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(hook)


def refuse_rename_to(name):
    def hook(event, arguments):
        if event == "os.rename" and Path(arguments[1]).name == name:
            raise PermissionError(13, "Access is denied", arguments[0], None, arguments[1])

    sys.addaudithook(hook)


def run(built, fault):
    kind, _, detail = fault.partition(":")
    builds = itertools.count(1)

    def build():
        if kind == "wait":
            print("waiting", flush=True)
            select.select([sys.stdin], [], [])
        elif kind == "crash":
            raise KeyError("a bug")
        elif kind == "panic":
            raise polars.exceptions.PanicException("a bug in \udcff.csv")
        elif kind == "sync" and next(builds) <= int(detail):
            # Away and back, as a sync job does, leaving the file's own size and time as they were.
            file = Path(sys.argv[-1], "inputs", "release.txt")
            file.rename(file.with_name("away")).rename(file)

    ready = SimpleNamespace(database=built, run=build)
    sys.modules["flows.build"] = SimpleNamespace(Build=lambda *_: ready)
    flows.refresh.flow_runner = lambda *_, **__: nullcontext(lambda work: work())
    warehouse.publishing.write_report = write_report
    if kind == "kill":
        kill_before_file_change(int(detail))
    elif kind == "refuse":
        refuse_rename_to(detail)
    elif kind == "disk":
        sys.dont_write_bytecode = True  # Python would keep a file that the limit cut short
        resource.setrlimit(resource.RLIMIT_FSIZE, (int(detail), int(detail)))
    elif kind == "unprivileged" and os.geteuid() == 0:  # root may write anywhere
        os.setuid(NOBODY)
    main()


if __name__ == "__main__":
    run(Path(sys.argv.pop(1)), sys.argv.pop(1))
