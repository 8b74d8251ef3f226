"""Where each plan stands on the latest market day, and at every month end since its report."""

from datetime import date

import polars as pl

from pyengine.analysis import Tables, first_reason, omissions, writes
from pyengine.markets.yield_curves import yield_at
from pyengine.outlook.areas import area_members, area_totals, known_share, scaled_sum
from pyengine.outlook.indexes import Indexes
from pyengine.outlook.intervals import total_bound, with_funded_ratio
from pyengine.outlook.market_liability import market_liability
from pyengine.outlook.reports import WEIGHT_COLUMNS, known_at_each_report
from pyengine.outlook.return_model import ReturnHistory, fitted_loadings
from pyengine.outlook.roll_forward import roll_forward
from pyengine.outlook.settings import OutlookSettings
from pyengine.outlook.trends import with_trends
from pyengine.risk.settings import RiskSettings
from pyengine.risk.value_at_risk import value_at_risk_as_of


class NowcastAndRiskSettings(OutlookSettings, RiskSettings):
    """The part of the settings that the nowcast reads."""


@writes("nowcast", "nowcast_totals", "current_positions", "omissions")
def nowcast(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    risk_weights: pl.DataFrame,
    market_returns: pl.DataFrame,
    yield_curves: pl.DataFrame,
    category_loadings: pl.DataFrame,
    rediscounted_liabilities: pl.DataFrame,
    nowcast_scores: pl.DataFrame,
    settings: NowcastAndRiskSettings,
) -> Tables:
    """The nowcast, its totals, and `current_positions`: its latest rows, with flows and weights."""
    indexes = Indexes.from_table(market_returns)
    today = indexes.last_day
    reports = known_at_each_report(funds, fund_years, risk_weights)
    reports = reports.filter(pl.col("fiscal_year_end") <= today)
    latest = reports.unique("fund_id", keep="last", maintain_order=True).with_columns(
        _reason_for_none(today, settings.nowcast.max_report_age_years)
    )
    plans = latest.filter(pl.col("reason").is_null())

    rows = with_trends(_with_dates(plans, reports, today), reports)
    loadings = fitted_loadings(plans, ReturnHistory.from_reports(reports, indexes), indexes)
    rows = roll_forward(rows, loadings[rows["plan"].to_numpy()], indexes)
    rows = with_funded_ratio(rows, nowcast_scores, indexes).drop_nulls("funded_ratio")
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
    positions = rows.filter("is_latest")
    return {
        "nowcast": rows,
        "nowcast_totals": _totals(rows, area_members(funds, fund_years)),
        "current_positions": positions,
        "omissions": pl.concat([_omissions(fund_years, latest, positions), _false_starts(reports)]),
    }


def _reason_for_none(today: date, max_age_years: int) -> pl.Expr:
    return first_reason(
        (pl.col("market_assets_usd").is_null(), "no market assets"),
        (pl.col("discount_rate").is_null(), "no discount rate"),
        (pl.col(WEIGHT_COLUMNS[0]).is_null(), "no asset allocation, its own or its peers'"),
        (
            pl.col("report_date").dt.offset_by(f"{max_age_years}y") < today,
            f"the last sound report is over {max_age_years} years old",
        ),
    )


def _with_dates(plans: pl.DataFrame, reports: pl.DataFrame, today: date) -> pl.DataFrame:
    """Each plan from its last sound report on, with what it had reported by each date."""
    first = pl.col("report_date")
    months = pl.date_ranges(first.dt.month_start(), today, "1mo")
    return (
        plans.with_row_index("plan")
        .select("plan", "fund_id", first, month=months)
        .explode("month")
        .select(
            "plan",
            "fund_id",
            as_of=pl.concat_list(first, pl.col("month").dt.month_end().clip(upper_bound=today)),
        )
        .explode("as_of")
        .unique()
        .sort("fund_id", "as_of")
        .join_asof(
            reports.sort("fund_id", "fiscal_year_end", "fiscal_year"),
            left_on="as_of",
            right_on="fiscal_year_end",
            by="fund_id",
            check_sortedness=False,
        )
        .drop_nulls("market_assets_usd")
    )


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
    rows = rows.join(
        sensitivities, on=["fund_id", "liability_fiscal_year"], how="left", maintain_order="left"
    )
    rate = yield_at(yield_curves, curve="nominal", dates=rows["as_of"], maturities=rows["duration"])
    rows = rows.with_columns(market_rate=rate)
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
