"""What a source remembers between nights. Losing it costs some requests, and never any data."""

from datetime import date
from pathlib import Path
from typing import Self

from pydantic import BaseModel, ValidationError

from warehouse.replacing import replace_file


class Receipt(BaseModel):
    """Says which file holds a download's data. It is void once that file changes or goes."""

    file: str
    sha256: str
    address_sha256: str = ""  # a digest, since an address may hold a secret
    conditions: dict[str, str] = {}
    is_final: bool = False


class Ledger(BaseModel):
    last_success: date | None = None
    receipts: dict[str, Receipt] = {}
    written: dict[str, str] = {}
    """The digest of each file that a download wrote. Any other file is the user's."""

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            return cls.model_validate_json(path.read_bytes())
        except (OSError, ValidationError):
            return cls()

    def save(self, path: Path) -> None:
        write_atomically(path, self.model_dump_json(indent=1).encode())


def write_atomically(path: Path, content: bytes) -> None:
    """Replace a file whole or not at all. The readers pass over the hidden part file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    part = path.with_name(f".{path.name}.part")
    try:
        part.write_bytes(content)
        replace_file(part, path)
    finally:
        part.unlink(missing_ok=True)
