"""How large one fund is beside another, by the years in which the two come nearest."""

from collections import defaultdict
from collections.abc import Iterable
from math import exp, log, sqrt
from statistics import median
from typing import NamedTuple

import polars as pl

# In order of preference: sources define liabilities in more ways than assets.
PPD_MEASURES = {
    "MktAssets_net": "market_assets_usd",
    "ActAssets_GASB": "actuarial_assets_usd",
    "ActLiabilities_GASB": "actuarial_liability_usd",
}
PPD_UNIT = 1000
USUAL_GROWTH = 0.05
YEARLY_SWING = 0.15


class Ratio(NamedTuple):
    value: float
    slack: float
    """What markets could explain, as a factor, when the two have no year in common."""

    def is_within(self, factor: float) -> bool:
        return max(self.value, 1 / self.value) <= factor * self.slack


class Sizes:
    def __init__(self, ppd_values: pl.DataFrame, panel_values: pl.DataFrame) -> None:
        plans = ppd_values.filter(pl.col("variable").is_in(list(PPD_MEASURES))).select(
            pl.format("ppd:{}", "ppd_id"),
            pl.col("variable").replace(PPD_MEASURES),
            "fiscal_year",
            pl.col("number") * PPD_UNIT,
        )
        own = panel_values.filter(pl.col("column_name").is_in(list(PPD_MEASURES.values()))).select(
            "fund_id", "column_name", "fiscal_year", "number"
        )
        self._amounts: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
        for rows in (own, plans):
            known = rows.drop_nulls().filter(pl.col("number") > 0).sort("number")
            for fund_id, measure, year, amount in known.iter_rows():
                self._amounts[fund_id, measure][year] = amount

    def ratio(self, fund_id: str, other_id: str) -> Ratio | None:
        """The first fund over the second. None if they share no measure of size."""
        ratios = (
            _ratio(ours, theirs)
            for measure in PPD_MEASURES.values()
            if (ours := self._amounts.get((fund_id, measure)))
            and (theirs := self._amounts.get((other_id, measure)))
        )
        return min(ratios, key=lambda ratio: ratio.slack, default=None)

    def ratio_to_sum(self, fund_id: str, other_ids: Iterable[str]) -> Ratio | None:
        parts = [part for other in other_ids if (part := self.ratio(fund_id, other))]
        if not parts:
            return None
        return Ratio(1 / sum(1 / part.value for part in parts), min(part.slack for part in parts))


def _ratio(ours: dict[int, float], theirs: dict[int, float]) -> Ratio:
    if common := ours.keys() & theirs.keys():
        return Ratio(exp(median(log(ours[year] / theirs[year]) for year in common)), 1)
    apart, year, near = min((abs(year - near), year, near) for year in ours for near in theirs)
    grown = theirs[near] * exp(USUAL_GROWTH * (year - near))
    return Ratio(ours[year] / grown, exp(YEARLY_SWING * sqrt(apart)))
