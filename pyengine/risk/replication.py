"""The national funded ratio at market yields, beside a published revaluation of the same year."""

import polars as pl

from pyengine.analysis import FUND_YEAR, Tables

YEAR, PUBLISHED, TOLERANCE = 2021, 0.438, 0.02
FEWEST_PLANS = 100  # fewer do not stand for the nation


def rediscounting_check(
    *, funds: pl.DataFrame, fund_years: pl.DataFrame, rediscounted_liabilities: pl.DataFrame
) -> Tables:
    """One row of the scoreboard, or none unless the real US public plans are loaded."""
    real = funds.filter(~pl.col("is_synthetic"), peer_group="US public")
    plans = (
        rediscounted_liabilities.filter(curve="treasury", fiscal_year=YEAR)
        .join(real, on="fund_id", how="semi")
        .join(fund_years.select(*FUND_YEAR, "market_assets_usd").drop_nulls(), on=FUND_YEAR)
        .sort("fund_id")
    )
    computed = pl.col("market_assets_usd").sum() / pl.col("liability_usd").sum()
    is_near = (computed - PUBLISHED).abs() <= TOLERANCE
    check = plans.select(
        paper=pl.lit("lu_pritsker_zlate_anadu"),
        exhibit=pl.lit("Rediscounting"),
        item=pl.lit(f"market funded ratio at Treasury yields, fiscal {YEAR}"),
        published=PUBLISHED,
        computed=computed,
        tolerance=TOLERANCE,
        verdict=pl.when(is_near).then(pl.lit("matches")).otherwise(pl.lit("differs")),
        note=pl.lit(
            "Not from the paper's tables: the Hoover Institution's revaluation of its own sample "
            f"of plans. Ours sums the {len(plans)} US public plans loaded."
        ),
    )
    return {"replication_checks": check if len(plans) >= FEWEST_PLANS else check.clear()}
