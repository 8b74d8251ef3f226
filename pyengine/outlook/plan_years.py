"""Every fiscal year of every plan, reported or not, with the flows and weights that it ran on."""

from datetime import date

import polars as pl

from pyengine.analysis import FUND_YEAR
from pyengine.outlook.cash_flows import GROWTH_OF
from pyengine.outlook.look_back import carried_year_end, last_known
from pyengine.outlook.peers import PEERS
from pyengine.outlook.reports import CARRIED, WEIGHT_COLUMNS
from pyengine.outlook.trends import with_trends

# A plan a quarter of the usual size counts for half: small funds hold other things than large ones.
HALF_WEIGHT_SIZE = 0.25


def plan_years(reports: pl.DataFrame, *, until: date) -> pl.DataFrame:
    """One sorted row a plan and year, from its first report to the year that holds `until`.

    Weights are those that opened the year, and `closing_` ones those that ended it. Flows are the
    year's own where it was reported. The `CARRIED` columns are as of its end.
    """
    year, end = pl.col("fiscal_year"), pl.col("fiscal_year_end")
    opening = pl.col("assets_date", "liability_date", "is_pegged").shift().over("fund_id")
    rows = (
        reports.group_by("fund_id")
        .agg(fiscal_year=pl.int_range(year.min(), until.year + 2, dtype=pl.Int32))
        .explode("fiscal_year")
        .join(reports, on=FUND_YEAR, how="left")
        .sort(FUND_YEAR)
        .with_columns(
            last_known(pl.col(*CARRIED, *WEIGHT_COLUMNS)),
            is_reported=end.is_not_null(),
            fiscal_year_end=carried_year_end(),
        )
        .with_columns(year_start=end.shift().over("fund_id").fill_null(end.dt.offset_by("-1y")))
        .filter(pl.col("year_start") <= until)
        .with_columns(opening.name.prefix("opening_"))
    )
    return rows.pipe(_with_weights).pipe(_with_reliability).pipe(with_trends).pipe(_with_flows)


def _with_weights(rows: pl.DataFrame) -> pl.DataFrame:
    """A plan that has never reported an allocation takes that year's mean of its peers."""
    weights = pl.col(WEIGHT_COLUMNS)
    return rows.with_columns(
        weights.fill_null(weights.mean().over(PEERS).round(9)),
        is_allocation_assumed=pl.col(WEIGHT_COLUMNS[0]).is_null(),
    ).with_columns(
        weights.name.prefix("closing_"), weights.shift().over("fund_id").fill_null(weights)
    )


def _with_reliability(rows: pl.DataFrame) -> pl.DataFrame:
    """Add how much each report tells of other plans, from 0 to 1. A twin tells nothing."""
    size = pl.coalesce("market_assets_usd", "actuarial_liability_usd").fill_null(0)
    usual = size.filter("in_totals", pl.col("sound_liability").is_not_null()).median()
    share = (size / (size + HALF_WEIGHT_SIZE * usual)).fill_nan(None).fill_null(0)
    return rows.with_columns(reliability=(share * pl.col("in_totals")).clip(1e-6))


def _with_flows(rows: pl.DataFrame) -> pl.DataFrame:
    """A flow that was not reported has grown from its last lasting level."""

    def lasting(flow: str) -> pl.Expr:
        index = (1 + pl.col(GROWTH_OF[flow])).cum_prod().over("fund_id")
        return last_known(pl.col(f"lasting_{flow}") / index) * index

    return rows.with_columns(
        lasting(flow).alias(f"lasting_{flow}") for flow in GROWTH_OF
    ).with_columns(
        pl.coalesce("benefits_usd", "lasting_benefits_usd"),
        pl.coalesce(
            "contributions_usd", pl.col("lasting_contributions_usd") * (1 + pl.col("extra_paid"))
        ),
        *(
            pl.col(name).shift(-1).over("fund_id").fill_null(pl.col(name)).alias(f"next_{name}")
            for name in sorted(set(GROWTH_OF.values()))
        ),
        normal_cost_usd="lasting_normal_cost_usd",
    )


def with_coming_flows(days: pl.DataFrame) -> pl.DataFrame:
    """Set each flow to that of the twelve months from `as_of`, at its lasting level."""
    return days.with_columns(
        (pl.col(f"lasting_{flow}") * (1 + pl.col(f"next_{growth}")) ** pl.col("year_share")).alias(
            flow
        )
        for flow, growth in GROWTH_OF.items()
    )
