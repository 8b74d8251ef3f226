"""What the machine holds for other purposes does not reach a refresh."""

import os
import socket
import sys
from unittest import mock

import pytest

from flows.prefect_environment import forget_other_projects
from tests.support import run

EMPTY_FLOW = """
import pathlib, sys
from flows.orchestration import flow_runner, is_in_flow
from warehouse.home import Home
home = Home(pathlib.Path(sys.argv[1]))
home.build.mkdir(parents=True)
with flow_runner(home, log_file=home.root / "log", warn=print) as run_flow:
    run_flow(lambda: print("in a flow:", is_in_flow()))
"""


@pytest.mark.parametrize("version", [(3, 10, 9), (3, 15, 0)])
def test_an_unsupported_python_gets_one_line(version):
    result = run([sys.executable, "-c", f"import sys; sys.version_info = {version}; import flows"])
    [line] = result.stderr.splitlines()
    assert (result.returncode, "needs Python 3.11 to 3.14" in line) == (1, True)


@pytest.mark.parametrize(
    ("kept", "dropped"),
    [
        ([], ["PREFECT_HOME", "PREFECT_API_KEY", "PREFECT_SERVER_API_AUTH_STRING"]),
        (["PREFECT_API_URL", "PREFECT_API_KEY"], ["PREFECT_TASKS_DEFAULT_RETRIES"]),
        (["PREFECT_API_AUTH_STRING", "PREFECT_SERVER_API_AUTH_STRING"], ["PREFECT_PROFILE"]),
    ],
)
def test_only_a_server_and_its_login_are_taken_from_prefects_variables(kept, dropped):
    with mock.patch.dict(os.environ, dict.fromkeys(kept + dropped, "x"), clear=True):
        forget_other_projects()
        assert list(os.environ) == kept


def test_a_prefect_server_that_does_not_answer_costs_no_night(tmp_path):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"http://me:s3cret@127.0.0.1:{unused.getsockname()[1]}/api"
        result = run([sys.executable, "-c", EMPTY_FLOW, tmp_path], env={"PREFECT_API_URL": address})
    assert result.stdout.endswith("and was not used.\nin a flow: True\n"), result.stderr
    assert "s3cret" not in result.stdout + result.stderr + (tmp_path / "log").read_text()
