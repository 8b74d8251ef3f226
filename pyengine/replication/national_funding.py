"""The national funded ratio at market yields, beside a published revaluation of the same year."""

from collections.abc import Iterator

import polars as pl

from pyengine.analysis import FUND_YEAR
from pyengine.replication.verdicts import Check

_YEAR, _PUBLISHED, _TOLERANCE = 2021, 0.438, 0.01
_FEWEST_PLANS = 100  # fewer do not stand for the nation


def national_funding_checks(
    funds: pl.DataFrame, fund_years: pl.DataFrame, rediscounted_liabilities: pl.DataFrame
) -> Iterator[Check]:
    plans = (
        rediscounted_liabilities.filter(curve="treasury", fiscal_year=_YEAR)
        .join(funds.filter(peer_group="US public"), on="fund_id", how="semi")
        .join(fund_years.select(*FUND_YEAR, "market_assets_usd").drop_nulls(), on=FUND_YEAR)
        .sort("fund_id")
    )
    if len(plans) >= _FEWEST_PLANS:
        yield Check(
            "Rediscounting",
            f"market funded ratio at Treasury yields, fiscal {_YEAR}",
            _PUBLISHED,
            plans.select(pl.sum("market_assets_usd") / pl.sum("liability_usd")).item(),
            _TOLERANCE,
            "Not from the paper's tables: the Hoover Institution's revaluation of its own sample "
            f"of plans. Ours sums the {len(plans)} US public plans loaded.",
            kind="reproduced",
        )
