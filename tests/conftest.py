import pytest
from hypothesis import HealthCheck, settings

from tests.support import SHARED_DATA, require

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
