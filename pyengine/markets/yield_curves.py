"""Zero-coupon curves, bootstrapped from par yields."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import ArrayLike, NDArray

from pyengine.analysis import Floats, Tables, writes

Days = NDArray[np.datetime64]

COUPON_TIMES = np.arange(1, 61) / 2
MATURITIES = np.array([0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30])
# Treasury's long-term real average covers bonds with more than ten years to run. When it was the
# only long real yield, those bonds had about 25.
LONG_TERM_MATURITY = 25.0
# A quote stays usable over a long holiday, or until the next one of a monthly curve is due.
DAYS_A_QUOTE_HOLDS = {"nominal": 10, "real": 10, "corporate": 45}


@dataclass(frozen=True)
class Quotes:
    """Yields of shape (days, tenors), NaN where a tenor was not quoted."""

    days: Days
    tenors: Floats
    yields: Floats


def interpolate(tenors: Floats, yields: Floats, at: Floats) -> Floats:
    """Each day's yields at `at`: linear between its quoted tenors, and flat beyond them."""
    result = np.full((len(yields), len(at)), np.nan)
    patterns, pattern_of_day = np.unique(np.isfinite(yields), axis=0, return_inverse=True)
    for index, quoted in enumerate(patterns):
        if quoted.any():
            basis = np.array([np.interp(at, tenors[quoted], row) for row in np.eye(quoted.sum())])
            days = pattern_of_day == index
            result[days] = yields[np.ix_(days, quoted)] @ basis
    return result


def bootstrap(tenors: Floats, par_yields: Floats) -> Floats:
    """Continuously compounded zero yields at `COUPON_TIMES`, from semi-annual par yields."""
    coupons = interpolate(tenors, par_yields, COUPON_TIMES) / 2
    discounts = np.empty_like(coupons)
    annuity = np.zeros(len(coupons))
    for step in range(len(COUPON_TIMES)):
        discounts[:, step] = (1 - coupons[:, step] * annuity) / (1 + coupons[:, step])
        annuity += discounts[:, step]
    return -np.log(np.where(discounts > 0, discounts, np.nan)) / COUPON_TIMES


def quotes(market_series: pl.DataFrame, curve: str) -> Quotes:
    """The quoted yields of the `nominal`, `real` or `corporate` curve."""
    series = "corporate_yield" if curve == "corporate" else f"treasury_{curve}"
    if curve != "corporate":  # a month's average is no quote for its last day
        market_series = market_series.filter(frequency="daily")
    rows = market_series.filter(pl.col("series") == series, pl.col("maturity_years") > 0)
    if curve == "real":
        # The average stands in for the long end until the 20-year yield is quoted.
        first_long_quote = rows.filter(pl.col("maturity_years") >= 20)["date"].min()
        average = market_series.filter(series="treasury_real_long_term")
        if first_long_quote is not None:
            average = average.filter(pl.col("date") <= first_long_quote)
        rows = pl.concat([rows, average.with_columns(maturity_years=LONG_TERM_MATURITY)])
    rows = rows.sort("frequency", descending=True)  # a day's own quote is written last
    days, day = np.unique(rows["date"].to_numpy(), return_inverse=True)
    tenors, tenor = np.unique(rows["maturity_years"].to_numpy(), return_inverse=True)
    yields = np.full((len(days), len(tenors)), np.nan)
    yields[day, tenor] = rows["value"].to_numpy()
    return Quotes(days, tenors, yields)


def yield_at(
    yield_curves: pl.DataFrame,
    *,
    curve: str,
    dates: ArrayLike,
    maturities: ArrayLike,
    column: str = "zero_yield",
) -> Floats:
    """The yield at each date and maturity, from the last quote on or before the date.

    Linear in maturity and flat beyond the ends. NaN where the curve has no recent quote.
    """
    wanted, years = np.broadcast_arrays(
        np.asarray(dates, dtype="datetime64[D]"), np.asarray(maturities, dtype=float)
    )
    rows = yield_curves.filter(curve=curve).sort("date", "maturity_years")
    if rows.is_empty():
        return np.full(wanted.shape, np.nan)
    days = rows["date"].unique(maintain_order=True).to_numpy()
    tenors = rows["maturity_years"].unique().sort().to_numpy()
    yields = rows[column].to_numpy().reshape(len(days), len(tenors))
    day = np.searchsorted(days, wanted, side="right") - 1
    position = np.interp(np.nan_to_num(years), tenors, np.arange(len(tenors)))
    below, above = np.floor(position).astype(int), np.ceil(position).astype(int)
    result = yields[day, below] + (position - below) * (yields[day, above] - yields[day, below])
    is_recent = (day >= 0) & (wanted - days[day] <= np.timedelta64(DAYS_A_QUOTE_HOLDS[curve], "D"))
    return np.where(is_recent & np.isfinite(years), result, np.nan)


def _curve_rows(curve: str, quoted: Quotes) -> pl.DataFrame:
    stated = interpolate(quoted.tenors, quoted.yields, MATURITIES)
    if curve == "corporate":  # published as semi-annual spot yields
        par, zero = np.full_like(stated, np.nan), (1 + stated / 2) ** 2 - 1
    else:
        zero = np.expm1(
            interpolate(COUPON_TIMES, bootstrap(quoted.tenors, quoted.yields), MATURITIES)
        )
        par, is_bill = stated, COUPON_TIMES[0] > MATURITIES
        zero[:, is_bill] = (1 + par[:, is_bill] / 2) ** 2 - 1
    is_quoted = np.isfinite(quoted.yields) @ (quoted.tenors[:, None] == MATURITIES)
    return pl.DataFrame(
        {
            "curve": pl.repeat(curve, stated.size, eager=True),
            "date": np.repeat(quoted.days, len(MATURITIES)),
            "maturity_years": np.tile(MATURITIES, len(quoted.days)),
            "par_yield": par.ravel(),
            "zero_yield": zero.ravel(),
            "is_estimated": ~is_quoted.ravel(),
        },
        nan_to_null=True,
    )


@writes("yield_curves")
def yield_curves(*, market_series: pl.DataFrame) -> Tables:
    curves = {curve: quotes(market_series, curve) for curve in DAYS_A_QUOTE_HOLDS}
    return {
        "yield_curves": pl.concat(
            _curve_rows(curve, quoted) for curve, quoted in curves.items() if len(quoted.days)
        )
    }
