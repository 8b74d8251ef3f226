"""Homes that are built once for all tests, and the order of tests that keeps the workers busy."""

import os
import shutil
from pathlib import Path

import pytest
from filelock import FileLock

from warehouse.home import Home

BUILD_NAMES = set()


def shared_build(make):
    """Turn `make(home)` into a fixture that gives the home, made once. Tests only read it.

    `make` returns the result of its last command. tests/conftest.py has them all.
    To reuse a home that you have built, name it in a variable such as PENSIONS_TEST_DEMO_HOME.
    """
    name = make.__name__
    BUILD_NAMES.add(name)

    @pytest.fixture(scope="session", name=name)
    def fixture(tmp_path_factory):
        if ready := _ready_made(name):
            return Home(Path(ready))
        folder = tmp_path_factory.getbasetemp()
        folder = folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder
        home, outcome = Home(folder / name), folder / f"{name}.outcome"
        with FileLock(folder / f"{name}.lock"):
            if not outcome.exists():
                result = make(home)
                outcome.write_text(f"{result.returncode}\n{result.stdout}{result.stderr}", "utf-8")
        exit_code, _, output = outcome.read_text("utf-8").partition("\n")
        assert exit_code == "0", output
        return home

    return fixture


def lay_inputs(home, *folders):
    """Copy each folder over the home's inputs, as files that can be changed."""
    for folder in folders:
        for file in filter(Path.is_file, folder.rglob("*")):
            target = home.inputs / file.relative_to(folder)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)


def in_working_order(items):
    """Workers take whole files in this order, so that none waits for another's build.

    First comes one file for each build, then the files that need none, and then the rest. Within
    each part the slow files lead, so that the workers end together.
    """
    files = {}
    for item in items:
        files.setdefault(item.path, []).append(item)
    started, builders, free, readers = set(), [], [], []
    for tests in sorted(files.values(), key=lambda tests: not tests[0].get_closest_marker("slow")):
        asked = {name for test in tests for name in test.fixturenames} & BUILD_NAMES
        needed = {name for name in asked if not _ready_made(name)}
        if needed and not needed & started:
            builders += tests
            started |= needed
        else:
            (readers if needed else free).extend(tests)
    return builders + free + readers


def _ready_made(name):
    return os.environ.get(f"PENSIONS_TEST_{name.upper()}")
