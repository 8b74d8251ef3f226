"""The renames that publish. After a crash at any line, the warehouse is the old or the new."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.replacing import copy_file, owners_of, place_of, stage
from warehouse.runs import Run, save_run, stamp_of


def wal_of(database: Path) -> Path:
    place = place_of(database)
    return place.with_name(f"{place.name}.wal")


def swap(
    home: Home,
    run: Run,
    *,
    warehouse: Path,
    report: Path,
    keep_old: bool,
    release_old: Callable[[], None],
) -> None:
    """Put a warehouse and its report in place. `keep_old` makes the old one the restore point."""
    outgoing, spare = _outgoing(home, is_kept=keep_old), home.build / home.last_good.name
    owners = {target: owners_of(target) for target in (home.warehouse, home.report)}
    staged: dict[Path, Path] = {}
    try:
        home.report.parent.mkdir(exist_ok=True)
        for new, target in ((warehouse, home.warehouse), (report, home.report)):
            staged[target] = stage(new, target)
        copy_file(staged[home.warehouse], spare)
        run.stamp = stamp_of(staged[home.warehouse])
        save_run(home, run)
        if home.warehouse.exists():
            link_or_copy(home.warehouse, outgoing, scratch=home.build / outgoing.name)
            # A crashed writer's log belongs to the old file, and would corrupt the new one.
            move_if_present(wal_of(home.warehouse), wal_of(outgoing))
        if os.name == "nt":  # Windows replaces no open file
            release_old()
        staged[home.warehouse].replace(place_of(home.warehouse))
        spare.replace(home.last_good)
        staged[home.report].replace(place_of(home.report))
    except OSError as error:
        raise PensionsError(
            f"{error.filename2 or error.filename or home.warehouse} could not be replaced: "
            f"{error.strerror}.\nClose the programs that have it open, check the folder's "
            "permissions and free space, and refresh again."
        ) from error
    finally:
        release_old()
        for file in filter(Path.exists, staged.values()):
            file.unlink()
        finish_interrupted_swap(home)
    for target, wanted in owners.items():
        if wanted and owners_of(target) != wanted:
            run.warn(
                f"This account may not give {target} its old owner and group. "
                f"If a reader is locked out, run `chown {wanted}` on it as root."
            )


def finish_interrupted_swap(home: Home) -> None:
    """Retire the outgoing file if it was replaced, and else put its log back."""
    for is_kept in (True, False):
        outgoing = _outgoing(home, is_kept=is_kept)
        if not outgoing.exists():
            continue
        if stamp_of(outgoing) == stamp_of(home.warehouse):
            move_if_present(wal_of(outgoing), wal_of(home.warehouse))
            outgoing.unlink()
            continue
        # The users' tables that these logs hold are in the new warehouse already.
        wal_of(outgoing).unlink(missing_ok=True)
        if is_kept:
            outgoing.replace(home.previous)
        else:
            outgoing.unlink()


def _outgoing(home: Home, *, is_kept: bool) -> Path:
    """Its name tells a run after a crash what was to become of it."""
    return home.state / ("outgoing.duckdb" if is_kept else "discarded.duckdb")


def link_or_copy(file: Path, target: Path, *, scratch: Path) -> None:
    try:
        target.hardlink_to(place_of(file))
    except OSError:  # another disk, or one without links
        copy_file(file, scratch)
        scratch.replace(target)


def move_if_present(file: Path, target: Path) -> None:
    if file.exists():
        shutil.move(file, target)
