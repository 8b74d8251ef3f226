"""Holes in the histories that every risk figure rests on. A figure across one would be wrong."""

from datetime import date

import polars as pl

# (series, frequency): its folder, what a user calls it, and the most days between two values.
# Markets have shut for a week, and BLS has skipped a month.
_NEEDED = {
    ("treasury_nominal", "daily"): ("treasury", "nominal yields", 10),
    ("treasury_real", "daily"): ("treasury", "real yields", 10),
    ("us_market_excess", "daily"): ("french", "US returns", 10),
    ("developed_market_excess", "daily"): ("french", "developed markets' returns", 10),
    ("cpi", "monthly"): ("bls", "consumer prices", 93),
    ("state_local_wage_index", "quarterly"): ("bls", "state and local wages", 185),
}
FIRST_DAY_USED = date(1990, 1, 1)

# The first whole month that the publishers' own histories give each series.
_FIRST_MONTHS = {
    "us_equity": ("french", date(1990, 2, 28)),
    "non_us_equity": ("french", date(1990, 8, 31)),
    "nominal_bond_15y": ("treasury", date(1990, 2, 28)),
    "real_bond_15y": ("treasury or inputs/bls", date(2003, 2, 28)),
}
_DAYS_LATE_ALLOWED = 93


def find_holes(market_series: pl.DataFrame) -> list[str]:
    """Each hole, as "inputs/french has no US returns between ... and ..."."""
    holes = []
    for (series, frequency), (folder, title, most_days) in _NEEDED.items():
        days = market_series.filter(series=series, frequency=frequency)["date"].unique().sort()
        is_end = (days.diff().dt.total_days() > most_days) & (days > FIRST_DAY_USED)
        holes += [
            f"inputs/{folder} has no {title} between {days[end - 1]} and {days[end]}."
            for end in is_end.arg_true()
        ]
    return holes


def refuse_holes(market_series: pl.DataFrame) -> None:
    if holes := find_holes(market_series):
        more = f" There are {len(holes) - 1} more such holes." * (len(holes) > 1)
        raise ValueError(
            f"{holes[0]}{more} Add the file for those dates, or refresh with downloads."
        )


def refuse_late_starts(market_returns: pl.DataFrame, start: date) -> None:
    """A first download that was cut short leaves no hole, but a history that begins too late."""
    for series, (folder, published_from) in _FIRST_MONTHS.items():
        first = market_returns.filter(series=series, frequency="monthly")["period_end"].min()
        wanted = max(start, published_from)
        if isinstance(first, date) and (first - wanted).days > _DAYS_LATE_ALLOWED:
            raise ValueError(
                f"inputs/{folder} gives {series} only from {first:%B %Y}, but the covariances need "
                f"it from {wanted:%B %Y}. Add the earlier years, refresh with downloads, or set a "
                "later start under [covariance]."
            )
