"""Where each plan stands on the latest market day, and at every month end since its report."""

from datetime import date

import polars as pl

from pyengine.analysis import Tables, first_reason, omissions, writes
from pyengine.markets.yield_curves import yield_at
from pyengine.outlook.areas import area_members, area_totals, known_share, scaled_sum
from pyengine.outlook.bridge import bridge
from pyengine.outlook.estimated_returns import estimated_returns
from pyengine.outlook.estimator import Estimator
from pyengine.outlook.evidence import Sources
from pyengine.outlook.evidence_labels import with_evidence
from pyengine.outlook.indexes import Indexes
from pyengine.outlook.intervals import total_bound, with_funded_ratio
from pyengine.outlook.market_liability import at_announced_rate, market_liability
from pyengine.outlook.plan_years import with_coming_flows
from pyengine.outlook.reports import WEIGHT_COLUMNS, known_at_each_report
from pyengine.outlook.settings import OutlookSettings
from pyengine.risk.settings import RiskSettings
from pyengine.risk.value_at_risk import value_at_risk_as_of

MEMORY_YEARS = 12  # an unreported return that is older rests on markets alone


class NowcastAndRiskSettings(OutlookSettings, RiskSettings):
    """The part of the settings that the nowcast reads."""


@writes(
    "nowcast",
    "nowcast_totals",
    "nowcast_bridge",
    "estimated_returns",
    "current_positions",
    "omissions",
)
def nowcast(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    risk_weights: pl.DataFrame,
    int_gasb67_lines: pl.DataFrame,
    private_asset_indexes: pl.DataFrame,
    market_series: pl.DataFrame,
    market_returns: pl.DataFrame,
    yield_curves: pl.DataFrame,
    category_loadings: pl.DataFrame,
    rediscounted_liabilities: pl.DataFrame,
    nowcast_scores: pl.DataFrame,
    settings: NowcastAndRiskSettings,
) -> Tables:
    """The nowcast with its working. `current_positions` is today's rows, with flows and weights."""
    indexes = Indexes.from_table(market_returns)
    today, max_age_years = indexes.last_day, settings.nowcast.max_report_age_years
    reports = known_at_each_report(funds, fund_years, risk_weights, int_gasb67_lines)
    reports = reports.filter(pl.col("fiscal_year_end") <= today)
    estimator = Estimator.fit(
        reports,
        Sources.from_tables(private_asset_indexes, market_series),
        indexes,
        since=date(today.year - max(MEMORY_YEARS, max_age_years + 5), 1, 1),
        until=today,
    )
    latest = (
        estimator.years.filter(pl.col("fiscal_year_end") <= today)
        .unique("fund_id", keep="last", maintain_order=True)
        .drop_nulls("actuarial_liability_usd")
        .with_columns(_reason_for_none(today, max_age_years))
    )
    rolled = estimator.roll(estimator.steps(_days(estimator.years, latest, today)))
    rolled = with_evidence(rolled, estimator)

    starts = latest.filter(pl.col("reason").is_null()).select("fund_id", first_day="report_date")
    rows = rolled.join(starts, on="fund_id", maintain_order="left").filter(
        pl.col("as_of") >= pl.col("first_day")
    )
    rows = with_funded_ratio(with_coming_flows(rows), nowcast_scores, estimator)
    rows = rows.drop_nulls("funded_ratio")
    # No sponsor lets a fund run dry in silence: the flows last reported cannot have held.
    is_exhausted = (pl.col("market_assets_usd") == 0).any().over("fund_id")
    rows = rows.filter(~is_exhausted | (pl.col("as_of") == pl.col("report_date")))
    rows = _at_market_rates(rows, rediscounted_liabilities, yield_curves)
    risk = value_at_risk_as_of(
        rows[WEIGHT_COLUMNS].to_numpy(),
        rows["as_of"],
        market_returns=market_returns,
        category_loadings=category_loadings,
        multiplier=settings.value_at_risk.multiplier,
    )
    age = pl.col("as_of") - pl.col("report_date")
    rows = rows.with_columns(
        value_at_risk=risk,
        value_at_risk_usd=pl.col("market_assets_usd") * risk,
        is_latest=pl.col("as_of") == today,
        is_estimated=pl.col("as_of") > pl.col("report_date"),
        is_bridged=indexes.is_bridged(rows["assets_date"].to_numpy(), rows["as_of"].to_numpy()),
        report_age_years=age.dt.total_days() / 365.25,
    ).fill_nan(None)
    positions = rows.filter("is_latest").with_columns(fiscal_year="reported_year")
    return {
        "nowcast": rows,
        "nowcast_totals": _totals(rows, area_members(funds, fund_years)),
        "nowcast_bridge": bridge(
            rows.join(positions, on="fund_id", how="semi", maintain_order="left")
        ),
        "estimated_returns": estimated_returns(
            rolled, nowcast_scores, estimator, max_age_years=max_age_years
        ),
        "current_positions": positions,
        "omissions": pl.concat([_omissions(fund_years, latest, positions), _false_starts(reports)]),
    }


