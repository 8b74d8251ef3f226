"""The table of market returns: daily, monthly, and each slower series at its own frequency."""

from dataclasses import replace

import numpy as np
import polars as pl

from pyengine.analysis import Floats, Tables, writes
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.compounding import returns_between
from pyengine.markets.daily import Daily, Flags, daily_returns, measured, trading_calendar
from pyengine.markets.holes import refuse_holes
from pyengine.markets.observed import (
    HEDGE_FUND_COMPOSITE,
    MARKET_TOTALS,
    MONTHS_IN,
    Observed,
    month_end,
    observe_all,
)
from pyengine.markets.yield_curves import Days

RENAMED = {
    "state_local_wage_index": "wage_growth",
    "national_wage_index": "national_wage_growth",
    "emerging_market": "emerging_equity",
    "real_estate_industry": "real_estate_industry",
}


def _rows(
    name: str,
    frequency: str,
    *,
    ends: Days,
    log_returns: Floats,
    source: str,
    is_stand_in: Flags | bool = False,
    is_bridged: Flags | bool = False,
    is_own: Flags | bool = False,
) -> pl.DataFrame:
    frame = pl.DataFrame(
        {
            "frequency": frequency,
            "series": name,
            "period_end": ends,
            "total_return": np.expm1(log_returns),
            "is_stand_in": is_stand_in,
            "is_bridged": is_bridged,
            "is_own": is_own,
        },
        # Stated, since a series of one level has no rows to show them.
        schema_overrides={"frequency": pl.String, "series": pl.String}
        | dict.fromkeys(("is_stand_in", "is_bridged", "is_own"), pl.Boolean),
    )
    origin = pl.when("is_stand_in").then(pl.lit("stand-in")).when("is_own").then(pl.lit("series"))
    return frame.filter(pl.col("total_return").is_finite()).select(
        pl.exclude("is_own"), source=origin.otherwise(pl.lit(source))
    )


def _periods(name: str, daily: Daily, calendar: Days, frequency: str) -> pl.DataFrame:
    """A daily series compounded over whole calendar months or quarters."""
    months = np.unique(calendar.astype("datetime64[M]"))
    step = MONTHS_IN[frequency]
    ends = month_end(months[(months.astype(int) + 1) % step == 0])
    starts = month_end(ends, months_later=-step)

    def total(values: Floats | Flags) -> Floats:
        return returns_between(calendar, values[1:].astype(float), starts=starts, ends=ends)

    return _rows(
        name,
        frequency,
        ends=ends,
        log_returns=total(daily.log_returns),
        source=daily.source,
        is_stand_in=total(daily.is_stand_in) > 0,
        is_bridged=total(daily.is_bridged) > 0,
        is_own=total(daily.is_own) > 0,
    )


def _as_observed(name: str, own: Observed, source: str) -> pl.DataFrame:
    return _rows(name, own.frequency, ends=own.days[1:], log_returns=own.log_returns, source=source)


def _composite(composite: Observed, own: Observed | None) -> pl.DataFrame:
    """PivotalPath's months, but for those that a user's series of hedge funds covers."""
    if own is not None:
        log_returns = np.where(own.covers(composite.days[1:]), np.nan, composite.log_returns)
        composite = replace(composite, log_returns=log_returns)
    return _as_observed("hedge_funds", composite, "pivotalpath")


def _inflation(market_series: pl.DataFrame) -> pl.DataFrame:
    """Monthly inflation. Across a month with no index, it is shared evenly and marked."""
    cpi = market_series.filter(series="cpi", frequency="monthly").sort("date")
    known = cpi["date"].to_numpy().astype("datetime64[M]")
    months = np.arange(known[0], known[-1] + 1)
    level = np.interp(months.astype(int), known.astype(int), np.log(cpi["value"].to_numpy()))
    has_index = np.isin(months, known)
    return _rows(
        "inflation",
        "monthly",
        ends=month_end(months[1:]),
        log_returns=np.diff(level),
        source="bls",
        is_bridged=~(has_index[1:] & has_index[:-1]),
    )


@writes("market_returns")
def market_returns(*, market_series: pl.DataFrame) -> Tables:
    refuse_holes(market_series)
    observed = observe_all(market_series)
    calendar = trading_calendar(observed)
    series = daily_returns(market_series, observed, calendar)
    users = set(market_series.filter(source="series")["series"]) & set(observed)
    # One that only shares its name with a series that we derive is another thing.
    users -= {*series, *RENAMED.values(), "inflation"} - {*PRICED_CLASSES, *RENAMED}
    users -= set(MARKET_TOTALS)
    # Later parts win: a series as it was loaded is better than the same compounded from days.
    parts = []
    for name in sorted(users - set(series) - set(RENAMED)):
        if observed[name].frequency == "daily":
            series[name] = measured(observed[name].on(calendar), "series")
    has_yields = np.isfinite(series["cash"].log_returns)
    for name, daily in series.items():
        parts.append(_periods(name, daily, calendar, "monthly"))
        parts.append(
            _rows(
                name,
                "daily",
                ends=calendar,
                log_returns=np.where(has_yields, daily.log_returns, np.nan),
                source=daily.source,
                is_stand_in=daily.is_stand_in,
                is_bridged=daily.is_bridged,
                is_own=daily.is_own,
            )
        )
        if name in users and observed[name].frequency == "quarterly":
            parts.append(_periods(name, daily, calendar, "quarterly"))
    parts.append(_inflation(market_series))
    if HEDGE_FUND_COMPOSITE in observed:
        parts.append(_composite(observed[HEDGE_FUND_COMPOSITE], observed.get("hedge_funds")))
    for name in sorted(set(RENAMED) & set(observed)) + sorted(users - set(RENAMED)):
        if observed[name].frequency != "daily":
            source = "series" if name in users else "bls" if "wage" in name else "french"
            parts.append(_as_observed(RENAMED.get(name, name), observed[name], source))
    key = ["frequency", "series", "period_end"]
    return {"market_returns": pl.concat(parts).unique(key, keep="last").sort(key)}
