"""Settings of the nightly schedule, of datasets, and of the copies that each refresh publishes."""

from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import Field, SecretStr, field_validator

from pyengine.analysis import Section


class ScheduleSettings(Section):
    """The nightly run."""

    cron: str = "0 2 * * *"
    """When `pensions serve` refreshes: minute, hour, day of the month, month, day of the week."""
    timezone: str = "UTC"
    """The time zone of `cron`, such as "America/New_York"."""
    port: int = Field(default=4200, ge=1, le=65535)
    """The port of Prefect's page, on 127.0.0.1. Unused when PREFECT_API_URL names a server."""
    webhook: SecretStr | None = None
    """An address that gets a JSON POST after a failed or stale refresh. It is never logged."""

    @field_validator("cron")
    @classmethod
    def _has_five_fields(cls, cron: str) -> str:
        if len(cron.split()) != 5:  # schedulers disagree on where a sixth, for seconds, goes
            raise ValueError('a cron has five fields, as in "0 2 * * *" for each night at two')
        return cron

    @field_validator("timezone")
    @classmethod
    def _is_known(cls, name: str) -> str:
        try:
            if name != "UTC":
                ZoneInfo(name)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise ValueError('unknown time zone; write it as in "America/New_York"') from None
        return name


class PublishSettings(Section):
    """Copies of the marts outside the warehouse."""

    targets: tuple[SecretStr, ...] = ()
    """Where each refresh copies the marts: "postgresql://user@host/database", with the password
    in PGPASSWORD or ~/.pgpass, or a folder for Parquet files, relative to the home."""


class DatasetSettings(Section):
    """Datasets, by the names that their mappings give them. The Public Plans Data are "ppd"."""

    precedence: tuple[str, ...] = ()
    """Datasets whose values win, in order, as in ["wilshire", "ppd"]. Corrections still come
    first, and the datasets not listed follow in the usual order."""
    studied: tuple[str, ...] = ()
    """Datasets that get an analysis panel of their own values, for `pensions study --dataset`.
    One that a study file names gets it anyway. Each adds to the time of a refresh."""


class OperationsSettings(Section):
    """One field for each table of `pensions.toml`."""

    schedule: ScheduleSettings = ScheduleSettings()
    publish: PublishSettings = PublishSettings()
    datasets: DatasetSettings = DatasetSettings()
