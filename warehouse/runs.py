"""The log of runs: one small file each, so that it outlives any warehouse and any crash."""

import json
import logging
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from warehouse.errors import HeldBackError, PensionsError
from warehouse.home import Home
from warehouse.locking import exclusive, is_locked

LOGS_KEPT = 30
GOOD = ("succeeded", "unchanged")

log = logging.getLogger("pensions")
log.setLevel(logging.INFO)
log.addHandler(logging.NullHandler())
log.propagate = False


@dataclass
class Run:
    run_id: str
    command: str
    started_at: str
    finished_at: str | None = None
    status: str = "running"
    message: str | None = None
    is_synthetic: bool = False
    downloads: list[dict[str, Any]] = field(default_factory=list)
    stamp: str | None = None
    """The warehouse file that it made, noted just before the swap."""
    fingerprint: str | None = None
    """What that file was built from, noted once it and the report are both in place."""

    def warn(self, warning: str) -> None:
        self.message = "\n".join(filter(None, (self.message, warning)))

    @property
    def stale_sources(self) -> list[dict[str, Any]]:
        return [source for source in self.downloads if source["status"] == "stale"]


def now() -> str:
    return f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}"


def stamp_of(file: Path) -> str:
    """Identifies one version of a file, and survives its renaming."""
    try:
        status = file.stat()
    except OSError:
        return "absent"
    return f"{status.st_size}:{status.st_mtime_ns}"


def save_run(home: Home, run: Run) -> None:
    file = home.state / "runs" / f"{run.run_id}.json"
    file.parent.mkdir(exist_ok=True)
    draft = file.with_suffix(".tmp")
    draft.write_text(json.dumps(asdict(run), default=str, indent=1), encoding="utf-8")
    draft.replace(file)


def read_runs(home: Home) -> list[Run]:
    """All runs, oldest first. One that never ended, and holds no lock, was killed."""
    was_locked = is_locked(home)
    runs = _saved_runs(home)
    for run in runs[:-1] if was_locked or is_locked(home) else runs:
        _note_if_killed(home, run)
    return runs


@contextmanager
def recorded_run(home: Home, command: str) -> Iterator[Run]:
    """Lock the home and log a run in it, however it ends. Any failure becomes a PensionsError."""
    with exclusive(home):
        started = datetime.now(UTC)
        run = Run(f"{started:%Y%m%dT%H%M%S.%fZ}", command, started_at=now())
        try:
            for earlier in _saved_runs(home):
                if _note_if_killed(home, earlier):
                    save_run(home, earlier)
            save_run(home, run)
            with _log_file(home, run):
                yield run
            run.status = "succeeded" if run.status == "running" else run.status
        except BaseException as error:
            run.status, explanation = _explain(error, log_file(home, run))
            run.warn(explanation)
            if not isinstance(error, HeldBackError):
                run.warn(_outcome(home, run))
            if not isinstance(error, Exception):
                raise
            raise PensionsError(run.message) from error
        finally:
            run.finished_at = now()
            shutil.rmtree(home.build, ignore_errors=True)  # on a full disk, this makes room
            with suppress(OSError):  # an unfinished record then reads as an interrupted run
                save_run(home, run)


def log_file(home: Home, run: Run) -> Path:
    return home.logs / f"{run.run_id}.log"


def _saved_runs(home: Home) -> list[Run]:
    runs = []
    for file in sorted((home.state / "runs").glob("*.json")):
        try:
            runs.append(Run(**json.loads(file.read_text(encoding="utf-8"))))
        except (OSError, ValueError, TypeError):
            damaged = f"Its record, {file.name}, cannot be read."
            runs.append(Run(file.stem, "refresh", "", status="interrupted", message=damaged))
    return runs


def _note_if_killed(home: Home, run: Run) -> bool:
    was_killed = run.status == "running"
    if was_killed:
        run.status = "interrupted"
        run.warn(f"It was killed. {_outcome(home, run)}")
    return was_killed


def _outcome(home: Home, run: Run) -> str:
    if run.stamp == stamp_of(home.warehouse):
        return "The new warehouse had already been published."
    return "The published warehouse is unchanged." if home.warehouse.exists() else ""


def _explain(error: BaseException, log_path: Path) -> tuple[str, str]:
    if not isinstance(error, Exception):
        return "interrupted", "It was stopped."
    if re.search("No space left|not enough space|Disk quota|File too large", str(error)):
        return "failed", "The disk is full. Free some space, and refresh again."
    if isinstance(error, PensionsError):
        return "held back" if isinstance(error, HeldBackError) else "failed", str(error)
    if isinstance(error, OSError):
        return "failed", f"{error}. Check the folder's permissions and free space."
    return "failed", f"{type(error).__name__}: {error}\nThe details are in {log_path}."


@contextmanager
def _log_file(home: Home, run: Run) -> Iterator[None]:
    home.logs.mkdir(exist_ok=True)
    for old in sorted(home.logs.glob("????????T??????.??????Z.log"))[: 1 - LOGS_KEPT]:
        old.unlink()
    handler = _QuietFileHandler(log_file(home, run), encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    log.addHandler(handler)
    try:
        yield
    except Exception:
        log.exception("The run failed.")
        raise
    finally:
        log.removeHandler(handler)
        with suppress(OSError):
            handler.close()


class _QuietFileHandler(logging.FileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk is reported once, by the run, and not for every line of the log."""
