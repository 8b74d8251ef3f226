"""The Treasury's first download against a slow server on loopback: its time, and Ctrl-C's.

python -m benchmarks.downloads
"""

import os
import signal
import tempfile
import threading
import time
from contextlib import suppress
from datetime import date
from pathlib import Path
from unittest import mock

from tests.publishers import Publishers
from tests.support import SHARED_DATA
from warehouse.downloads import download_all, treasury
from warehouse.downloads.settings import DownloadSettings

SECONDS_A_REQUEST = 2  # the real site takes 9 to 20, which only favours fetching side by side
SECONDS_TO_CTRL_C = 5


def seconds_to_download(publishers: Publishers) -> float:
    settings = DownloadSettings(**publishers.options(), sources=("treasury",))
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        with suppress(KeyboardInterrupt):
            [status] = download_all(Path(folder), Path(folder), settings, date(2026, 8, 31))
            assert status.status == "fetched", status.detail
        return time.perf_counter() - started


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with Publishers(SHARED_DATA) as server:
        server.seconds_a_request = SECONDS_A_REQUEST
        together = seconds_to_download(server)
        with mock.patch.object(treasury, "AT_ONCE", 1):
            serial = seconds_to_download(server)
        threading.Timer(SECONDS_TO_CTRL_C, os.kill, (os.getpid(), signal.SIGINT)).start()
        stopping = seconds_to_download(server) - SECONDS_TO_CTRL_C
    print(
        f"{together:.0f} s against {serial:.0f} s one by one: {together / serial:.2f}, at most 0.2"
    )
    print(f"Ctrl-C ended it in {stopping:.2f} s, at most 2")
