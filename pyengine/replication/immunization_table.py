"""Pennacchi and Rastad's Table 4, from the rounded moments of their Table 1."""

from collections.abc import Iterator

import numpy as np

from pyengine.analysis import Floats
from pyengine.hedging.immunization import PAPER_CLASSES, TABLE_4_COLUMNS, typical_allocation
from pyengine.markets.covariance import Covariance
from pyengine.markets.printed_moments import PRINTED_COVARIANCE
from pyengine.replication.verdicts import Check, rounding_error
from pyengine.tracking_error import BONDS, TYPICAL_ACTIVE_SHARE, tracking_error

# A value for each of the eight columns; None where the class is not allowed.
_PRINTED = {
    "us_equity": (-0.0886, -0.1259, 0, 0.0794, -0.1320, 0.0094, 0, 0),
    "non_us_equity": (-0.0109, -0.0285, 0, 0.1109, 0.0669, -0.0160, 0, 0),
    "us_bonds": (1.5991, 1.3586, 1, -0.0005, 0.1702, 0.6048, 0.6998, 0.1367),
    "non_us_bonds": (-0.0103, -0.1719, 0, -0.1405, -0.1131, 0.1814, 0.2143, 0),
    "real_estate": (-0.0662, -0.0322, 0, -0.0167, -0.0037, 0.0395, 0.0034, 0),
    "private_equity": (0.2442, None, 0, -0.3460, None, -0.2021, 0, 0),
    "hedge_funds": (-0.6673, None, 0, -0.0725, None, 0.3830, 0.0824, 0),
    "tips": (None, None, None, 1.3859, 1.0117, None, None, 0.8633),
    "tracking_error": (0.04054, 0.05004, 0.06444, 0.02945, 0.06613, 0.06444, 0.06583, 0.04436),
}
_HALF_DIGIT = 0.00005  # of a weight or volatility; correlations have one digit more, so are left
_LARGEST_TOLERANCE = 0.001  # what an independent recomputation achieved
_MISPRINT = (
    "Cannot exceed column 8's 0.04436, whose portfolio is also allowed here. "
    "This column's own printed weights give {:.5f}."
)


def immunization_checks() -> Iterator[Check]:
    cells = [
        (column, name, published)
        for name, row in _PRINTED.items()
        for column, published in enumerate(row, start=1)
        if published is not None
    ]
    names, matrix = PRINTED_COVARIANCE.names, PRINTED_COVARIANCE.matrix
    volatilities = PRINTED_COVARIANCE.volatilities

    def cells_from(moved: Floats) -> Floats:
        scale = moved / volatilities
        covariance = Covariance(names, matrix * np.outer(scale, scale))
        found = {key: typical_allocation(covariance, rule) for key, rule in TABLE_4_COLUMNS.items()}
        return np.array([found[column][name] for column, name, _ in cells])

    errors = rounding_error(cells_from, volatilities, half_digits=np.full(len(names), _HALF_DIGIT))
    for (column, name, published), computed, error in zip(
        cells, cells_from(volatilities), errors, strict=True
    ):
        half_digit = _HALF_DIGIT / 10 if name == "tracking_error" else _HALF_DIGIT
        tolerance = min(error + half_digit, _LARGEST_TOLERANCE)
        check = Check("Table 4", f"column {column}: {name}", published, computed, tolerance)
        if (column, name) == (5, "tracking_error"):
            meant = _printed_weights_error(column)
            check = check._replace(corrected=meant, note=_MISPRINT.format(meant))
        yield check


def _printed_weights_error(column: int) -> float:
    """The tracking error of a column's weights as they are printed."""
    classes = [name for name in PAPER_CLASSES if _PRINTED[name][column - 1] is not None]
    return tracking_error(
        np.array([[_PRINTED[name][column - 1] for name in classes]]),
        PRINTED_COVARIANCE,
        classes=classes,
        bond=BONDS[TABLE_4_COLUMNS[column].basis],
        wage_exposure=TYPICAL_ACTIVE_SHARE,
        bond_exposure=1.0,
    ).item()
