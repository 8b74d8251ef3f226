"""Helpers for tests."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
SHARED_DATA = SHARED / "data"
ABROAD = {"TZ": "Pacific/Kiritimati", "LC_ALL": "C"}
AWKWARD_NAME = 'l\'état de "Zoë" #1 {{x}} 100%'


def require(is_present, reason):
    """Skip a test whose data or program is absent, but fail it in CI."""
    if not is_present:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


def shared(path):
    """A folder of ../shared, which tests read in place."""
    folder = SHARED / path
    require(folder.is_dir(), f"../shared/{path} is absent")
    return folder


def run(command, *, cwd=ROOT, env=None):
    return subprocess.run(
        command,
        cwd=cwd,
        env={**os.environ, **(env or {})},
        capture_output=True,
        encoding="utf-8",
        timeout=900,
        check=False,
    )


def pensions_command(*arguments):
    return [sys.executable, "-m", "flows", *map(str, arguments)]


def pensions(*arguments, env=None):
    """Run the command line in a process of its own, as a user would."""
    return run(pensions_command(*arguments), env=env)
