"""A source's folder under `inputs/`, which downloads share with files that were saved by hand."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path

import httpx
import polars as pl

from warehouse.downloads.faults import DownloadError
from warehouse.downloads.ledger import Ledger, Receipt, write_atomically
from warehouse.errors import InputError
from warehouse.readers import is_data_file, read_file


@dataclass
class Folder:
    path: Path
    ledger: Ledger
    replaced: Path
    """Where a user's file goes when a download takes its name."""
    saved: list[str] = field(default_factory=list)
    warning: str = ""
    _values: dict[str, pl.DataFrame | None] = field(default_factory=dict)

    def names(self) -> list[str]:
        """The files that a refresh would read: a backup or a note is no copy of a source."""
        names = (path.name for path in self.path.glob("*") if path.is_file())
        return sorted(name for name in names if is_data_file(f"{self.path.name}/{name}"))

    def names_saved_by_hand(self) -> list[str]:
        return [name for name in self.names() if name not in self.ledger.written]

    def is_as_downloaded(self, name: str) -> bool:
        return name in self.ledger.written and self.ledger.written[name] == self._sha256(name)

    def values(self, name: str) -> pl.DataFrame | None:
        """A file's data, or None when it is absent, unreadable or holds none."""
        if name not in self._values:
            path = self.path / name
            try:
                self._values[name] = self._read(path, name) if path.is_file() else None
            except InputError:
                self._values[name] = None
        return self._values[name]

    def read_download(self, name: str, body: bytes) -> pl.DataFrame:
        """A download's data. It is read from a hidden file, beside any mapping of its name."""
        self.path.mkdir(parents=True, exist_ok=True)
        trial = self.path / f".{name}.part"
        try:
            trial.write_bytes(body)
            values = self._read(trial, name)
        except InputError as error:
            raise DownloadError(f"the download cannot be read: {error.problem}") from None
        finally:
            trial.unlink(missing_ok=True)
        if values is None:
            raise DownloadError("the download holds no data.")
        return values

    def save(self, name: str, body: bytes, values: pl.DataFrame) -> None:
        path = self.path / name
        if path.exists() and not self.is_as_downloaded(name):
            users_own = path.read_bytes()
            write_atomically(self.replaced / _sha256(users_own)[:12] / name, users_own)
        write_atomically(path, body)
        self.ledger.written[name] = _sha256(body)
        self._values[name] = values
        self.saved.append(name)

    def receipt(self, download: str) -> Receipt | None:
        receipt = self.ledger.receipts.get(download)
        return receipt if receipt and receipt.sha256 == self._sha256(receipt.file) else None

    def conditions(self, download: str, url: httpx.URL) -> dict[str, str]:
        """The headers of a conditional request, if the same address's last answer is still held."""
        receipt = self.receipt(download)
        is_same = receipt and receipt.address_sha256 == _sha256(str(url).encode())
        return receipt.conditions if receipt and is_same else {}

    def note_held(
        self, download: str, file: str, url: httpx.URL, conditions: dict[str, str]
    ) -> None:
        self.ledger.receipts[download] = Receipt(
            file=file,
            sha256=self._sha256(file),
            address_sha256=_sha256(str(url).encode()),
            conditions=conditions,
        )

    def note_final(self, download: str, file: str) -> None:
        self.ledger.receipts[download] = Receipt(
            file=file, sha256=self._sha256(file), is_final=True
        )

    def _sha256(self, name: str) -> str:
        path = self.path / name
        return _sha256(path.read_bytes()) if path.is_file() else ""

    def _read(self, path: Path, name: str) -> pl.DataFrame | None:
        kind = self.path.name
        tables = read_file(path, kind=kind, name=f"{kind}/{name}")
        filled = (rows for table, rows in tables.items() if table != "reader_issues")
        values = next((rows for rows in filled if not rows.is_empty()), None)
        if values is None:
            return None
        # Without the place of each value, two files with the same data are equal frames.
        return values.drop("file", "line").unique().sort(pl.all())


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
