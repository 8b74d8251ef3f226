"""The log of runs: one small file each, so that it outlives any warehouse and any crash."""

import json
import logging
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from warehouse.errors import HeldBackError, PensionsError, is_stop
from warehouse.home import Home
from warehouse.locking import exclusive, is_locked, make_build_folder

LOGS_KEPT = 30
RECORDS_KEPT = 100  # audit.runs keeps every run that a publication has seen
GOOD = ("succeeded", "unchanged")
_ID, _ID_PATTERN = "%Y%m%dT%H%M%S.%fZ", "????????T??????.??????Z"
_TIME = "%Y-%m-%d %H:%M:%S"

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
    needs_attention: bool = False

    def warn(self, warning: str) -> None:
        if warning not in (self.message or ""):  # a step may be tried again
            self.message = "\n".join(filter(None, (self.message, _printable(warning))))

    def alert(self, warning: str) -> None:
        """A warning that the webhook is told of, though the run succeeds."""
        self.warn(warning)
        self.needs_attention = True

    @property
    def stale_sources(self) -> list[dict[str, Any]]:
        return [source for source in self.downloads if source.get("status") == "stale"]


_RUN = TypeAdapter(Run)


def now() -> str:
    return datetime.now(UTC).strftime(_TIME)


def stamp_of(file: Path) -> str:
    """Identifies one version of a file, and survives its renaming."""
    try:
        status = file.stat()
    except OSError:
        return "absent"
    return f"{status.st_size}:{status.st_mtime_ns}"


def save_run(home: Home, run: Run) -> None:
    file = _record(home, run.run_id)
    file.parent.mkdir(exist_ok=True)
    draft = file.with_suffix(".tmp")
    try:
        draft.write_bytes(_as_json(run))
    except OSError:
        draft.unlink(missing_ok=True)
        raise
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
        earlier = _saved_runs(home)
        run = Run(_next_id(earlier), command, started_at=now())
        try:
            for other in earlier:
                if _note_if_killed(home, other):
                    save_run(home, other)
                    run.alert(f"The run of {other.started_at} UTC was killed before it ended.")
            save_run(home, run)
            _forget_old(home, earlier)
            make_build_folder(home)
            with _log_file(home, run):
                yield run
            run.status = "succeeded" if run.status == "running" else run.status
        except BaseException as error:
            run.status, explanation = _explain(error, log_file(home, run))
            run.warn(explanation)
            if not isinstance(error, HeldBackError):
                run.warn(_outcome(home, run))
            if is_stop(error):
                raise
            raise PensionsError(run.message) from error
        finally:
            run.finished_at = now()
            shutil.rmtree(home.build, ignore_errors=True)  # on a full disk, this makes room
            _save_somehow(home, run)


def log_file(home: Home, run: Run) -> Path:
    return home.logs / f"{run.run_id}.log"


def _record(home: Home, run_id: str) -> Path:
    return home.state / "runs" / f"{run_id}.json"


def _next_id(earlier: list[Run]) -> str:
    """The time, or just after the last id: ids keep the runs' order, whatever the clock did."""
    moment = datetime.now(UTC).replace(tzinfo=None)
    if earlier:
        moment = max(moment, datetime.strptime(earlier[-1].run_id, _ID) + timedelta(microseconds=1))
    return moment.strftime(_ID)


def _as_json(run: Run) -> bytes:
    return json.dumps(asdict(run), default=str, indent=1).encode()


def _printable(text: str) -> str:
    """A file's name may hold bytes that are no text, which no table or terminal would take."""
    return text.encode(errors="backslashreplace").decode()


def _save_somehow(home: Home, run: Run) -> None:
    """A full disk may still allow a file to be overwritten, or an empty one to be made."""
    try:
        save_run(home, run)
    except OSError:
        with suppress(OSError):
            _record(home, run.run_id).write_bytes(_as_json(run))


def _saved_runs(home: Home) -> list[Run]:
    runs = []
    for file in sorted((home.state / "runs").glob(f"{_ID_PATTERN}.json")):
        with suppress(ValueError):  # its name is no time, so it is not ours
            runs.append(_read_record(file, datetime.strptime(file.stem, _ID)))
    return runs


def _read_record(file: Path, started: datetime) -> Run:
    unknown = Run(file.stem, "refresh", started.strftime(_TIME), status="interrupted")
    try:
        if not file.stat().st_size:
            return replace(unknown, status="failed", message="The disk was too full to say more.")
        text = json.dumps(json.loads(file.read_bytes()), ensure_ascii=False)
        run = _RUN.validate_json(text.encode(errors="replace"))
        for moment in (run.started_at, run.finished_at or run.started_at):
            datetime.strptime(moment, _TIME)
    except (OSError, ValueError):
        return replace(unknown, message=f"Its record, {file.name}, cannot be read.")
    return replace(run, run_id=file.stem)


def _forget_old(home: Home, earlier: list[Run]) -> None:
    """Keep the latest logs and records, and the record of the publication that stands."""
    standing = [run for run in earlier if run.fingerprint][-1:]
    records = (run for run in earlier[: 1 - RECORDS_KEPT] if run not in standing)
    logs = sorted(home.logs.glob(f"{_ID_PATTERN}.log"))[: 1 - LOGS_KEPT]
    for file in (*(_record(home, run.run_id) for run in records), *logs):
        with suppress(OSError):
            file.unlink()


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
    if is_stop(error):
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
    handler = _QuietFileHandler(log_file(home, run), encoding="utf-8", errors="backslashreplace")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    log.addHandler(handler)
    try:
        yield
    except BaseException as error:
        if not is_stop(error):
            log.exception("The run failed.")
        raise
    finally:
        log.removeHandler(handler)
        with suppress(OSError):
            handler.close()


class _QuietFileHandler(logging.FileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk is reported once, by the run, and not for every line of the log."""
