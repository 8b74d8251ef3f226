"""How a printed figure is judged."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
import polars as pl

from pyengine.analysis import Floats

_SCHEMA = {
    **dict.fromkeys(["paper", "exhibit", "item"], pl.String),
    **dict.fromkeys(["published", "computed", "tolerance"], pl.Float64),
    **dict.fromkeys(["verdict", "note", "kind", "study", "model"], pl.String),
    **dict.fromkeys(["sign_agrees", "significance_agrees"], pl.Boolean),
    "finding": pl.Int32,
}


class Check(NamedTuple):
    exhibit: str
    item: str
    published: float
    computed: float
    tolerance: float
    note: str | None = None
    corrected: float | None = None  # what the paper's other figures show that it meant to print
    kind: str = "recomputed"  # from printed inputs; or "reproduced" from data, or "stand_in"

    @property
    def verdict(self) -> str:
        """A misprint excuses nothing: our value must then agree with the corrected figure."""
        if self.corrected is None:
            return "matches" if abs(self.computed - self.published) <= self.tolerance else "differs"
        return "misprint" if abs(self.computed - self.corrected) <= self.tolerance else "differs"


def judged(paper: str, checks: Iterable[Check]) -> pl.DataFrame:
    """Rows for `marts.replication_checks`."""
    rows = [{"paper": paper, "verdict": check.verdict, **check._asdict()} for check in checks]
    return pl.DataFrame(rows, schema=_SCHEMA)


def rounding_error(
    compute: Callable[[Floats], Floats], inputs: Floats, *, half_digits: Floats
) -> Floats:
    """The most that results can move, to first order, when each input is off by half a digit."""
    results = compute(inputs)
    moves = [
        np.maximum(abs(compute(inputs + step) - results), abs(compute(inputs - step) - results))
        for step in np.diag(half_digits)
    ]
    return np.sum(moves, axis=0)
