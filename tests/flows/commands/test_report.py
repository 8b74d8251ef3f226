import os
import subprocess

import pytest

from tests.support import ROOT, pensions, pensions_command
from warehouse.home import Home

pty = pytest.importorskip("pty")


@pytest.fixture
def home(tmp_path):
    home = Home(tmp_path.resolve() / "a home")
    home.report.parent.mkdir(parents=True)
    home.report.touch()
    return home


@pytest.fixture
def browser(tmp_path):
    """A program that notes the address that it is asked to open."""
    program = tmp_path / "browser"
    program.write_text(f'#!/bin/sh\necho "$1" > "{tmp_path}/opened"\n')
    program.chmod(0o755)
    return {"BROWSER": str(program)}


def test_in_a_pipe_it_only_prints_the_path(home, browser, tmp_path):
    result = pensions("report", "--home", home.root, env=browser)
    assert (result.returncode, result.stdout) == (0, f"{home.report}\n")
    assert not (tmp_path / "opened").exists()


def test_on_a_terminal_it_opens_the_report(home, browser, tmp_path):
    keyboard, screen = pty.openpty()
    command = pensions_command("report", "--home", home.root)
    with os.fdopen(keyboard), os.fdopen(screen):
        subprocess.run(command, cwd=ROOT, env=os.environ | browser, stdout=screen, check=True)
    assert (tmp_path / "opened").read_text().strip() == home.report.as_uri()


def test_with_no_report_it_says_how_to_make_one(tmp_path):
    result = pensions("report", "--home", tmp_path)
    assert result.returncode == 1
    assert "pensions refresh" in result.stderr
