import os

import pytest
from hypothesis import HealthCheck, settings

import warehouse
from tests.builds import in_working_order, lay_inputs, shared_build
from tests.release import make_users_home
from tests.support import pensions, shared

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does: more threads only spin

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


def pytest_collection_modifyitems(items):
    if "PYTEST_XDIST_WORKER" in os.environ:
        items[:] = in_working_order(items)


@pytest.fixture(scope="session")
def shared_data():
    return shared("data")


@shared_build
def real_home(home):
    return pensions("refresh", "--offline", "--inputs", shared("data/inputs"), "--home", home.root)


@shared_build
def later_home(home):
    lay_inputs(home, shared("data/inputs"), shared("data/later"))
    return pensions("refresh", "--offline", "--home", home.root)


@shared_build
def demo_home(home):
    return pensions("demo", "--home", home.root)


@shared_build
def released_home(home):
    return make_users_home(home)


@pytest.fixture(scope="session")
def real(real_home):
    with warehouse.connect(real_home) as connection:
        yield connection


@pytest.fixture(scope="session")
def later(later_home):
    with warehouse.connect(later_home) as connection:
        yield connection


@pytest.fixture(scope="session")
def demo(demo_home):
    with warehouse.connect(demo_home) as connection:
        yield connection
