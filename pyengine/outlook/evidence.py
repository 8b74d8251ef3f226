"""Evidence from outside plans' own returns, as readings of the miss that they share."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.compounding import returns_between
from pyengine.markets.observed import Observed, month_end, observe_all
from pyengine.markets.yield_curves import Days
from pyengine.outlook.indexes import YEAR, Indexes, portfolio_return
from pyengine.outlook.miss_parts import IN_PART, Parts
from pyengine.outlook.national_accounts import NATIONAL_SERIES
from pyengine.outlook.return_model import BY_CLASS, TILTS
from pyengine.outlook.shared_miss import Readings, Spans

MODELLED = [name for name, parts in zip(PRICED_CLASSES, IN_PART, strict=True) if parts.any()]
SERIES_DELAY = np.timedelta64(90, "D")  # from a period's end to its publication

CLASS_RETURN_NOISE, CLASS_INDEX_NOISE = 0.06, 0.05  # of one system's return, and of any median
# Until a series has been seen beside plans' own returns, it is taken to be this far from them.
SERIES_NOISE, SERIES_PRIOR_YEARS = 0.03, 2
# An index of a class may differ from our model of it for good: by a constant, and by its betas.
STANDING_TILTS, STANDING_DIFFERENCE = TILTS[:5], 0.2


@dataclass(frozen=True)
class Sources:
    """All optional."""

    class_indexes: pl.DataFrame
    series: dict[str, Observed]

    @classmethod
    def from_tables(cls, private_asset_indexes: pl.DataFrame, market_series: pl.DataFrame) -> Self:
        wanted = pl.col("series").is_in([NATIONAL_SERIES, *MODELLED])
        return cls(private_asset_indexes, observe_all(market_series.filter(wanted)))

    def reported_by(self, fiscal_year: int) -> Self:
        return type(self)(
            self.class_indexes.filter(pl.col("fiscal_year") <= fiscal_year), self.series
        )

    def class_readings(
        self, indexes: Indexes, parts: Parts, *, first: Days, last: Days
    ) -> Iterator[Readings]:
        for name in MODELLED:
            index = self.class_indexes.filter(asset_class=name).sort("period_end")
            ends = index["period_end"].to_numpy()
            starts = month_end(ends, months_later=-12)
            reported = np.log1p(index["total_return"].to_numpy())
            noise = CLASS_INDEX_NOISE**2 + CLASS_RETURN_NOISE**2 / index["system_count"].to_numpy()
            kept = np.where(starts >= first, reported, np.nan)
            # They come with the reports, so they are known from the start.
            yield _of_class("", name, starts, ends, kept, noise, starts, indexes, parts)
            if series := self.series.get(name):
                gaps = reported - returns_between(
                    series.days, series.log_returns, starts=starts, ends=ends
                )
                yield _of_series(name, series, gaps, indexes, parts, first=first, last=last)


def _of_class(
    source: str,
    name: str,
    starts: Days,
    ends: Days,
    log_returns: Floats,
    variances: Floats,
    published: Days,
    indexes: Indexes,
    parts: Parts,
) -> Readings:
    weights = np.eye(len(PRICED_CLASSES))[PRICED_CLASSES.index(name)]
    markets = indexes.returns(starts, ends)
    misses = log_returns - np.log1p(portfolio_return(weights @ BY_CLASS, markets))
    kept = np.isfinite(misses)
    standing = STANDING_DIFFERENCE * np.nan_to_num(markets[kept]) @ STANDING_TILTS.T
    held = np.tile(parts.of_class(name), (kept.sum(), 1))
    return Readings(
        source,
        pl.col(f"{name}_weight") != 0,
        Spans(held, starts[kept], ends[kept]),
        misses[kept],
        np.diag(variances[kept]) + standing @ standing.T,
        published[kept],
    )


def _of_series(
    name: str,
    series: Observed,
    gaps: Floats,
    indexes: Indexes,
    parts: Parts,
    *,
    first: Days,
    last: Days,
) -> Readings:
    """`gaps` are its differences from what plans reported. Listed property is no appraisal."""
    days = series.days
    if series.frequency in ("daily", "monthly"):
        months = np.unique(days.astype("datetime64[M]"))
        days = month_end(months[months.astype(int) % 3 == 2])
    days = days[(days >= first) & (days <= last)]
    starts, ends = days[:-1], days[1:]
    earned = returns_between(series.days, series.log_returns, starts=starts, ends=ends)
    gaps = gaps[np.isfinite(gaps)]
    variance = (gaps @ gaps + SERIES_PRIOR_YEARS * SERIES_NOISE**2) / (
        len(gaps) + SERIES_PRIOR_YEARS
    )
    source, variances = f"the {name} series", variance * ((ends - starts) / YEAR)
    return _of_class(
        source, name, starts, ends, earned, variances, ends + SERIES_DELAY, indexes, parts
    )
