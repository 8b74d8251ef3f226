"""What can go wrong with a download, and when a source is given up for the night."""

from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

MOST_FAILURES_IN_A_ROW = 3


class DownloadError(Exception):
    """A file could not be had. The text is for the user."""


class PublisherUnavailable(DownloadError):
    """The publisher is out of reach or asks for a pause, so its other files are not tried."""


class ShrunkenHistory(DownloadError):
    """The download lacks data that the last good copy has."""

    def __init__(self, loss: str, copy: str) -> None:
        super().__init__(
            f"the history shrank: {loss}. If the publisher meant that, move {copy} out of inputs/."
        )


class Stopped(Exception):
    """The user pressed Ctrl-C."""


class Enough(Exception):
    """A probe has seen what it came for."""


def try_each(downloads: Mapping[str, Callable[[], None]], *, at_once: int = 1) -> None:
    """Run the downloads of one publisher, by file name. One bad file does not cost the others.

    They go one at a time until the publisher has answered well, and again after each failure.
    """
    failures: dict[str, DownloadError] = {}
    waiting, running = list(downloads), dict[Future[None], str]()
    in_a_row, width, is_given_up = 0, 1, False
    with ThreadPoolExecutor(at_once) as threads:
        while running or (waiting and not is_given_up):
            while waiting and not is_given_up and len(running) < width:
                name = waiting.pop(0)
                running[threads.submit(downloads[name])] = name
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                name = running.pop(future)
                try:
                    future.result()
                    in_a_row, width = 0, at_once
                except Enough:
                    waiting.clear()
                except DownloadError as error:
                    failures[name], in_a_row, width = error, in_a_row + 1, 1
                    is_given_up |= isinstance(error, PublisherUnavailable)
                    is_given_up |= in_a_row == MOST_FAILURES_IN_A_ROW
    if failures:
        name = next(name for name in downloads if name in failures)
        notes = [f"{name}: {failures[name]}"]
        if len(failures) > 1:
            notes.append(f"Other files that failed: {len(failures) - 1}.")
        if waiting:
            notes.append(f"Files left for the next refresh: {len(waiting)}.")
        raise DownloadError(" ".join(notes))
