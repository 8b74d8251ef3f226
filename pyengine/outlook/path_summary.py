"""What is kept of simulated paths: yearly percentiles, and Boyd and Yin's risks.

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
    f"{x}_p{p:02}" for x in ("funded_ratio", "employer_rate") for p in PERCENTILES
]
RISK_COLUMNS = [f"{x}_probability" for x in ("low_funding", "high_rate", "sharp_rise", "depletion")]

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


def path_percentiles(
    assets: Paths, contributions: Paths, *, liabilities: Floats, payrolls: Floats
) -> Floats:
    """Nearest-rank percentiles, as (plans, years, `PERCENTILE_COLUMNS`)."""
    years, plans, paths = assets.shape
    ranks = np.rint(np.array(PERCENTILES) / 100 * (paths - 1)).astype(int)

    def percentiles(amounts: Paths) -> Paths:
        rows = amounts.reshape(-1, paths).astype(np.float32, copy=False)
        parts = np.array_split(rows, min(ceil(rows.size / CACHED_CELLS), len(rows)))
        return np.vstack([order_statistics(part, ranks) for part in parts]).reshape(
            years, plans, -1
        )

    funded_ratios = percentiles(assets) / liabilities[..., None]
    employer_rates = percentiles(contributions) / payrolls[..., None]
    return np.concatenate([funded_ratios, employer_rates], axis=-1).swapaxes(0, 1)
