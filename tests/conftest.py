import os
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

import warehouse
from tests.support import SHARED_DATA, pensions, require
from warehouse.home import Home

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared_data():
    require(SHARED_DATA.is_dir(), "the real data are not in ../shared/data")
    return SHARED_DATA


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """Runs a command that builds a home, once for all of pytest's workers."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder

    def build(name, *arguments):
        home, output = Home(folder / name), folder / f"{name}.out"
        with FileLock(folder / f"{name}.lock"):
            if not output.exists():
                result = pensions(*arguments, "--home", home.root)
                output.write_text(result.stdout + result.stderr, encoding="utf-8")
        assert home.report.exists(), output.read_text(encoding="utf-8")
        return home

    return build


@pytest.fixture(scope="session")
def real_home(shared_data, built_once):
    """A home refreshed from the real inputs. Tests only read it."""
    if ready := os.environ.get("PENSIONS_TEST_REAL_HOME"):
        return Home(Path(ready))
    return built_once("real", "refresh", "--inputs", shared_data / "inputs", "--offline")


@pytest.fixture(scope="session")
def demo_home(built_once):
    """The demo's home. Tests only read it."""
    if ready := os.environ.get("PENSIONS_TEST_DEMO_HOME"):
        return Home(Path(ready))
    return built_once("demo", "demo")


@pytest.fixture(scope="session")
def real(real_home):
    with warehouse.connect(real_home) as connection:
        yield connection


@pytest.fixture(scope="session")
def demo(demo_home):
    with warehouse.connect(demo_home) as connection:
        yield connection
