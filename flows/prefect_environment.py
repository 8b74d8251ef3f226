"""Prefect's settings, which it reads from the environment when it is first imported."""

import os

from warehouse.home import Home
from warehouse.network import keep_loopback_off_the_proxy

RUNS_KEPT_DAYS = 30

# What it takes to reach the server that PREFECT_API_URL names.
_CONNECTION = (
    "PREFECT_API_URL",
    "PREFECT_API_KEY",
    "PREFECT_API_AUTH_STRING",
    "PREFECT_API_SSL_CERT_FILE",
    "PREFECT_API_TLS_INSECURE_SKIP_VERIFY",
    "PREFECT_CLIENT_CUSTOM_HEADERS",
)
_PAGE_LOGIN = ("PREFECT_SERVER_API_AUTH_STRING", "PREFECT_API_AUTH_STRING")


def forget_other_projects() -> None:
    """Drop the user's Prefect variables, but for a server to use and a login for our own."""
    kept = set(_CONNECTION if os.environ.get("PREFECT_API_URL") else ())
    if len({os.environ.get(name) for name in _PAGE_LOGIN}) == 1:
        kept.update(_PAGE_LOGIN)
    for name in list(os.environ):
        if name.upper().startswith("PREFECT_") and name not in kept:
            del os.environ[name]


def configure(home: Home) -> None:
    """Turn telemetry off, and keep Prefect's files in the home."""
    os.environ.update(
        DO_NOT_TRACK="1",
        PREFECT_SERVER_ANALYTICS_ENABLED="false",
        PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
        PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS="false",
    )
    os.environ.setdefault("PREFECT_HOME", str(home.state / "prefect"))
    keep_loopback_off_the_proxy()


def configure_own_server(home: Home, page: str) -> None:
    os.environ.update(
        PREFECT_API_URL=f"{page}/api",
        # By default any web page that is open in a browser here could call the server.
        PREFECT_SERVER_CORS_ALLOWED_ORIGINS=page,
        PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT="false",
        # By default the page's files are unpacked inside the package, which may be read-only.
        PREFECT_SERVER_UI_STATIC_DIRECTORY=str(home.state / "prefect-page"),
        # Stated, lest a .env in the current folder name another project's runs for deletion.
        PREFECT_SERVER_DATABASE_CONNECTION_URL=(
            f"sqlite+aiosqlite:///{home.state / 'prefect' / 'prefect.db'}"
        ),
        PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED="events,flow_runs",
        PREFECT_SERVER_SERVICES_DB_VACUUM_RETENTION_PERIOD=f"P{RUNS_KEPT_DAYS}D",
    )
