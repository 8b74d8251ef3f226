"""Every asset class's daily return on one calendar, with what is estimated marked."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.bond_returns import bill_returns, zero_coupon_returns
from pyengine.markets.compounding import LONGEST_CLOSURE, returns_between
from pyengine.markets.observed import HEDGE_FUND_COMPOSITE, Observed
from pyengine.markets.stand_ins import FACTORS, STAND_INS
from pyengine.markets.yield_curves import Days, Quotes, quotes

Flags = NDArray[np.bool_]

PUBLISHED_AS = {
    "us_equity": "us_market",
    "non_us_equity": "developed_market",
    "small_minus_big": "us_small_minus_big",
    "high_minus_low": "us_high_minus_low",
}
NOMINAL_ZEROS = {"treasury_5y": 5, "treasury_10y": 10, "nominal_bond_15y": 15, "treasury_20y": 20}
REAL_ZEROS = {"tips": 7, "real_bond_15y": 15}
THRIFT_FUNDS = ("tsp_c", "tsp_s", "tsp_i", "tsp_f")
# It has no dividends, so it serves only for the weeks since the last total return.
PRICE_INDEX, LONGEST_WITHOUT_DIVIDENDS = "cboe_spx", np.timedelta64(120, "D")

# A bridge is fitted on two years of ten-day returns: foreign closes lag US ones by a day.
BRIDGE_WINDOW, BRIDGE_HORIZON = 500, 10


@dataclass(frozen=True)
class Daily:
    """A series on the common calendar. Its log returns are NaN before it begins."""

    log_returns: Floats
    source: str
    is_stand_in: Flags
    is_bridged: Flags
    is_own: Flags
    """Where a user's series, and not `source`, gives the return."""


def measured(log_returns: Floats, source: str) -> Daily:
    no = np.zeros(len(log_returns), dtype=bool)
    return Daily(log_returns, source, no, no, no)


def trading_calendar(observed: dict[str, Observed]) -> Days:
    """The days on which US stocks have a price. Bonds alone cannot say what stocks did."""
    calendar = _total_return_days(observed)
    longest = _carried_on(calendar, observed.get(PRICE_INDEX))
    return longest[longest <= calendar[-1] + LONGEST_WITHOUT_DIVIDENDS]


def _total_return_days(observed: dict[str, Observed]) -> Days:
    days = _carried_on(observed["us_market"].days, observed.get("tsp_c"))
    return _carried_on(days, observed.get("us_equity"))


def _carried_on(days: Days, series: Observed | None) -> Days:
    """With the series' later days, as far as its first hole."""
    if series is None or series.frequency != "daily":
        return days
    later = series.days[series.days > days[-1]]
    is_unbroken = np.logical_and.accumulate(np.diff(np.r_[days[-1:], later]) <= LONGEST_CLOSURE)
    return np.r_[days, later[is_unbroken]]


def daily_returns(
    market_series: pl.DataFrame, observed: dict[str, Observed], calendar: Days
) -> dict[str, Daily]:
    nominal, real = (_unbroken(market_series, curve) for curve in ("nominal", "real"))
    cash = _cash(nominal, calendar)
    inflation = daily_inflation(market_series, calendar)
    thrift = {name: observed[name].on(calendar) for name in THRIFT_FUNDS if name in observed}
    series = {
        **{
            name: measured(observed[published].on(calendar), "french")
            for name, published in PUBLISHED_AS.items()
        },
        **_zeros(nominal, NOMINAL_ZEROS, calendar),
    }
    only_average_quoted = calendar <= real.days[np.isfinite(real.yields[:, 0]).argmax()]
    for name, bond in _zeros(real, REAL_ZEROS, calendar).items():
        series[name] = replace(
            measured(bond.log_returns + inflation.log_returns, "treasury, bls"),
            is_stand_in=only_average_quoted,
            is_bridged=inflation.is_bridged,
        )
    # Only a class can be replaced: a user's "treasury_10y" is more likely a yield than a return.
    own = {name: observed[name] for name in PRICED_CLASSES if name in observed}
    stocks = _with_own_series(series["us_equity"], own.get("us_equity"), calendar)
    anchors = [*thrift.values(), stocks.log_returns]
    excess_anchors = np.column_stack(anchors) - cash.log_returns[:, None]
    total_return_days = len(_total_return_days(observed))
    for name, late in series.items():
        funding = 0.0 if name in FACTORS else cash.log_returns
        bridged = _bridge(late, excess_anchors, funding, days=total_return_days)
        series[name] = _with_own_series(bridged, own.get(name), calendar)
        if total_return_days < len(calendar):
            prices = observed[PRICE_INDEX].on(calendar) - cash.log_returns
            series[name] = _bridge(series[name], prices[:, None], funding, days=len(calendar))
    series["cash"] = _with_own_series(cash, own.get("cash"), calendar)
    for name, stand_in in STAND_INS.items():
        mixed = _mix(stand_in.mix, series)
        if name == "us_bonds" and "tsp_f" in thrift:
            mixed = replace(_overlay(mixed, thrift["tsp_f"]), source="tsp")
        if name == "hedge_funds":
            mixed = _with_own_series(mixed, observed.get(HEDGE_FUND_COMPOSITE), calendar)
        if name == "commodities" and "commodity_index" in observed:
            # Spot prices, averaged over the month: still a stand-in for what funds hold.
            mixed = replace(
                _with_own_series(mixed, observed["commodity_index"], calendar),
                is_stand_in=mixed.is_stand_in,
            )
        series[name] = _with_own_series(mixed, own.get(name), calendar)
    return series


