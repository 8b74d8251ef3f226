"""The one estimator behind the nowcast and its backtest: markets, corrected by all the evidence."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Self

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats
from pyengine.markets.yield_curves import Days
from pyengine.outlook.evidence import Sources
from pyengine.outlook.indexes import Indexes, portfolio_return
from pyengine.outlook.miss_parts import OWN_MISS, Parts
from pyengine.outlook.national_accounts import NATIONAL_GROUP, NATIONAL_SERIES, national_readings
from pyengine.outlook.plan_years import plan_years
from pyengine.outlook.reports import BALANCES, CARRIED, WEIGHT_COLUMNS
from pyengine.outlook.return_model import ReturnHistory, ReturnModel
from pyengine.outlook.roll_forward import roll_forward
from pyengine.outlook.shared_miss import Readings, SharedMiss, Spans

# Of the variance of a year's own miss: what flows, and a return that fits no accounts, add to it.
FLOW_NOISE = 0.4
LARGEST_IMPLIED_MISS = 0.25  # reported assets that are further off have changed their scope


@dataclass(frozen=True)
class Estimator:
    years: pl.DataFrame
    history: ReturnHistory
    model: ReturnModel
    parts: Parts
    indexes: Indexes
    miss: SharedMiss | None = None  # without it, estimates rest on markets and a plan's own reports
    readings: list[Readings] = field(default_factory=list)

    @classmethod
    def fit(
        cls, reports: pl.DataFrame, sources: Sources, indexes: Indexes, *, since: date, until: date
    ) -> Self:
        """The shared miss is estimated for the days from `since` to `until`."""
        years = plan_years(reports, until=until)
        history = ReturnHistory.from_years(years, indexes)
        model = ReturnModel.fit(history)
        first, last = np.array([since, until], dtype="datetime64[D]")
        parts = Parts.of(years.filter(pl.col("fiscal_year_end") >= since))
        on_markets = cls(years, history, model, parts, indexes)
        readings = list(sources.class_readings(indexes, parts, first=first, last=last))
        if accounts := sources.series.get(NATIONAL_SERIES):
            quarter_ends = accounts.days[(accounts.days >= first) & (accounts.days <= last)]
            readings.append(
                national_readings(accounts, on_markets._nation(quarter_ends), parts, indexes)
            )

        reported = history.where(history.starts >= first)
        modelled = portfolio_return(model.loadings(reported.rows), reported.markets)
        miss = SharedMiss.fit(
            Spans(parts.of_plans(reported.rows), reported.starts, reported.ends),
            np.log1p(reported.returns) - np.log1p(modelled.clip(-0.99)),
            OWN_MISS / np.sqrt(reported.reliability),
            readings,
            parts=parts,
            first=first,
            last=last,
        )
        return replace(on_markets, miss=miss, readings=readings)

    def _nation(self, days: Days) -> pl.DataFrame:
        plans = self.years.filter("in_totals", peer_group=NATIONAL_GROUP).select("fund_id").unique()
        wanted = plans.join(pl.DataFrame({"as_of": days}), how="cross").with_columns(
            path="fund_id", known_on=date.max, first_year=pl.col("as_of").min().dt.year()
        )
        steps = self.steps(wanted)
        # A quarter was earned on the weights that opened its year, and not on those that close it.
        return self.roll(steps).with_columns(steps[WEIGHT_COLUMNS])

    def log_growth(self, rows: pl.DataFrame, starts: Days, ends: Days) -> tuple[Floats, Floats]:
        """What markets imply for each row's portfolio, and the miss that is known on `known_on`."""
        earned = portfolio_return(self.model.loadings(rows), self.indexes.returns(starts, ends))
        spans = Spans(self.parts.of_plans(rows), starts, ends)
        known_on = rows["known_on"].to_numpy()
        miss = self.miss.expected(spans, known_on=known_on) if self.miss else np.zeros(len(rows))
        return np.log1p(earned.clip(-0.99)), miss

    def shared_variance(self, rows: pl.DataFrame, starts: Days, ends: Days) -> Floats:
        spans = Spans(self.parts.of_plans(rows), starts, ends)
        known_on = rows["known_on"].to_numpy()
        return self.miss.variance(spans, known_on=known_on) if self.miss else np.zeros(len(rows))

    def steps(self, days: pl.DataFrame) -> pl.DataFrame:
        """The plan-years that lead to each of `days`, in order, with the days among them.

        `days` has `fund_id`, `as_of` and `path`. The days of a path share their `known_on`, and the
        `first_year` that is needed.
        """
        key, as_of = ["path", "fund_id", "known_on"], pl.col("as_of")
        ends = self.years.select(*FUND_YEAR, as_of="fiscal_year_end")
        closings = (
            days.group_by(*key, "first_year")
            .agg(last=as_of.max())
            .join(ends, on="fund_id")
            .filter(pl.col("fiscal_year") >= pl.col("first_year"), as_of <= pl.col("last"))
        )
        within = (
            days.select(*key, as_of)
            .sort("as_of")
            .join_asof(
                ends.sort("as_of"),
                on="as_of",
                by="fund_id",
                strategy="forward",
                check_sortedness=False,
            )
        )
        rows = (
            pl.concat(part.select(*key, "fiscal_year", "as_of") for part in (closings, within))
            .unique()
            .join(self.years, on=FUND_YEAR)
            .filter(as_of > pl.col("year_start"))
            .sort("path", "fiscal_year", "as_of")
            .with_row_index("row")
        )
        year, row = pl.col("fiscal_year"), pl.col("row").cast(pl.Int64)
        step = year - year.min().over("path")
        return rows.with_columns(
            step=step, opening_row=pl.when(step > 0).then(row.min().over("path", year) - 1)
        )

    def roll(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Balances on each of `steps`. What the plan reported always holds."""
        starts, as_of = rows["year_start"].to_numpy(), rows["as_of"].to_numpy()
        ends = rows["fiscal_year_end"].to_numpy()
        share, reported = (as_of - starts) / (ends - starts), rows["reported_return"].to_numpy()
        markets, miss = self.log_growth(rows, starts, as_of)
        # Within a year whose return is reported, the days close in on it.
        own = np.log1p(reported) - np.sum(self.log_growth(rows, starts, ends), axis=0)
        growth = markets + miss + np.nan_to_num(own) * share
        growth = np.where(np.isfinite(reported) & (as_of == ends), np.log1p(reported), growth)
        implied, unknown = _implied_by_assets(
            roll_forward(rows, np.exp(growth), self.indexes.wages)
        )
        growth += implied * share
        rolled = roll_forward(rows, np.exp(growth), self.indexes.wages).with_columns(
            market_growth=np.exp(markets), growth=np.exp(growth), unknown_share=unknown
        )
        return _as_known_on_the_day(rolled, self.years)


def _as_known_on_the_day(rolled: pl.DataFrame, years: pl.DataFrame) -> pl.DataFrame:
    """Before a year's end, the plan's last report is still that of the year before."""
    known = years.select(
        *FUND_YEAR,
        *(
            name
            for name in (*CARRIED, "is_allocation_assumed", "rate_moved")
            if name not in BALANCES
        ),
        *(pl.col(f"closing_{name}").alias(name) for name in WEIGHT_COLUMNS),
        reported_assets_usd="market_assets_usd",
        reported_liability_usd="actuarial_liability_usd",
    )
    is_end = pl.col("as_of") == pl.col("fiscal_year_end")
    is_open = pl.col("reported_return").is_null()
    opened = pl.col("as_of") > pl.col("assets_date")
    return (
        rolled.drop(known.drop(FUND_YEAR).columns, strict=False)
        .with_columns(known_year=pl.col("fiscal_year") - (~is_end).cast(pl.Int32))
        .join(
            known,
            left_on=["fund_id", "known_year"],
            right_on=FUND_YEAR,
            how="left",
            maintain_order="left",
        )
        .with_columns(
            unreported_years=(is_end & is_open & opened).cum_sum().over("path", "assets_date")
            + pl.when(~is_end & is_open).then("year_share").otherwise(0.0),
            implied_discount_rate=pl.col("discount_rate")
            + pl.col("rate_moved")
            + pl.when(is_end).then(0.0).otherwise(pl.col("rate_change") * pl.col("year_share")),
        )
    )


def _implied_by_assets(rolled: pl.DataFrame) -> tuple[Floats, Floats]:
    """Reported assets tell of the returns since those before them, where these were not reported.

    Gives what each year's log return gains by that, and the share of its variance that is left.
    """
    stretch = ["path", "opening_assets_date"]
    is_end = pl.col("as_of") == pl.col("fiscal_year_end")
    is_open = pl.col("reported_return").is_null()
    gap = pl.when(is_end).then(pl.col("known_assets") / pl.col("rolled_assets")).log()
    gap = pl.when(gap.abs() < LARGEST_IMPLIED_MISS).then(gap).max().over(stretch)
    gain = is_open / ((is_end & is_open).sum() + FLOW_NOISE * is_end.sum()).over(stretch)
    found = rolled.select(
        implied=(gap * gain).fill_null(0),
        unknown=pl.when(gap.is_null()).then(1).otherwise(1 - gain),
    )
    return found["implied"].to_numpy(), found["unknown"].to_numpy()
