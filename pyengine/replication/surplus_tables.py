"""Yang's Tables 4 and 5, from the rounded moments of Tables 2 and 3."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.hedging.settings import SurplusAllocation
from pyengine.hedging.surplus_allocations import WEIGHTS, surplus_weights, typical_cases
from pyengine.hedging.surplus_moments import PRINTED_MOMENTS, Moments
from pyengine.replication.verdicts import Check, rounding_error

_AVERSIONS = (1, 2, 3, 10)
_APPROACHES = ("asset_only", "asset_liability")
_HALF_DIGIT = 0.00005  # of a weight, mean or volatility, all printed to a hundredth of a percent
_HALF_DIGITS = np.repeat([_HALF_DIGIT, 0.005], [9, 15])  # of the moments, then the correlations
# The worst that rounding can do would hide the liabilities' whole effect, so it is capped, by
# number of assets, at what an independent recomputation achieved.
_LARGEST_TOLERANCE = {2: 0.0015, 3: 0.01}

# Percentages, by basis, number of assets and approach. A row for each of foreign equity,
# domestic equity and bonds; a column for each risk aversion.
# fmt: off
_TABLE_4 = {
    ("nominal", 2, "asset_only"): (
        (55.52, 37.41, 31.37, 22.92), (44.48, 62.59, 68.63, 77.08)),
    ("nominal", 2, "asset_liability"): (
        (55.89, 37.78, 31.75, 23.30), (44.11, 62.22, 68.25, 76.70)),
    ("nominal", 3, "asset_only"): (
        (61.19, 37.35, 29.41, 18.28), (119.66, 61.85, 42.58, 15.61), (-80.85, 0.80, 28.01, 66.11)),
    ("nominal", 3, "asset_liability"): (
        (61.57, 37.73, 29.79, 18.55), (119.37, 61.56, 42.29, 15.31), (-80.94, 0.71, 27.92, 66.14)),
    ("real", 2, "asset_only"): (
        (55.05, 35.80, 29.39, 20.40), (44.95, 64.20, 70.61, 79.60)),
    ("real", 2, "asset_liability"): (
        (59.35, 40.01, 33.68, 24.70), (40.65, 59.99, 66.32, 75.30)),
    ("real", 3, "asset_only"): (
        (61.21, 36.13, 27.78, 16.07), (133.56, 68.97, 47.44, 17.30), (-94.77, -5.10, 24.78, 66.63)),
    ("real", 3, "asset_liability"): (
        (65.89, 40.81, 32.45, 20.75), (134.8, 70.22, 48.69, 18.55), (-100.69, -11.03, 18.86, 60.7)),
}
_TABLE_5 = _TABLE_4 | {
    ("nominal", 3, "asset_only"): (
        (55.52, 37.35, 29.41, 18.28), (44.48, 61.85, 42.58, 15.61), (0, 0.80, 28.01, 66.11)),
    ("nominal", 3, "asset_liability"): (
        (55.89, 37.73, 29.79, 18.55), (44.11, 61.56, 42.29, 15.31), (0, 0.71, 27.92, 66.14)),
    ("real", 3, "asset_only"): (
        (55.05, 35.80, 27.78, 16.07), (44.95, 64.20, 47.44, 17.30), (0, 0, 24.78, 66.63)),
    ("real", 3, "asset_liability"): (
        (59.35, 40.01, 32.45, 20.75), (40.65, 59.99, 48.69, 18.55), (0, 0, 18.86, 60.70)),
}
# fmt: on

# By equation 9, liabilities shift a weight by the same amount at every risk aversion. These
# printed values alone break that rule. Keys are basis, risk aversion and printed value.
_CORRECTIONS = {
    ("real", 2, 40.01): 40.10,
    ("real", 2, 59.99): 59.90,
    ("nominal", 10, 18.55): 18.66,
    ("nominal", 10, 66.14): 66.02,
}
_MISPRINT = (
    "Most likely {:.2f}%: liabilities shift this weight equally at every risk aversion, "
    "and do in the other columns."
)


def surplus_checks() -> Iterator[Check]:
    for (exhibit, printed, is_short), moments, count in product(
        (("Table 4", _TABLE_4, True), ("Table 5", _TABLE_5, False)), PRINTED_MOMENTS, (2, 3)
    ):
        cases = _weights_and_tolerances(moments, asset_count=count, allows_short_sales=is_short)
        for approach, aversion, weights, tolerances in cases:
            for asset, row in enumerate(printed[moments.basis, count, approach]):
                percent = row[_AVERSIONS.index(aversion)]
                meant = _CORRECTIONS.get((moments.basis, aversion, percent))
                yield Check(
                    exhibit,
                    f"{moments.basis}, {count} assets, {approach}, "
                    f"risk aversion {aversion}: {WEIGHTS[asset]}",
                    published=round(percent / 100, 4),
                    computed=weights[asset],
                    tolerance=tolerances[asset],
                    note=None if meant is None else _MISPRINT.format(meant),
                    corrected=None if meant is None else meant / 100,
                )


def shift_checks() -> Iterator[Check]:
    """What liabilities add to each weight of Table 4, which is the paper's point.

    Rounded means move both approaches alike, by more than this, so no single weight can show it.
    A shift that rounding alone could cancel is not scored.
    """
    cases = _cases()
    for moments, count in product(PRINTED_MOMENTS, (2, 3)):
        weights = partial(_weights, moments, cases, asset_count=count, allows_short_sales=True)

        def shifts(inputs: Floats, weights: Callable[[Floats], Floats] = weights) -> Floats:
            each, is_hedged = weights(inputs), (cases["approach"] != "asset_only").to_numpy()
            return each[is_hedged][0] - each[~is_hedged][0]

        inputs = _inputs(moments)
        tolerances = rounding_error(shifts, inputs, half_digits=_HALF_DIGITS) + 2 * _HALF_DIGIT
        alone, hedged = (_TABLE_4[moments.basis, count, approach] for approach in _APPROACHES)
        for asset, computed in enumerate(shifts(inputs)[:count]):
            published = round((hedged[asset][0] - alone[asset][0]) / 100, 4)
            item = f"{moments.basis}, {count} assets, shift due to liabilities: {WEIGHTS[asset]}"
            if tolerances[asset] < abs(published):
                yield Check("Table 4", item, published, computed, tolerances[asset])


def _weights_and_tolerances(
    moments: Moments, *, asset_count: int, allows_short_sales: bool
) -> Iterator[tuple[str, int, Floats, Floats]]:
    """For each approach and risk aversion: the weights, and how far rounding could move them."""
    cases = _cases()
    weights = partial(
        _weights, moments, cases, asset_count=asset_count, allows_short_sales=allows_short_sales
    )
    errors = rounding_error(weights, _inputs(moments), half_digits=_HALF_DIGITS)
    tolerances = np.minimum(errors + _HALF_DIGIT, _LARGEST_TOLERANCE[asset_count])
    aversions = map(int, cases["risk_aversion"])
    return zip(cases["approach"], aversions, weights(_inputs(moments)), tolerances, strict=True)


def _cases() -> pl.DataFrame:
    return typical_cases(SurplusAllocation(risk_aversions=_AVERSIONS))


def _inputs(moments: Moments) -> Floats:
    return np.r_[moments.means, moments.volatilities, moments.correlations]


def _weights(
    moments: Moments,
    cases: pl.DataFrame,
    inputs: Floats,
    *,
    asset_count: int,
    allows_short_sales: bool,
) -> Floats:
    means, volatilities, correlations = np.split(inputs, [3, 9])
    moved = moments._replace(means=means, volatilities=volatilities, correlations=correlations)
    return surplus_weights(
        moved, cases, asset_count=asset_count, allows_short_sales=allows_short_sales
    )
