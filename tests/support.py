"""Helpers for tests."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED_DATA = ROOT.parent / "shared" / "data"


def require(is_present, reason):
    """Skip a test whose data or program is absent, but fail it in CI."""
    if not is_present:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


def pensions_command(*arguments):
    return [sys.executable, "-m", "flows", *map(str, arguments)]


def pensions(*arguments, env=None):
    """Run the command line in a process of its own, as a user would."""
    return subprocess.run(
        pensions_command(*arguments),
        cwd=ROOT,
        env={**os.environ, **(env or {})},
        capture_output=True,
        encoding="utf-8",
        timeout=900,
        check=False,
    )
