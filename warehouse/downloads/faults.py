"""What can go wrong with a download, and when a source is given up for the night."""

from collections.abc import Callable, Mapping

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


def try_each(downloads: Mapping[str, Callable[[], None]]) -> None:
    """Run the downloads of one publisher, by file name. One bad file does not cost the others."""
    failures: dict[str, DownloadError] = {}
    in_a_row = untried = 0
    for position, (name, download) in enumerate(downloads.items(), start=1):
        try:
            download()
            in_a_row = 0
        except DownloadError as error:
            failures[name] = error
            in_a_row += 1
            if isinstance(error, PublisherUnavailable) or in_a_row == MOST_FAILURES_IN_A_ROW:
                untried = len(downloads) - position
                break
    if failures:
        (name, first), *others = failures.items()
        notes = [f"{name}: {first}"]
        if others:
            notes.append(f"Other files that failed: {len(others)}.")
        if untried:
            notes.append(f"Files left for the next refresh: {untried}.")
        raise DownloadError(" ".join(notes))
