"""Whether each source is current: the date of its newest value against its publisher's rhythm."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from duckdb import DuckDBPyConnection

from warehouse.required_inputs import REQUIRED_SERIES
from warehouse.settings import Settings

SHARE_PRICES = "share_prices"  # the newest of several sources, any of which will do
_SHARES = ("us_market_excess", "tsp_c", "cboe_spx", "us_equity")


@dataclass(frozen=True)
class Rhythm:
    days: int
    """The oldest that its newest value gets in the ordinary course, with a margin."""
    affects: str


_TODAY = "today's estimated funded ratios"
RHYTHMS = {
    "treasury": Rhythm(7, f"bond returns, liabilities at market rates and {_TODAY}"),
    "french": Rhythm(90, "covariances and value at risk; later share returns are estimated"),
    "tsp": Rhythm(7, f"the latest weeks of {_TODAY}"),
    "cboe": Rhythm(7, f"the latest weeks of {_TODAY}"),
    "bls": Rhythm(85, "inflation, real bond returns and wage growth"),
    "z1": Rhythm(200, f"the national evidence behind {_TODAY}"),
    "pivotalpath": Rhythm(150, "hedge funds' latest returns"),
    "ppd": Rhythm(730, f"every reported figure, and the starting point of {_TODAY}"),
    "ppd_investments": Rhythm(730, "the split of equity into US and foreign in the latest years"),
    "bea": Rhythm(700, "states' income and population in the latest years"),
    "form5500": Rhythm(1100, "the latest years of corporate plans"),
    SHARE_PRICES: Rhythm(7, f"{_TODAY}, stress tests and simulations, which stop at that day"),
}
_UNLISTED = Rhythm(730, "the figures that rest on it")
# A slower series than its source's fastest has the time of its own period.
_PERIOD_DAYS = {"daily": 0, "monthly": 31, "quarterly": 92, "annual": 366}

_SERIES = """
select source, series, frequency, max(date) from marts.market_series group by all order by all
"""
_TABLES = """
select split_part(source_file, '/', 1), max(fiscal_year_end) from marts.fund_years
where contains(source_file, '/') and fiscal_year_end <= ? group by 1
"""
_HAS_BEA = "from audit.source_files where is_read and kind = 'bea'"
_STATES = """
select make_date(max(year), 12, 31) from marts.state_years
where personal_income_usd is not null having count(*) > 0
"""


@dataclass(frozen=True)
class Age:
    source: str
    newest: date
    days: int
    allowed_days: int | None
    """None for what has no publisher, or is not asked for."""
    series: str = ""

    @property
    def is_stale(self) -> bool:
        return self.allowed_days is not None and self.days > self.allowed_days


def allowed_days(source: str, settings: Settings) -> int:
    own = {str(name): days for name, days in settings.guard.stale_after_days.items()}
    return own.get(source, RHYTHMS.get(source, _UNLISTED).days)


def source_ages(connection: DuckDBPyConnection, settings: Settings, today: date) -> list[Age]:
    """One for each source. Of a source with several needed series, the most overdue speaks."""
    judged = {"ppd", SHARE_PRICES, *REQUIRED_SERIES, *settings.downloads.sources}
    ages: dict[str, list[Age]] = {}
    for source, series, newest, grace in _newest_values(connection, today):
        allowed = allowed_days(source, settings) + grace if source in judged else None
        ages.setdefault(source, []).append(
            Age(source, newest, (today - newest).days, allowed, series)
        )
    return [
        max(ages[source], key=lambda age: age.days - (age.allowed_days or 0))
        for source in sorted(ages)
    ]


def explain(age: Age, settings: Settings) -> str:
    """Why it is stale, what that affects, and for share prices the remedy."""
    subject = "Share prices end" if age.source == SHARE_PRICES else f"The data of {age.source} end"
    text = (
        f"{subject} on {age.newest}{f' ({age.series})' * bool(age.series)}, {age.days:,} days ago, "
        f"and should be at most {age.allowed_days} days old. "
        f"This affects {RHYTHMS.get(age.source, _UNLISTED).affects}."
    )
    if age.source == SHARE_PRICES and "cboe" not in settings.downloads.sources:
        sources = [name for name in settings.downloads.sources if name != "tsp"]
        text += (
            "\n  Save TSP's prices by hand, or bridge the gap with Cboe's index: read its terms of "
            f"use, and set\n  sources = {json.dumps([*sources, 'cboe'])} under [downloads]."
        )
    return text


def _newest_values(
    connection: DuckDBPyConnection, today: date
) -> Iterator[tuple[str, str, date, int]]:
    """A source, the series if it has several that matter, its last date, and extra days allowed."""
    rows = connection.sql(_SERIES).fetchall()
    ends = {(series, frequency): end for _, series, frequency, end in sorted(rows, key=_end)}
    for source in {row[0] for row in rows}:
        needed = [(name, frequency) for name, frequency, _ in REQUIRED_SERIES.get(source, [])]
        fastest = min((_PERIOD_DAYS[frequency] for _, frequency in needed), default=0)
        for name, frequency in needed:
            if (name, frequency) in ends:
                yield source, name, ends[name, frequency], _PERIOD_DAYS[frequency] - fastest
        if not needed:
            yield source, "", max(_end(row) for row in rows if row[0] == source), 0
    if shares := [ends[name, "daily"] for name in _SHARES if (name, "daily") in ends]:
        yield SHARE_PRICES, "", max(shares), 0
    for source, end in connection.execute(_TABLES, [today]).fetchall():
        yield source, "", end, 0
    if connection.sql(_HAS_BEA).fetchall():
        yield from (("bea", "", end, 0) for (end,) in connection.sql(_STATES).fetchall())


def _end(row: tuple) -> date:
    return row[-1]
