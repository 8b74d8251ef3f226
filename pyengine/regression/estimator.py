"""Least squares with fixed effects and weights."""

from dataclasses import dataclass

import numpy as np

from pyengine.analysis import Floats
from pyengine.regression.effects import Effects
from pyengine.regression.formula import CONSTANT
from pyengine.regression.identification import ABSORBED, COLLINEAR, NotIdentifiedError, screen
from pyengine.regression.panel import LARGEST_VALUE


@dataclass(frozen=True)
class Estimates:
    """`terms` are those that could be estimated. Rows are scaled by the roots of the weights."""

    terms: list[str]
    remarks: dict[str, str]
    effects: Effects
    outcome: Floats
    y: Floats
    """The outcome less the effects."""
    x: Floats
    """Orthonormal columns that span the terms less the effects."""
    to_terms: Floats
    """Turns coefficients of `x` into those of the terms."""

    @property
    def values(self) -> Floats:
        return self.to_terms @ (self.y @ self.x)

    @property
    def residuals(self) -> Floats:
        return self.y - self.x @ (self.y @ self.x)

    @property
    def weights(self) -> Floats:
        """Of shape (terms, rows): `weights @ outcome` gives the estimates for any other outcome."""
        return self.to_terms @ self.x.T * self.effects.roots

    @property
    def explained(self) -> dict[str, float | str | None]:
        """The R², its kind, and that within the effects."""
        roots, unexplained = self.effects.roots, float(np.sum(self.residuals**2))
        # Shares that sum to one are a constant in all but name.
        has_constant = np.abs(roots - self.x @ (roots @ self.x)).max() < COLLINEAR
        kind = (
            "with effects" if self.effects.count else "centered" if has_constant else "uncentered"
        )
        center = 0 if kind == "uncentered" else roots * (roots @ self.outcome) / (roots @ roots)
        within = 1 - unexplained / float(self.y @ self.y)
        return {
            "r_squared": 1 - unexplained / float(np.sum((self.outcome - center) ** 2)),
            "r_squared_kind": kind,
            "within_r_squared": within if self.effects.count else None,
        }


def estimate(outcome: Floats, terms: dict[str, Floats], *, effects: Effects) -> Estimates:
    """Raises NotIdentifiedError when no term can be estimated."""
    raw = np.column_stack([outcome, *terms.values()])
    if not np.abs(raw).max() < LARGEST_VALUE:
        raise NotIdentifiedError("a term is too large to compute with")
    scaled = raw * effects.roots[:, None]
    within, labels = effects.remove(scaled), list(terms)
    kept, remarks = screen(labels, raw[:, 1:], within[:, 1:], effects)
    if not kept or (remarks and [labels[index] for index in kept] == [CONSTANT]):
        reasons = "; ".join(f"{label}: {remark}" for label, remark in remarks.items())
        raise NotIdentifiedError(f"no term can be estimated ({reasons})")
    if len(raw) <= len(kept) + effects.count:
        raise NotIdentifiedError(f"too few observations ({len(raw)}) for its terms and effects")

    # Orthonormal columns keep their precision when dollars stand beside fractions.
    x, triangle = np.linalg.qr(within[:, 1:][:, kept])
    estimates = Estimates(
        terms=[labels[index] for index in kept],
        remarks=remarks,
        effects=effects,
        outcome=scaled[:, 0],
        y=within[:, 0],
        x=x,
        to_terms=np.linalg.inv(triangle),
    )
    if np.ptp(outcome) == 0:
        raise NotIdentifiedError("the outcome does not vary in the sample")
    if np.linalg.norm(estimates.residuals) <= ABSORBED * np.linalg.norm(estimates.outcome):
        raise NotIdentifiedError("its terms and effects explain the outcome exactly")
    return estimates
