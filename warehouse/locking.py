"""One run at a time in a home, and only in a home whose format this version knows."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from warehouse.errors import PensionsError
from warehouse.format_version import check_format, record_format
from warehouse.home import Home

PATIENCE_SECONDS = 2  # `pensions status` holds the lock for an instant


@contextmanager
def exclusive(home: Home) -> Iterator[None]:
    """Hold the home's lock, with the build folder cleared. The lock dies with its process."""
    lock = _lock(home)
    try:
        check_format(home)
        home.state.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=PATIENCE_SECONDS)
        record_format(home)
        shutil.rmtree(home.build, ignore_errors=True)
    except Timeout:
        raise PensionsError(
            f"Another refresh is already running in {home.root}.\n"
            "Let it finish: `pensions status` shows when it began."
        ) from None
    except OSError as error:
        lock.release()
        raise PensionsError(
            f"Cannot write in {home.root}: {error.strerror}.\n"
            "Make the folder writable, or name another with --home."
        ) from None
    try:
        yield
    finally:
        shutil.rmtree(home.build, ignore_errors=True)
        lock.release()


def make_build_folder(home: Home) -> None:
    """It is closed to other users, since the warehouse may be."""
    home.build.mkdir(mode=0o700, exist_ok=True)


def is_locked(home: Home) -> bool:
    if not home.state.is_dir():
        return False
    try:
        with _lock(home).acquire(timeout=0):
            return False
    except Timeout:
        return True
    except OSError:  # a home that this user may only read
        return False


def _lock(home: Home) -> FileLock:
    return FileLock(home.state / "lock")
