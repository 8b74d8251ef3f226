"""Invented markets: random daily paths, tied to a rough outline of the booms and crashes."""

from datetime import date

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.markets.observed import month_end
from pyengine.markets.yield_curves import Days

# A date; the US stock index on it and its volatility on the way there; the 3-month and 10-year
# yields on it; and inflation on the way there. All but the index are in percent.
OUTLINE = (
    ("1990-01-02", 100, 15, 7.8, 8.0, 5.0),
    ("1993-09-30", 146, 12, 3.0, 5.4, 3.6),
    ("1994-12-30", 152, 10, 5.7, 7.8, 2.7),
    ("1996-12-31", 255, 11, 5.2, 6.4, 2.9),
    ("1998-12-31", 430, 18, 4.5, 4.7, 1.7),
    ("2000-03-24", 550, 19, 5.9, 6.2, 2.9),
    ("2001-06-29", 450, 23, 3.6, 5.4, 3.2),
    ("2002-10-09", 295, 24, 1.6, 3.7, 1.5),
    ("2003-12-31", 430, 19, 1.0, 4.3, 1.8),
    ("2006-06-30", 520, 11, 5.0, 5.1, 3.6),
    ("2007-10-09", 650, 12, 4.1, 4.7, 2.2),
    ("2008-06-30", 550, 21, 1.9, 4.0, 5.5),
    ("2008-09-12", 530, 22, 1.5, 3.7, 2.0),
    ("2008-12-31", 380, 62, 0.1, 2.3, -9.0),
    ("2009-03-09", 295, 40, 0.2, 2.9, 2.0),
    ("2009-06-30", 400, 30, 0.2, 3.5, 3.0),
    ("2009-12-31", 495, 17, 0.1, 3.8, 2.5),
    ("2011-06-30", 610, 16, 0.1, 3.2, 2.8),
    ("2012-06-29", 635, 23, 0.1, 1.7, 1.7),
    ("2014-06-30", 960, 11, 0.1, 2.5, 1.9),
    ("2016-06-30", 1050, 15, 0.3, 1.5, 0.6),
    ("2018-09-28", 1520, 10, 2.2, 3.1, 2.1),
    ("2018-12-31", 1320, 24, 2.4, 2.7, 0.5),
    ("2020-02-19", 1820, 12, 1.6, 1.6, 1.8),
    ("2020-03-23", 1200, 80, 0.1, 0.8, -2.0),
    ("2020-08-31", 1920, 30, 0.1, 0.7, 1.5),
    ("2020-12-31", 2080, 17, 0.1, 0.9, 1.5),
    ("2021-06-30", 2400, 14, 0.1, 1.5, 7.0),
    ("2021-12-31", 2680, 12, 0.1, 1.5, 6.0),
    ("2022-06-30", 2140, 25, 1.7, 3.0, 11.0),
    ("2022-10-12", 2020, 24, 3.7, 3.9, 3.0),
    ("2023-12-29", 2750, 15, 5.3, 4.0, 2.8),
    ("2026-06-30", 3600, 15, 3.7, 4.3, 2.7),
)
NOMINAL_TENORS = (0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30)
REAL_TENORS = (5, 7, 10, 20, 30)
CORPORATE_TENORS = (5, 10, 15, 20, 30)
# Series that the publishers began later than the outline.
FIRST_DAYS = {
    "treasury_real_long_term": date(2000, 1, 3),
    "treasury_real": date(2003, 1, 2),
    **dict.fromkeys(("tsp_c", "tsp_s", "tsp_i", "tsp_f"), date(2003, 6, 2)),
    "hedge_funds": date(1998, 1, 31),
    "dollar_index": date(2006, 1, 31),
}


class _Paths:
    """Daily paths on the trading calendar."""

    def __init__(self, random: np.random.Generator) -> None:
        self._random = random
        self._dates = np.array([row[0] for row in OUTLINE], dtype="datetime64[D]")
        days = np.arange(self._dates[0], self._dates[-1] + 1)
        holidays = [
            f"{year}-{day}" for year in range(1990, 2027) for day in ("01-01", "07-04", "12-25")
        ]
        self.days = days[np.is_busday(days, holidays=holidays)]
        self.years = (self.days - self.days[0]).astype(float) / 365.25
        self._knots = np.searchsorted(self.days, self._dates)

    def through(self, values: Floats) -> Floats:
        """Straight lines through a value for each date of the outline."""
        return np.interp(self.years, self.years[self._knots], values)

    def on_the_way(self, values: Floats) -> Floats:
        return values[np.searchsorted(self._dates, self.days)]

    def wander(self, volatility: Floats | float) -> Floats:
        """A fat-tailed random walk that is back at zero on each date of the outline."""
        steps = self._random.standard_t(6, len(self.days)) / np.sqrt(1.5 * 252)
        walk = np.cumsum(volatility * steps)
        return walk - self.through(walk[self._knots])

    def accrue(self, rate: Floats) -> Floats:
        return np.cumsum(rate * np.diff(self.years, prepend=0))


