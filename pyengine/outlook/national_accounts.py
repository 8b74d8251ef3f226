"""The Federal Reserve's total of state and local plans' assets, as a reading of the shared miss."""

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.markets.observed import Observed
from pyengine.markets.yield_curves import Days
from pyengine.outlook.indexes import Indexes
from pyengine.outlook.miss_parts import OWN_MISS, Parts
from pyengine.outlook.shared_miss import Readings, Spans

NATIONAL_SERIES, NATIONAL_GROUP = "z1_funded_assets", "US public"
DELAY_DAYS = 75  # from a quarter's end to its publication
# The accounts stray from the plans' own total and come back, since they value assets on other
# dates. This is the stray from 2018 to June 2022. It is larger after a wild year in markets.
STRAY, STRAY_KEPT_A_QUARTER = 0.011, 0.5
DRIFT = 0.004  # in a year: they cover more plans, and their latest quarters are revised
# Once plans have reported, the accounts are benchmarked to them, which can shift their level by
# points. So the gap of a well reported quarter says nothing of later ones: only growth is used.
BENCHMARKING = 0.1
LARGEST_STEP = 0.15  # a plan whose quarter is further from the median has changed its scope


def national_readings(
    accounts: Observed, rolled: pl.DataFrame, parts: Parts, indexes: Indexes
) -> Readings:
    """Each quarter's growth of the accounts, beyond that of the plans' `rolled` assets.

    These were rolled on markets and the plans' own reports alone. So only plans that have not
    reported a year can account for a gap in it.
    """
    as_of, assets, opening = pl.col("as_of"), pl.col("market_assets_usd"), pl.col("opening")
    quarters = pl.DataFrame(
        {"start": accounts.days[:-1], "as_of": accounts.days[1:], "z1": accounts.log_returns}
    ).filter(pl.col("z1").is_finite())
    step = (assets / opening).log()
    rows = (
        rolled.join(quarters, on="as_of")
        .join(rolled.select("fund_id", start="as_of", opening=assets), on=["fund_id", "start"])
        .filter(opening > 0, assets > 0)
        .filter((step - step.median().over(as_of)).abs() < LARGEST_STEP)
        .sort("as_of", "fund_id")
        .with_columns(share=opening / opening.sum().over(as_of))
        .with_columns(
            unreported=pl.col("share")
            * pl.col("reported_return").is_null()
            * pl.col("unknown_share")
        )
    )
    unreported = pl.col("unreported")
    totals = rows.group_by("start", "as_of", maintain_order=True).agg(
        miss=pl.col("z1").first() - (assets.sum() / opening.sum()).log(),
        drift=DRIFT**2
        + OWN_MISS**2 * (unreported**2).sum()
        + (BENCHMARKING * (1 - unreported.sum()) ** 4) ** 2,
    )
    starts, ends = totals["start"].to_numpy(), totals["as_of"].to_numpy()
    by_plan = parts.of_plans(rows) * rows["unreported"].to_numpy()[:, None]
    exposures = np.zeros((len(ends), by_plan.shape[1]))
    np.add.at(exposures, np.searchsorted(ends, rows["as_of"].to_numpy()), by_plan)

    def size(days: Days) -> Floats:
        return STRAY * np.sqrt(indexes.market_years(days - 365, days).clip(0.5))

    def stray(one: Days, other: Days) -> Floats:
        quarters_apart = np.round(np.abs(one[:, None] - other).astype(float) / 91.3)
        return np.outer(size(one), size(other)) * STRAY_KEPT_A_QUARTER**quarters_apart

    noise = stray(ends, ends) + stray(starts, starts) - stray(ends, starts) - stray(starts, ends)
    return Readings(
        "the national accounts",
        pl.col("peer_group") == NATIONAL_GROUP,
        Spans(exposures, starts, ends),
        totals["miss"].to_numpy(),
        noise + np.diag(totals["drift"].to_numpy() / 4),
        ends + DELAY_DAYS,
    )
