"""A Prefect server for the length of one refresh.

Prefect's own temporary server outlives a killed refresh, and keeps a database that a crash can
damage. This one starts afresh, while the refresh loads its libraries, and dies with its parent.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from warehouse.errors import PensionsError

START_SECONDS = 300


@contextmanager
def temporary_server(folder: Path, *, log: Path) -> Iterator[Callable[[], str]]:
    """Start it, and give a function that waits for its address: the caller can work meanwhile."""
    environment = {
        **{name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")},
        "PYTHONPATH": os.pathsep.join(str(Path(entry).resolve()) for entry in sys.path),
        "PREFECT_HOME": str(folder),
        "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
        "PREFECT_API_BLOCKS_REGISTER_ON_START": "false",
        "PREFECT_SERVER_UI_ENABLED": "false",
    }
    folder.mkdir(exist_ok=True)
    with (
        log.open("ab") as errors,
        subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, log.resolve()],
            cwd=folder,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            start_new_session=True,  # Ctrl-C must leave it to record the flow's end
        ) as server,
    ):

        def address() -> str:
            deadline = threading.Timer(START_SECONDS, server.kill)
            deadline.daemon = True
            deadline.start()
            port = server.stdout.readline().strip() if server.stdout else b""
            deadline.cancel()
            if not port.isdigit():
                raise PensionsError(f"Prefect's server did not start. The details are in {log}.")
            return f"http://127.0.0.1:{int(port)}/api"

        try:
            yield address
        finally:
            server.kill()


def _exit_with_parent() -> None:
    sys.stdin.read()
    os._exit(0)


def _serve(log: Path) -> None:
    watcher = threading.Thread(target=_exit_with_parent, daemon=True)
    watcher.start()
    from flows.prefect_server import running_server  # slow, and the parent may die meanwhile

    with running_server("127.0.0.1", 0, log=log, is_temporary=True) as port:
        print(port, flush=True)
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # nobody reads the pipe from here on
        watcher.join()


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
