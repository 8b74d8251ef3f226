"""The rule by which a printed coefficient is confirmed, inconclusive or contradicted."""

from collections.abc import Sequence

import numpy as np

from pyengine.regression.fits import Result
from pyengine.regression.study import Printed

LEVEL = 0.05
_PLACEBO_TAIL = 0.1  # Lu and others read a share of 0.075 as evidence, and none nearer the middle
SUPPORTS, OPPOSES, SILENT = "supports", "opposes", "silent"
CONFIRMED, INCONCLUSIVE, CONTRADICTED = "confirmed", "inconclusive", "contradicted"


def stance(printed: Printed, variant: Result) -> str:
    """What one variant says of a finding.

    It supports a significant coefficient by being significant with the same sign. Failing that,
    it opposes by ruling out even half of it. An insignificant coefficient cannot be supported,
    and is opposed by a significant one that rules it out. With a placebo, the same holds of
    the estimate's place among the draws.
    """
    if printed.placebo_share is not None:
        lean = _lean(printed, variant)
        if abs(printed.placebo_share - 0.5) < 0.5 - _PLACEBO_TAIL:
            return (
                OPPOSES if abs(variant["placebo_share_below"] - 0.5) > 0.5 - LEVEL / 2 else SILENT
            )
        # The paper's own test is one-sided.
        return SILENT if abs(lean) <= 0.5 - LEVEL else SUPPORTS if lean > 0 else OPPOSES
    if "p_value" not in variant:
        return SILENT
    value, is_significant = printed.estimate / printed.scale, variant["p_value"] < LEVEL
    low, high = variant["confidence_low"], variant["confidence_high"]
    if not printed.significant:
        return OPPOSES if is_significant and not low <= value <= high else SILENT
    if is_significant and _lean(printed, variant) > 0:
        return SUPPORTS
    return OPPOSES if (high < value / 2 if value > 0 else low > value / 2) else SILENT


def verdict(printed: Printed, variants: Sequence[Result]) -> str:
    """Most variants must agree, and none may point the other way."""
    stances = [stance(printed, variant) for variant in variants]
    keeps_sign = all(_lean(printed, variant) > 0 for variant in variants)
    if stances.count(SUPPORTS) > len(stances) / 2 and keeps_sign:
        return CONFIRMED
    if stances.count(OPPOSES) > len(stances) / 2 and SUPPORTS not in stances:
        return CONTRADICTED
    return INCONCLUSIVE


def _lean(printed: Printed, variant: Result) -> float:
    """Positive on the paper's side of zero, or of the placebo's median."""
    if printed.placebo_share is None:
        return variant["estimate"] * np.sign(printed.estimate)
    return (variant["placebo_share_below"] - 0.5) * np.sign(printed.placebo_share - 0.5)
