"""A user's series against the publisher's that it would replace."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.markets.observed import Observed, observe_all
from warehouse.errors import InputError
from warehouse.readers.series_names import SLOW_INDEXES
from warehouse.readers.source import Source

# For a series of the user's: the folder that has its like, and the series there that make it.
COUNTERPARTS = {
    "us_equity": ("french", ("us_market_excess", "us_risk_free")),
    "cash": ("treasury", ("treasury_nominal",)),
    **{name: ("bls", (name,)) for name in ("cpi", "state_local_wage_index")},
    **{name: ("treasury", (name,)) for name in ("treasury_nominal", "treasury_real")},
}
_LARGEST_YEARLY_GAP = 0.03
_LARGEST_YIELD_GAP = 0.01
_LEAST_CORRELATION = 0.5
_LARGEST_VOLATILITY_RATIO = 4


def faults_against(source: Source, rows: pl.DataFrame, known: pl.DataFrame) -> Iterator[InputError]:
    """For each of a user's series that is unlike its counterpart among the `known` ones."""
    own = rows.filter(pl.col("series").is_in(list(COUNTERPARTS)), source="series")
    for (name,), series in own.group_by("series", maintain_order=True):
        theirs = known.filter(
            pl.col("series").is_in(COUNTERPARTS[name][1]), pl.col("source") != "series"
        )
        theirs = theirs.unique(["series", "frequency", "maturity_years", "date"], keep="first")
        compare = _compare_yields if series["kind"][0] == "yield" else _compare_returns
        if theirs.is_empty() or not (difference := compare(name, series, theirs)):
            continue
        problem = f"{name} is unlike the series that it would replace: {difference}."
        if source.mapping.accept:
            source.note("assumed_right", f"Accepted, though {problem}", column=name)
        else:
            yield source.error(
                problem,
                "Check its unit, its kind and its dates, or give it another name. If the file is "
                f"right, set accept = true in {source.mapping_name}.",
                series["line"][0],
            )


def _compare_yields(_: str, own: pl.DataFrame, theirs: pl.DataFrame) -> str | None:
    both = own.join(theirs, on=["date", "maturity_years"])
    gap = (both["value"] - both["value_right"]).abs().median()
    if isinstance(gap, float) and gap > _LARGEST_YIELD_GAP:
        return f"it is usually {100 * gap:.1f} points from the Treasury's yield of the same day"
    return None


def _compare_returns(name: str, own: pl.DataFrame, theirs: pl.DataFrame) -> str | None:
    mine = _observed(own).get(name)
    like = (
        _bills(theirs)
        if name == "cash"
        else _observed(theirs).get(name.replace("equity", "market"))
    )
    if mine is None or like is None or len(mine.days) < 2:
        return None
    expected = like.on(mine.days)[1:]
    is_shared = np.isfinite(expected + mine.log_returns)
    given, expected = mine.log_returns[is_shared], expected[is_shared]
    if name == "us_equity":
        return _compare_with_market(given, expected)
    years = np.diff(mine.days).astype(float)[is_shared].sum() / 365.25
    slack = 0.02 if name in SLOW_INDEXES else 0.002  # for seasons, and for rounding
    is_erratic = len(given) > 2 and np.median(
        abs(given - expected)
    ) > 0.02 + _LARGEST_YEARLY_GAP * years / len(given)
    if is_erratic or abs(given.sum() - expected.sum()) > _LARGEST_YEARLY_GAP * years + slack:
        title = "Treasury bills" if name == "cash" else "the published index"
        return (
            f"over the same dates it grows by {np.expm1(min(given.sum(), 20)):.2%} and {title} by "
            f"{np.expm1(expected.sum()):.2%}, with a usual gap of "
            f"{np.median(abs(given - expected)):.2%} a period"
        )
    return None


def _compare_with_market(given: Floats, market: Floats) -> str | None:
    if len(given) < 6 or not market.std():
        return None
    ratio = given.std() / market.std()
    if not 1 / _LARGEST_VOLATILITY_RATIO < ratio < _LARGEST_VOLATILITY_RATIO:
        return f"it moves {ratio:.2g} times as much as the US stock market"
    correlation = np.corrcoef(given, market)[0, 1]
    if len(given) < 12 or correlation >= _LEAST_CORRELATION:
        return None
    with np.errstate(invalid="ignore", divide="ignore"):
        shifts = {"late": (given[1:], market[:-1]), "early": (given[:-1], market[1:])}
        off = [way for way, pair in shifts.items() if np.corrcoef(*pair)[0, 1] > 0.8]
    hint = f", and its dates seem to be one period {off[0]}" if off else ""
    return f"its correlation with the US stock market is {correlation:.2f}{hint}"


def _observed(rows: pl.DataFrame) -> dict[str, Observed]:
    floor = pl.when(pl.col("kind") == "level").then(0).otherwise(-1)
    return observe_all(rows.filter(pl.col("value") > floor))


def _bills(yields: pl.DataFrame) -> Observed | None:
    bills = yields.filter(maturity_years=0.25, kind="yield").sort("date")
    days, rates = bills["date"].to_numpy(), bills["value"].to_numpy()
    earned = rates[:-1] * np.diff(days).astype(float) / 365
    return Observed("daily", days, earned) if len(earned) else None
