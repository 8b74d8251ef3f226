"""The parts in which plans miss together, and what is believed of each before any evidence.

docs/methods/outlook.md says where the sizes come from.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import polars as pl
from scipy.linalg import block_diag

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.outlook.reports import WEIGHT_COLUMNS

# Classes that no market prices, and the standard deviation of their miss in a year.
CLASS_PARTS = (
    (("private_equity", "real_estate", "other_alternatives"), 0.055),
    (("private_equity",), 0.015),
    (("real_estate",), 0.055),
    (("hedge_funds",), 0.035),
)
IN_PART = np.array([[name in classes for classes, _ in CLASS_PARTS] for name in PRICED_CLASSES])
# Of its variance, this share lasts. The rest builds up over some years and is given back, as
# appraisals drift from markets and return (a Matérn process of order 3/2).
LASTING_SHARE, SWING_YEARS = 0.25, 2
# Each peer group also misses by itself, so its reports say little about another group. And plans
# whose years end in different quarters value private assets with different delays.
GROUP_MISS, COHORT_MISS = 0.0075, 0.08
COHORT_FLOOR = 0.15  # added to the private share, since a cohort also misses as a whole
OWN_MISS = 0.015  # of one large plan, beside all that it shares

_QUARTER = pl.col("fiscal_year_end").dt.offset_by("-7d").dt.quarter()
_COHORT = pl.format("{} Q{}", "peer_group", _QUARTER)


@dataclass(frozen=True)
class Parts:
    groups: list[str]
    cohorts: list[str]

    @classmethod
    def of(cls, years: pl.DataFrame) -> Self:
        groups, cohorts = years.select("peer_group", cohort=_COHORT)
        return cls(groups.unique().sort().to_list(), cohorts.unique().sort().to_list())

    def of_plans(self, years: pl.DataFrame) -> Floats:
        """Each plan-year's exposures: shape (rows, parts)."""
        group, cohort = years.select("peer_group", cohort=_COHORT)
        by_class = years[WEIGHT_COLUMNS].to_numpy() @ IN_PART
        in_group = [(group == name).fill_null(False).to_numpy() for name in self.groups]
        in_cohort = [(cohort == name).fill_null(False).to_numpy() for name in self.cohorts]
        return np.column_stack(
            [by_class, *in_group, *((by_class[:, 0] + COHORT_FLOOR) * is_in for is_in in in_cohort)]
        )

    def of_class(self, name: str) -> Floats:
        return np.r_[IN_PART[PRICED_CLASSES.index(name)], [0.0] * len(self.groups + self.cohorts)]

    def prior_root(self, quarters: int) -> Floats:
        """R such that the quarterly misses, part after part, have the covariance RR'."""

        def correlation(years: Floats | float) -> Floats:
            distance = np.sqrt(3) * np.abs(years) / SWING_YEARS
            return (1 + distance) * np.exp(-distance)

        years, change = np.arange(quarters + 1) / 4, np.diff(np.eye(quarters + 1), axis=0)
        swing = change @ correlation(years - years[:, None]) @ change.T / (2 - 2 * correlation(1))
        lasting = np.eye(quarters) / 4
        root = np.linalg.cholesky(LASTING_SHARE * lasting + (1 - LASTING_SHARE) * swing)
        sizes = [GROUP_MISS] * len(self.groups) + [COHORT_MISS] * len(self.cohorts)
        return block_diag(
            *(size * root for _, size in CLASS_PARTS), *(size * np.sqrt(lasting) for size in sizes)
        )
