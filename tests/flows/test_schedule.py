import os
from datetime import UTC, datetime
from unittest import mock

import pytest

from flows.prefect_environment import configure
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.operations_settings import ScheduleSettings


@pytest.fixture(scope="module")
def next_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefect")
    with mock.patch.dict(os.environ, PREFECT_HOME=str(folder)):
        configure(Home(folder))
        from flows.schedule import next_run

    return next_run


@pytest.mark.parametrize(("month", "utc_hour"), [(1, 7), (7, 6)])
def test_the_cron_is_read_in_its_time_zone(next_run, month, utc_hour):
    """New York is five hours behind UTC in winter, and four in summer."""
    schedule = ScheduleSettings(cron="0 2 * * *", timezone="America/New_York")
    noon = datetime(2025, month, 10, 12, tzinfo=UTC)
    assert next_run(schedule, noon) == datetime(2025, month, 11, utc_hour, tzinfo=UTC)


@pytest.mark.parametrize("cron", ["0 25 * * *", "0 2 30 2 *", "at two on each night"])
def test_a_cron_that_would_never_fire_is_refused(next_run, cron):
    with pytest.raises(PensionsError, match=r"under \[schedule\] names no time"):
        next_run(ScheduleSettings(cron=cron), datetime(2025, 1, 1, tzinfo=UTC))