def _reason_for_none(today: date, max_age_years: int) -> pl.Expr:
    return first_reason(
        (pl.col("market_assets_usd").is_null(), "no market assets above zero"),
        (pl.col("discount_rate").is_null(), "no discount rate"),
        (
            pl.col(f"closing_{WEIGHT_COLUMNS[0]}").is_null(),
            "no asset allocation, its own or its peers'",
        ),
        (
            pl.col("report_date").dt.offset_by(f"{max_age_years}y") < today,
            f"the last sound report is over {max_age_years} years old",
        ),
    )


def _days(years: pl.DataFrame, latest: pl.DataFrame, today: date) -> pl.DataFrame:
    """Every year's end, and every month's from a plan's last sound report to today."""
    first = pl.col("report_date")
    months = (
        latest.filter(pl.col("reason").is_null())
        .select("fund_id", as_of=pl.date_ranges(first.dt.month_start(), today, "1mo"))
        .explode("as_of")
        .with_columns(pl.col("as_of").dt.month_end().clip(upper_bound=today))
    )
    ends = years.select("fund_id", as_of="fiscal_year_end").filter(pl.col("as_of") <= today)
    return pl.concat([months, ends]).with_columns(path="fund_id", known_on=date.max, first_year=0)


def _at_market_rates(
    rows: pl.DataFrame, rediscounted_liabilities: pl.DataFrame, yield_curves: pl.DataFrame
) -> pl.DataFrame:
    sensitivities = rediscounted_liabilities.filter(curve="treasury").select(
        "fund_id",
        "duration",
        "convexity",
        liability_fiscal_year="fiscal_year",
        is_duration_imputed="is_imputed",
    )
    # A valuation that came without its rate has none of its own, and takes the last one's.
    year = "liability_fiscal_year"
    rows = rows.join_asof(
        sensitivities.cast({year: rows.schema[year]}).sort("fund_id", year),
        on=year,
        by="fund_id",
        check_sortedness=False,
    )
    rate = yield_at(yield_curves, curve="nominal", dates=rows["as_of"], maturities=rows["duration"])
    rows = at_announced_rate(rows.with_columns(market_rate=rate))
    return rows.with_columns(market_liability_usd=market_liability(rows)).with_columns(
        rediscounted_funded_ratio=pl.col("market_assets_usd") / pl.col("market_liability_usd")
    )


def _totals(rows: pl.DataFrame, members: pl.DataFrame) -> pl.DataFrame:
    size = "actuarial_liability_usd"
    assets, liability = pl.col("market_assets_usd"), pl.col(size)
    is_common_date = pl.col("is_latest") | (pl.col("as_of") == pl.col("as_of").dt.month_end())
    return area_totals(
        rows.filter(is_common_date),
        members,
        assets.sum(),
        liability.sum(),
        pl.col("reported_assets_usd", "reported_liability_usd").sum(),
        pl.col("evidence_date").max(),
        scaled_sum("market_liability_usd", by=size),
        known_share("market_liability_usd", by=size).alias("rediscounted_share"),
        scaled_sum("value_at_risk_usd", by=size),
        pl.col("is_estimated", "is_bridged").any(),
        (assets.sum() / liability.sum()).alias("funded_ratio"),
        (scaled_sum("actuarial_assets_usd", by=size) / liability.sum()).alias(
            "actuarial_funded_ratio"
        ),
        total_bound("funded_ratio_low"),
        total_bound("funded_ratio_high"),
        ((pl.col("report_age_years") * liability).sum() / liability.sum()),
        by=["as_of", "is_latest"],
    ).with_columns(rediscounted_funded_ratio=assets / pl.col("market_liability_usd"))


def _omissions(
    fund_years: pl.DataFrame, latest: pl.DataFrame, positions: pl.DataFrame
) -> pl.DataFrame:
    """Each fund with no position today, under its last fiscal year; each with no market value."""
    no_position = (
        fund_years.group_by("fund_id")
        .agg(pl.col("fiscal_year").max())
        .join(positions, on="fund_id", how="anti")
        .join(latest.select("fund_id", "reason", "report_date"), on="fund_id", how="left")
        .with_columns(
            pl.col("reason").fill_null(
                pl.when(pl.col("report_date").is_null())
                .then(pl.lit("no actuarial liability up to the latest market day"))
                .otherwise(
                    pl.lit(
                        "its last flows would have emptied the fund, or a market series is missing"
                    )
                )
            )
        )
        .sort("fund_id")
    )
    unpriced = positions.filter(pl.col("market_liability_usd").is_null()).with_columns(
        reason=pl.lit("the last liability was not rediscounted, or no Treasury yield is current")
    )
    return pl.concat(
        [omissions(no_position, "nowcast"), omissions(unpriced, "nowcast_market_liability")]
    )


def _false_starts(reports: pl.DataFrame) -> pl.DataFrame:
    reason = first_reason(
        (pl.col("has_jumped"), "market assets jumped, and no flow or return explains it"),
        (pl.col("is_misprint"), "the liability is out of all proportion to the assets"),
    )
    return omissions(reports.with_columns(reason), "nowcast_starting_point")
