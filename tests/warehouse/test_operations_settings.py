import pytest

from warehouse.operations_settings import OperationsSettings, ScheduleSettings


@pytest.mark.parametrize("cron", ["0 2 * *", "0 0 2 * * *", "nightly", ""])
def test_a_cron_has_five_fields(cron):
    with pytest.raises(ValueError, match="five fields"):
        ScheduleSettings(cron=cron)


@pytest.mark.parametrize("timezone", ["New York", "America", "../UTC", ""])
def test_an_unknown_time_zone_is_refused(timezone):
    with pytest.raises(ValueError, match="unknown time zone"):
        ScheduleSettings(timezone=timezone)


def test_printed_settings_hold_no_secret():
    settings = OperationsSettings(
        schedule={"webhook": "https://a.invalid/hunter2"},
        publish={"targets": ["postgresql://ann:hunter2@a.invalid/db"]},
    )
    assert "hunter2" not in f"{settings} {settings.model_dump_json()}"
