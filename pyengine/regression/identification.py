"""Which terms the data can tell apart, and why not the others."""

import numpy as np

from pyengine.analysis import Floats
from pyengine.regression.effects import Effects
from pyengine.regression.formula import CONSTANT

# What is left of a column, as a share of its length, when it counts as nothing.
ABSORBED = 1e-10
COLLINEAR = 1e-7


class NotIdentifiedError(Exception):
    """The data cannot answer a model. The text says why."""


def screen(
    labels: list[str], raw: Floats, within: Floats, effects: Effects
) -> tuple[list[int], dict[str, str]]:
    """The columns to keep, and a remark on each term that is dropped or that stands in for one.

    `within` is `raw` less the effects. Of collinear terms, the earlier stays.
    """
    lengths = np.linalg.norm(within, axis=0)
    is_absorbed = lengths <= ABSORBED * np.linalg.norm(raw, axis=0)
    # The triangle has the columns' geometry in a few rows.
    unit_columns = within / np.where(is_absorbed, np.inf, lengths)
    triangle = np.asarray(np.linalg.qr(unit_columns, mode="r"))
    kept: list[int] = []
    remarks: dict[str, str] = {}
    carried: dict[str, list[str]] = {}
    for index, label in enumerate(labels):
        weights = np.linalg.lstsq(triangle[:, kept], triangle[:, index])[0]
        if np.linalg.norm(triangle[:, index] - triangle[:, kept] @ weights) > COLLINEAR:
            kept.append(index)
        elif np.ptp(raw[:, index]) == 0:
            remarks[label] = "does not vary in the sample"
        elif is_absorbed[index]:
            remarks[label] = f"absorbed by the {listed(effects.absorbing(raw[:, index]))} effects"
        else:
            twins = [
                labels[k] for k, weight in zip(kept, weights, strict=True) if abs(weight) > 1e-6
            ]
            remarks[label] = f"collinear with {listed(twins)}"
            for twin in twins:
                carried.setdefault(twin, []).append(label)
    carried.pop(CONSTANT, None)
    return kept, remarks | {
        label: f"cannot be told from {listed(others)}" for label, others in carried.items()
    }


def listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
