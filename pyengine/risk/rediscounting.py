"""Liabilities at market yields (Lu, Pritsker, Zlate and Anadu, after Rauh 2017)."""

import polars as pl

from pyengine.analysis import FUND_YEAR, Floats, Tables, first_reason, omissions, writes
from pyengine.markets.yield_curves import yield_at
from pyengine.risk.durations import unused_reports, with_durations
from pyengine.risk.payment_profile import revalue
from pyengine.risk.valuations import UNUSABLE_LIABILITY

CURVES = {"treasury": "nominal", "corporate": "corporate"}  # as published: as in yield_curves


def rediscount(
    liability: Floats | float, *, duration: Floats, convexity: Floats, rate_change: Floats | float
) -> Floats:
    """Revalue liabilities at another discount rate, to second order, as the paper does.

    `rate_change` is the new rate less the reported one: -0.05 for 7.5% to 2.5%. That far away it
    understates the liability and its slope is no duration: see `payment_profile.revalue`.
    """
    return liability * (1 - duration * rate_change + convexity * rate_change**2 / 2)


@writes("rediscounted_liabilities", "omissions")
def rediscounted_liabilities(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    liability_sensitivities: pl.DataFrame,
    yield_curves: pl.DataFrame,
) -> Tables:
    """Each actuarial liability at the Treasury and the corporate yield of its duration."""
    rows = with_durations(fund_years, liability_sensitivities).join(
        funds.select("fund_id", "country"), on="fund_id"
    )
    by_curve = {curve: _at_curve(rows, yield_curves, curve) for curve in CURVES}
    return {
        "rediscounted_liabilities": pl.concat(by_curve.values())
        .filter(pl.col("reason").is_null())
        .drop("reason"),
        "omissions": pl.concat(
            [omissions(table, f"{curve}_liability") for curve, table in by_curve.items()]
            + [omissions(unused_reports(rows, liability_sensitivities), "reported_duration")]
        ),
    }


def _at_curve(rows: pl.DataFrame, yield_curves: pl.DataFrame, curve: str) -> pl.DataFrame:
    duration, convexity = rows["duration"].to_numpy(), rows["convexity"].to_numpy()
    market_rate = yield_at(
        yield_curves, curve=CURVES[curve], dates=rows["fiscal_year_end"], maturities=duration
    )
    rate, reported = rows["discount_rate"].to_numpy(), rows["actuarial_liability_usd"].to_numpy()
    change = market_rate - rate
    profile = revalue(duration=duration, convexity=convexity, rate=rate, new_rate=market_rate)
    rows = rows.with_columns(
        market_rate=market_rate,
        market_duration=profile.duration,
        liability_usd=rediscount(
            reported, duration=duration, convexity=convexity, rate_change=change
        ),
        low_default_risk_liability_usd=reported * profile.factor,
        has_parabola_turned=convexity * change >= duration,
    )
    reason = first_reason(
        *UNUSABLE_LIABILITY,
        (pl.col("discount_rate").is_null(), "no discount rate"),
        (pl.col("country") != "US", "US yields do not price another country's liability"),
        (pl.col("market_rate").is_nan(), f"no {curve} yield at the fiscal year's end"),
        (pl.col("has_parabola_turned"), "the yield is too far above the discount rate"),
        (pl.col("market_duration").is_nan(), "no pension's payments have this duration"),
    )
    return rows.select(
        *FUND_YEAR,
        "duration",
        "convexity",
        "is_imputed",
        "discount_rate",
        "market_rate",
        "market_duration",
        "liability_usd",
        "low_default_risk_liability_usd",
        reason,
        curve=pl.lit(curve),
        reported_liability_usd="actuarial_liability_usd",
        funded_ratio=pl.col("actuarial_assets_usd") / pl.col("liability_usd"),
        market_funded_ratio=pl.col("market_assets_usd") / pl.col("liability_usd"),
        market_assets_to_low_default_risk_liability=pl.col("market_assets_usd")
        / pl.col("low_default_risk_liability_usd"),
    )
