"""Prefect's server on loopback, in a thread: however this process ends, no server is left."""

import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import uvicorn
from prefect.server.api.server import create_app
from prefect.settings import get_current_settings

from warehouse.errors import PensionsError

STOP_SECONDS = 20


@contextmanager
def running_server(host: str, port: int) -> Iterator[None]:
    with _listen(host, port) as listener:
        config = uvicorn.Config(
            create_app(final=True), log_level="error", timeout_graceful_shutdown=5
        )
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            while not server.started:
                if not thread.is_alive():
                    raise PensionsError(
                        "Prefect's server did not start; its reason is above.\n"
                        f"If its database is damaged, move {get_current_settings().home} aside. "
                        "The warehouse and its run log do not depend on it."
                    )
                time.sleep(0.1)
            yield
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
