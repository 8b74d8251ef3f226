"""Prefect's settings, which it reads from the environment when it is first imported."""

import os

from warehouse.home import Home


def configure(home: Home) -> None:
    """Turn telemetry off, and keep Prefect's files in the home unless the user has said where."""
    os.environ.update(
        DO_NOT_TRACK="1",
        PREFECT_SERVER_ANALYTICS_ENABLED="false",
        PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
        PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS="false",
    )
    os.environ.setdefault("PREFECT_HOME", str(home.state / "prefect"))
