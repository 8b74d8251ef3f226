"""Matched samples (Andonov, Bauer and Cremers, Table B.4)."""

import numpy as np
from scipy.spatial import KDTree

from pyengine.analysis import Floats
from pyengine.regression.panel import Flags, Integers


def matched_pairs(traits: Floats, *, is_treated: Flags, years: Integers) -> Integers:
    """Rows of (treated, control) positions: each treated fund with that year's nearest control.

    `traits` has shape (rows, traits); each is measured in that year's standard deviations. A
    control may serve several times. A year that lacks either kind of fund has no pairs.
    """
    pairs = [np.empty((0, 2), dtype=np.int64)]
    for year in np.intersect1d(years[is_treated], years[~is_treated]):
        treated = np.flatnonzero(is_treated & (years == year))
        controls = np.flatnonzero(~is_treated & (years == year))
        spread = traits[years == year].std(axis=0)
        spread[spread == 0] = 1
        _, nearest = KDTree(traits[controls] / spread).query(traits[treated] / spread)
        pairs.append(np.column_stack([treated, controls[nearest]]))
    return np.concatenate(pairs)
