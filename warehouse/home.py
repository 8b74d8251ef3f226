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
        """One file, so that one rename replaces it whole."""
        return self.root / "report" / "index.html"

    @property
    def public(self) -> "Home":
        """The edition without restricted inputs. It is a home too, so every command can read it."""
        return Home(self.root / "public")

    @property
    def logs(self) -> Path:
        return self.root / "logs"

    @property
    def state(self) -> Path:
        """What the tool keeps for itself: the lock, the run log, the build and the backup."""
        return self.root / ".pensions"

    @property
    def build(self) -> Path:
        """Scratch space, which is emptied before and after each run."""
        return self.state / "build"

    @property
    def previous(self) -> Path:
        """The last publication whose figures differ from the present one's."""
        return self.state / "previous.duckdb"

    @property
    def last_good(self) -> Path:
        """A copy of the present publication, against damage to it."""
        return self.state / "last-good.duckdb"


SYNTHETIC_MARKER = "SYNTHETIC.txt"  # in the inputs folder of a demo