def simulate_markets(random: np.random.Generator) -> pl.DataFrame:
    """Every series, laid out and rounded as `market_series` holds the publishers' own."""
    paths = _Paths(random)
    days = paths.days
    index, volatility, short, long, inflation = np.array([row[1:] for row in OUTLINE]).T
    stress = paths.on_the_way(volatility / 100)

    # Logarithms of price levels, and then yields.
    shocks = paths.wander(stress)
    stocks = paths.through(np.log(index / 100)) + shocks
    foreign = 0.85 * stocks - 0.012 * paths.years + paths.wander(0.05 + stress / 4)
    emerging = 1.1 * foreign + paths.wander(0.12)
    small, value = paths.wander(0.04 + stress / 4), paths.wander(0.04 + stress / 4)
    prices = paths.accrue(paths.on_the_way(inflation / 100)) + paths.wander(0.007)
    wages = 0.031 * paths.years + 0.15 * (prices - 0.026 * paths.years) + paths.wander(0.008)
    bill = np.maximum(paths.through(short / 100) + paths.wander(0.002), 0.0002)
    note = np.maximum(paths.through(long / 100) + paths.wander(0.008) + 0.008 * shocks, 0.004)
    cash = paths.accrue(bill)
    real_gap = 0.01 + paths.wander(0.004)
    spread = 0.012 - 0.015 * shocks + np.abs(paths.wander(0.003))

    def nominal(tenor: float) -> Floats:
        return bill + (note - bill) * np.expm1(-tenor / 5) / np.expm1(-10 / 5)

    def real(tenor: float) -> Floats:
        return 0.65 * nominal(tenor) - real_gap

    bonds = paths.accrue(nominal(7) + 0.004) - 5 * nominal(7) + 0.02 * shocks
    month_ends = month_end(np.unique(days.astype("datetime64[M]")))
    closes = np.searchsorted(days, month_ends, side="right") - 1

    def daily(log_level: Floats) -> Floats:
        return np.expm1(np.diff(log_level, prepend=log_level[0]))

    def monthly(log_level: Floats) -> Floats:
        return np.expm1(np.diff(log_level[closes], prepend=log_level[0]))

    def level(source: str, name: str, frequency: str, values: Floats, months: int) -> pl.DataFrame:
        ends = slice(months - 1, None, months)
        return _rows(source, name, "level", frequency, month_ends[ends], values[closes][ends])

    french = {
        "us_market_excess": daily(stocks) - daily(cash).round(4),
        "us_small_minus_big": daily(small),
        "us_high_minus_low": daily(value),
        "us_risk_free": daily(cash),
        "developed_market_excess": daily(foreign) - daily(cash).round(4),
        "developed_risk_free": daily(cash),
    }
    french_monthly = {
        "emerging_market_excess": monthly(emerging) - monthly(cash),
        "emerging_risk_free": monthly(cash),
    }
    thrift = {"tsp_f": bonds, "tsp_c": stocks, "tsp_s": stocks + 0.7 * small, "tsp_i": foreign}
    rows = [
        *(_rows("french", name, "return", "daily", days, r) for name, r in french.items()),
        *(
            _rows("french", n, "return", "monthly", month_ends, r)
            for n, r in french_monthly.items()
        ),
        *(_rows("tsp", n, "level", "daily", days, 5 * np.exp(p)) for n, p in thrift.items()),
        *(_yields("treasury_nominal", days, nominal(t), t) for t in NOMINAL_TENORS),
        *(_yields("treasury_real", days, real(t), t) for t in REAL_TENORS),
        _yields("treasury_real_long_term", days, real(25), None),
        *(
            _yields("corporate_yield", month_ends, (nominal(t) + spread)[closes], t).with_columns(
                source=pl.lit("series"), frequency=pl.lit("monthly")
            )
            for t in CORPORATE_TENORS
        ),
        level("bls", "cpi", "monthly", 125 * np.exp(prices), 1),
        level("bls", "state_local_wage_index", "quarterly", 60 * np.exp(wages), 3),
        level(
            "series", "national_wage_index", "annual", 2e4 * np.exp(wages + paths.wander(0.01)), 12
        ),
        level("series", "dollar_index", "monthly", 100 * np.exp(paths.wander(0.06)), 1),
        level("series", "commodity_index", "monthly", 40 * np.exp(prices + paths.wander(0.2)), 1),
    ]
    hedge_funds = 0.8 * cash + 0.03 * stocks + 0.17 * foreign + paths.wander(0.025)
    rows.append(
        _rows("pivotalpath", "hedge_funds", "return", "monthly", month_ends, monthly(hedge_funds))
    )
    first_day = pl.col("series").replace_strict(FIRST_DAYS, default=date.min)
    return pl.concat(rows).filter(pl.col("date") >= first_day)


def _rows(
    source: str, series: str, kind: str, frequency: str, days: Days, values: Floats
) -> pl.DataFrame:
    return pl.DataFrame({"date": days, "value": values.round(4)}).with_columns(
        source=pl.lit(source),
        series=pl.lit(series),
        kind=pl.lit(kind),
        frequency=pl.lit(frequency),
        maturity_years=pl.lit(None, pl.Float64),
    )


def _yields(series: str, days: Days, values: Floats, tenor: float | None) -> pl.DataFrame:
    rows = _rows("treasury", series, "yield", "daily", days, values)
    return rows.with_columns(maturity_years=pl.lit(tenor, pl.Float64))
