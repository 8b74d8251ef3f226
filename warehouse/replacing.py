"""Replacing a file so that it keeps its place, its owner, its group and its mode."""

import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path


def place_of(path: Path) -> Path:
    """Where the file really is. A link to it stays a link, and its readers see the new data."""
    return Path(os.path.realpath(path))


def replace_file(new: Path, target: Path) -> None:
    """Move `new` to `target`, whole or not at all."""
    staged = stage(new, target)
    try:
        staged.replace(place_of(target))
    finally:
        staged.unlink(missing_ok=True)


def stage(new: Path, target: Path) -> Path:
    """Bring `new` to the target's disk, with the target's access, so that only a rename is left."""
    place = place_of(target)
    staged = place.with_name(f".{place.name}.part")
    if place.exists():
        copy_access(place, new)
    try:
        new.replace(staged)
    except OSError:  # another disk
        copy_file(new, staged)
    with suppress(PermissionError), staged.open("rb+") as stream:  # its mode may be read-only
        os.fsync(stream.fileno())
    return staged


def copy_file(file: Path, copy: Path) -> None:
    """Copy it with its times and its access. On the way, nobody else can read the copy."""
    copy.unlink(missing_ok=True)
    try:
        copy.touch(mode=0o600)
        shutil.copy2(file, copy)
        copy_access(file, copy)
    except BaseException:
        copy.unlink(missing_ok=True)
        raise


def copy_access(model: Path, file: Path) -> None:
    """Only root may give a file away, and only a member may give it to a group."""
    wanted = model.stat()
    mode = wanted.st_mode & 0o7777
    if sys.platform == "linux":
        with suppress(OSError):  # most files have no access control list
            name = "system.posix_acl_access"
            os.setxattr(file, name, os.getxattr(model, name))
    if sys.platform != "win32":
        for owner, group in ((-1, wanted.st_gid), (wanted.st_uid, -1)):
            with suppress(OSError):
                os.chown(file, owner, group)
        if file.stat().st_gid != wanted.st_gid:  # our own group gains no right by that
            mode &= ~0o070 | (mode & 0o007) << 3
    with suppress(PermissionError):  # some shared drives have one mode for all files
        file.chmod(mode)


def owners_of(file: Path) -> str | None:
    """Its user and group, as `chown` takes them."""
    return f"{file.stat().st_uid}:{file.stat().st_gid}" if file.exists() else None
