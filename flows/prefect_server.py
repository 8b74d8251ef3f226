"""Prefect's server on loopback, in a thread: however this process ends, no server is left."""

import logging
import logging.handlers
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import uvicorn
from prefect.settings import get_current_settings

from warehouse.errors import PensionsError

STOP_SECONDS = 20
LOG_BYTES = 2_000_000


@contextmanager
def running_server(host: str, port: int, *, log: Path, is_temporary: bool = False) -> Iterator[int]:
    """Gives its port, which is any free one for 0. A temporary server schedules nothing."""
    with _listen(host, port) as listener:
        from prefect.server.api.server import create_app  # slow, so the port is tried first

        _log_errors_to(log)
        app = create_app(ephemeral=is_temporary, final=not is_temporary)
        config = uvicorn.Config(
            app, log_config=None, log_level="error", timeout_graceful_shutdown=5
        )
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            while not server.started:
                if not thread.is_alive():
                    raise PensionsError(
                        f"Prefect's server did not start. The details are in {log}.\n"
                        f"If its database is damaged, move {get_current_settings().home} aside. "
                        "The warehouse and its run log do not depend on it."
                    )
                time.sleep(0.1)
            yield listener.getsockname()[1]
        finally:
            server.should_exit = True
            thread.join(STOP_SECONDS)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port))
    except OSError as error:
        raise PensionsError(
            f"Prefect's server cannot listen on port {port}: {error.strerror}.\n"
            "Set another `port` under [schedule], or name a running server in PREFECT_API_URL."
        ) from None


def _log_errors_to(file: Path) -> None:
    """The server's tracebacks run to hundreds of lines, so only the last two files are kept."""
    handler = logging.handlers.RotatingFileHandler(
        file, maxBytes=LOG_BYTES, backupCount=1, encoding="utf-8"
    )
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    for name in ("uvicorn", "prefect.server", "docket"):
        logger = logging.getLogger(name)
        logger.handlers, logger.propagate = [handler], False