def _unbroken(market_series: pl.DataFrame, curve: str) -> Quotes:
    quoted = quotes(market_series, curve)
    for gap in np.flatnonzero(np.diff(quoted.days) > LONGEST_CLOSURE):
        raise ValueError(
            f"inputs/treasury has no {curve} yields between {quoted.days[gap]} and "
            f"{quoted.days[gap + 1]}. Add the file for those dates, or refresh with downloads."
        )
    return quoted


def _zeros(quoted: Quotes, maturities: dict[str, int], calendar: Days) -> dict[str, Daily]:
    returns = zero_coupon_returns(quoted, list(maturities.values()))
    return {
        name: measured(Observed("daily", quoted.days, returns[:, i]).on(calendar), "treasury")
        for i, name in enumerate(maturities)
    }


def _cash(nominal: Quotes, calendar: Days) -> Daily:
    """Bills, which go on earning their last rate after the last quote."""
    earned = bill_returns(nominal)
    daily_rate = earned[-1] / (nominal.days[-1] - nominal.days[-2]).astype(float)
    later = calendar[calendar > nominal.days[-1]]
    days = np.r_[nominal.days, later]
    earned = np.r_[earned, daily_rate * np.diff(days[len(earned) :]).astype(float)]
    bills = measured(Observed("daily", days, earned).on(calendar), "treasury")
    return replace(bills, is_bridged=calendar > nominal.days[-1])


def daily_inflation(market_series: pl.DataFrame, calendar: Days) -> Daily:
    """Each month's inflation, spread evenly; the last year's pace where no index exists yet."""
    cpi = market_series.filter(series="cpi", frequency="monthly").sort("date")
    months, level = cpi["date"].to_numpy(), np.log(cpi["value"].to_numpy())
    day, known = calendar.astype(float), months.astype(float)
    pace = (level[-1] - np.interp(known[-1] - 365, known, level)) / 365
    path = np.interp(day, known, level, left=np.nan) + pace * np.maximum(day - known[-1], 0)
    month, has_index = calendar.astype("datetime64[M]"), months.astype("datetime64[M]")
    is_measured = np.isin(month, has_index) & np.isin(month - 1, has_index)
    return replace(measured(np.r_[np.nan, np.diff(path)], "bls"), is_bridged=~is_measured)


def _bridge(late: Daily, excess_anchors: Floats, funding: Floats | float, *, days: int) -> Daily:
    """Carry a series that ends early through the first `days`, by regression on those that last."""
    is_known = np.isfinite(late.log_returns)
    if is_known[days - 1 :].any() or not is_known.any():
        return late
    end = np.flatnonzero(is_known)[-1] + 1
    start = max(end - BRIDGE_WINDOW, int(is_known.argmax()))
    is_current = np.isfinite(excess_anchors[start:days]).all(axis=0)
    anchors = excess_anchors[:, is_current]
    known = np.column_stack([late.log_returns - funding, anchors])[start:end]
    known = np.cumsum(known[np.isfinite(known).all(axis=1)], axis=0)
    spans = known[BRIDGE_HORIZON:] - known[:-BRIDGE_HORIZON]
    slopes = np.linalg.lstsq(spans[:, 1:], spans[:, 0])[0]
    is_bridged = np.isin(np.arange(len(is_known)), range(end, days))
    # With nothing current to go by, the series simply ends.
    estimate = anchors @ slopes + funding if is_current.any() else np.nan
    return replace(
        late,
        log_returns=np.where(is_bridged, estimate, late.log_returns),
        is_bridged=late.is_bridged | is_bridged,
    )


def _mix(weights: dict[str, float], series: dict[str, Daily]) -> Daily:
    invested = sum(weight for name, weight in weights.items() if name not in FACTORS)
    held = {**weights, "cash": 1 - invested}
    simple = np.array(list(held.values())) @ np.expm1([series[name].log_returns for name in held])
    is_bridged = np.any([series[name].is_bridged for name in held], axis=0)
    mixed = measured(np.log1p(simple), "stand-in")
    return replace(mixed, is_stand_in=np.ones_like(is_bridged), is_bridged=is_bridged)


def _overlay(base: Daily, log_returns: Floats) -> Daily:
    keep = np.isnan(log_returns)
    return replace(
        base,
        log_returns=np.where(keep, base.log_returns, log_returns),
        is_stand_in=base.is_stand_in & keep,
        is_bridged=base.is_bridged & keep,
    )


def _with_own_series(base: Daily, own: Observed | None, calendar: Days) -> Daily:
    """Put a user's series in the place of ours wherever it has values.

    A slower series has no daily moves, so ours are kept and shifted until each
    period compounds to the user's return. Those days remain stand-ins.
    """
    if own is None:
        return base
    if own.frequency == "daily":
        log_returns = own.on(calendar)
        return replace(_overlay(base, log_returns), is_own=np.isfinite(log_returns))
    ours = returns_between(calendar, base.log_returns[1:], starts=own.days[:-1], ends=own.days[1:])
    period = np.searchsorted(own.days, calendar)  # 0 is before the first, and the last is after
    shortfall = np.r_[np.nan, own.log_returns - ours, np.nan][period]
    is_shifted = np.isfinite(shortfall)
    shift = np.nan_to_num(shortfall) / np.bincount(period)[period]
    return replace(
        base,
        log_returns=base.log_returns + shift,
        is_stand_in=base.is_stand_in | is_shifted,
        is_bridged=base.is_bridged & ~is_shifted,
    )
