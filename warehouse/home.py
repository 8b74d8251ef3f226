"""Where everything lies in a warehouse's home."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Home:
    root: Path

    @property
    def settings(self) -> Path:
        return self.root / "pensions.toml"

    @property
    def inputs(self) -> Path:
        return self.root / "inputs"

    @property
    def studies(self) -> Path:
        return self.root / "studies"

    @property
    def warehouse(self) -> Path:
        return self.root / "warehouse.duckdb"

    @property
    def report(self) -> Path:
        return self.root / "report"

    @property
    def logs(self) -> Path:
        return self.root / "logs"

    @property
    def state(self) -> Path:
        """What the tool keeps for itself: the lock, the run log, the build and the backup."""
        return self.root / ".pensions"
