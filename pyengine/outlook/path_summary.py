"""What is kept of simulated paths: yearly percentiles, Boyd and Yin's risks, and when assets end.

Paths are (years, plans, paths). `liabilities` and `payrolls` are (years, plans); where a payroll
is NaN, so is every figure on the employer's rate.
"""

from math import ceil

import numpy as np

from pyengine.analysis import Floats
from pyengine.outlook.order_statistics import order_statistics
from pyengine.outlook.projection import Paths

PERCENTILES = (5, 25, 50, 75, 95)
PERCENTILE_COLUMNS = [
    name.format(f"p{p:02}")
    for name in ("funded_ratio_{}", "employer_rate_{}", "employer_cost_{}_usd")
    for p in PERCENTILES
]
RISK_COLUMNS = [f"{x}_probability" for x in ("low_funding", "high_rate", "sharp_rise", "depletion")]
DEPLETION_PERCENTILES = (5, 50, 95)
DEPLETION_YEARS = [f"depletion_year_p{p:02}" for p in DEPLETION_PERCENTILES]
DEPLETION_COLUMNS = [
    *DEPLETION_YEARS,
    "pay_as_you_go_year",
    "pay_as_you_go_usd",
    "pay_as_you_go_rate",
]

CACHED_CELLS = 200_000  # enough to outweigh the cost of a call, few enough to stay in the cache

LOW_FUNDED_RATIO = 0.4
HIGH_EMPLOYER_RATE = 0.3
SHARP_RISE, SHARP_RISE_YEARS = 0.1, 5


def path_risks(
    assets: Paths, contributions: Paths, *, liabilities: Floats, payrolls: Floats
) -> Floats:
    """The share of paths on which each mishap occurs in any year, as (plans, `RISK_COLUMNS`)."""
    rates = contributions / payrolls[..., None].astype(contributions.dtype)
    has_risen = np.zeros(rates.shape[1:], dtype=bool)
    for year in range(1, len(rates)):
        recent_low = rates[max(year - SHARP_RISE_YEARS, 0) : year].min(axis=0)
        has_risen |= rates[year] - recent_low > SHARP_RISE
    is_low = assets < LOW_FUNDED_RATIO * liabilities[..., None].astype(assets.dtype)
    has_payroll = np.isfinite(payrolls[0])
    return np.column_stack(
        [
            is_low.any(axis=0).mean(axis=-1),
            np.where(has_payroll, (rates > HIGH_EMPLOYER_RATE).any(axis=0).mean(axis=-1), np.nan),
            np.where(has_payroll, has_risen.mean(axis=-1), np.nan),
            (assets <= 0).any(axis=0).mean(axis=-1),
        ]
    )


def path_depletion(assets: Paths, *, net_benefits: Floats, payrolls: Floats) -> Floats:
    """When assets run out, in years from the start, as (plans, `DEPLETION_COLUMNS`).

    A percentile is NaN unless that share of all paths runs out. The pay-as-you-go year follows the
    median or, with none, the 5th percentile, and its cost is that year's `net_benefits`.
    """
    years, plans, paths = assets.shape
    has_run_out, counts = np.zeros((plans, paths), dtype=bool), np.zeros((years, plans))
    for year in np.flatnonzero(assets.min(axis=(1, 2)) <= 0):
        has_run_out |= assets[year] <= 0
        counts[year:] = [np.count_nonzero(plan) for plan in has_run_out]
    is_reached = 100 * counts >= paths * np.array(DEPLETION_PERCENTILES)[:, None, None]
    percentiles = np.where(is_reached[:, -1], 1 + is_reached.argmax(axis=1), np.nan)
    after = np.nan_to_num(np.fmax(*percentiles[:2])).astype(int).clip(max=years - 1)
    cost, payroll = (amounts[after, np.arange(plans)] for amounts in (net_benefits, payrolls))
    paying = np.where(is_reached[0, -1], [after + 1, cost, cost / payroll], np.nan)
    return np.vstack([percentiles, paying]).T


def percentiles_of(amounts: Paths) -> Floats:
    """Nearest-rank percentiles, as (plans, years, `PERCENTILES`)."""
    years, plans, paths = amounts.shape
    ranks = np.rint(np.array(PERCENTILES) / 100 * (paths - 1)).astype(int)
    rows = amounts.reshape(-1, paths).astype(np.float32, copy=False)
    found = np.repeat(rows[:, :1], len(ranks), axis=1)
    # A bill that is held at one rate is the same on nearly every path.
    suspects = np.flatnonzero((rows[:, :8] == rows[:, :1]).all(axis=1))
    varied = np.setdiff1d(np.arange(len(rows)), [r for r in suspects if not np.ptp(rows[r])])
    step = ceil(CACHED_CELLS / paths)
    for first in range(0, len(varied), step):
        part = varied[first : first + step]
        found[part] = order_statistics(rows[part], ranks)
    return found.astype(float).reshape(years, plans, -1).swapaxes(0, 1)
