"""The renames that publish. After a crash at any line, the warehouse is the old or the new."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.runs import stamp_of


def wal_of(database: Path) -> Path:
    return database.with_name(f"{database.name}.wal")


def swap(home: Home, *, warehouse: Path, report: Path, release_old: Callable[[], None]) -> None:
    """Put a warehouse and its report in place, and keep the old warehouse as the previous one."""
    outgoing = _outgoing(home)
    try:
        home.report.parent.mkdir(exist_ok=True)
        for file in (warehouse, report):
            _flush(file)
        if home.warehouse.exists():
            shutil.copymode(home.warehouse, warehouse)
            _link_or_copy(home.warehouse, outgoing, scratch=home.build / outgoing.name)
            # A crashed writer's log belongs to the old file, and would corrupt the new one.
            _move_if_present(wal_of(home.warehouse), wal_of(outgoing))
        if os.name == "nt":  # Windows replaces no open file
            release_old()
        warehouse.replace(home.warehouse)
        report.replace(home.report)
    except OSError as error:
        raise PensionsError(
            f"{error.filename2 or error.filename or home.warehouse} could not be replaced: "
            f"{error.strerror}.\nClose the programs that have it open, check the folder's "
            "permissions and free space, and refresh again."
        ) from error
    finally:
        release_old()
        finish_interrupted_swap(home)


def finish_interrupted_swap(home: Home) -> None:
    """Make the outgoing file the previous warehouse if it was replaced, and else put it back."""
    outgoing = _outgoing(home)
    if not outgoing.exists():
        return
    if stamp_of(outgoing) == stamp_of(home.warehouse):
        _move_if_present(wal_of(outgoing), wal_of(home.warehouse))
        outgoing.unlink()
    else:
        # The users' tables that these logs hold are in the new warehouse already.
        wal_of(outgoing).unlink(missing_ok=True)
        outgoing.replace(home.previous)


def _outgoing(home: Home) -> Path:
    return home.state / "outgoing.duckdb"


def _link_or_copy(file: Path, target: Path, *, scratch: Path) -> None:
    try:
        target.hardlink_to(file)
    except OSError:  # some file systems have no links
        shutil.copy2(file, scratch)
        scratch.replace(target)


def _move_if_present(file: Path, target: Path) -> None:
    if file.exists():
        file.replace(target)


def _flush(file: Path) -> None:
    with file.open("rb+") as stream:
        os.fsync(stream.fileno())
