"""The nowcast, made again at the end of every past fiscal year from the reports known by then."""

from datetime import date

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats, Tables, omissions, writes
from pyengine.outlook.accuracy import accuracy
from pyengine.outlook.baselines import FIXED_WEIGHTS, own_mix, pooled_loadings
from pyengine.outlook.estimator import Estimator
from pyengine.outlook.evidence import Sources
from pyengine.outlook.indexes import Indexes, portfolio_return
from pyengine.outlook.intervals import CUSHION, log_bounds, return_spread, with_funded_ratio
from pyengine.outlook.reports import FLAGS, known_at_each_report
from pyengine.outlook.roll_forward import roll_forward
from pyengine.outlook.settings import OutlookSettings

LONGEST_HORIZON = 5
MEMORY_YEARS = 5  # older misses say nothing of those to come
SCORES = pl.Schema(
    {"fund_id": pl.String, "fiscal_year": pl.Int32, "return": pl.Float64, "ratio": pl.Float64}
)


@writes("nowcast_backtest", "nowcast_accuracy", "nowcast_scores", "omissions")
def nowcast_backtest(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    risk_weights: pl.DataFrame,
    int_gasb67_lines: pl.DataFrame,
    private_asset_indexes: pl.DataFrame,
    market_series: pl.DataFrame,
    market_returns: pl.DataFrame,
    settings: OutlookSettings,
) -> Tables:
    """Predictions of every report, their errors by year, and the scores that size the intervals."""
    reports = known_at_each_report(funds, fund_years, risk_weights, int_gasb67_lines)
    sources = Sources.from_tables(private_asset_indexes, market_series)
    indexes, outcomes = Indexes.from_table(market_returns), _outcomes(reports)
    is_wanted = pl.col("fiscal_year") >= settings.nowcast.first_backtest_year
    scores, parts = SCORES.to_frame(), []
    # With no report at all, one pass over nothing still gives the tables their columns.
    for year in (outcomes["fiscal_year"].unique().sort() - 1).to_list() or [2000]:
        estimator = Estimator.fit(
            _known_by(reports, year),
            sources.reported_by(year),
            indexes,
            since=date(year - MEMORY_YEARS, 1, 1),
            until=date(year + LONGEST_HORIZON + 1, 6, 30),
        )
        ahead = outcomes.with_columns(years_ahead=pl.col("fiscal_year") - year)
        # Earlier years serve only to size the first intervals, for which one year ahead will do.
        ahead = ahead.filter(
            pl.col("years_ahead").is_between(1, LONGEST_HORIZON),
            is_wanted | (pl.col("years_ahead") == 1),
        )
        parts.append(_predict(ahead, estimator, scores))
        scores = pl.concat([scores, _scores(parts[-1].filter(years_ahead=1))])

    is_predicted = pl.any_horizontal(
        pl.col("predicted_return", "predicted_funded_ratio").is_not_null()
    )
    predictions = pl.concat(parts).filter(is_wanted, is_predicted).sort(*FUND_YEAR, "years_ahead")
    next_year = predictions.filter(years_ahead=1)
    missed = outcomes.filter(is_wanted).join(next_year, on=FUND_YEAR, how="anti")
    reason = (
        pl.when("is_first")
        .then(pl.lit("no earlier report with a liability"))
        .otherwise(pl.lit("no earlier asset allocation, or no market returns for the year"))
    )
    return {
        "nowcast_backtest": next_year,
        "nowcast_accuracy": accuracy(predictions),
        "nowcast_scores": scores,
        "omissions": omissions(missed.with_columns(reason=reason), "nowcast_backtest"),
    }


def _outcomes(reports: pl.DataFrame) -> pl.DataFrame:
    liability = pl.col("reported_liability")
    return (
        reports.select(
            *FUND_YEAR,
            "liability_date",
            as_of="fiscal_year_end",
            is_first=pl.col("liability_date").shift().over("fund_id").is_null(),
            outcome_return="reported_return",
            outcome_liability=liability,
            reported_funded_ratio=pl.col("reported_assets") / liability,
            reported_actuarial_funded_ratio=pl.col("reported_actuarial_assets") / liability,
        )
        .filter(pl.any_horizontal(pl.col("outcome_return", "^reported_.*$").is_not_null()))
        .drop_nulls("liability_date")
        .drop("liability_date")
    )


def _known_by(reports: pl.DataFrame, year: int) -> pl.DataFrame:
    """Without plans whose first liability is still to come."""
    known = reports.filter(pl.col("fiscal_year") <= year)
    return known.filter(pl.col("liability_date").is_not_null().any().over("fund_id"))


def _predict(outcomes: pl.DataFrame, estimator: Estimator, scores: pl.DataFrame) -> pl.DataFrame:
    """Predict `outcomes`, of which only the plan and the date are looked at.

    Each is predicted on its own date, from the market series and the readings published by then.
    """
    indexes, history = estimator.indexes, estimator.history
    is_whole = (pl.col("report_date") == pl.col("fiscal_year_end")) & (
        pl.col("sound_actuarial_assets").is_null() == pl.col("actuarial_assets_usd").is_null()
    )
    plans = (
        estimator.years.filter("is_reported")
        .group_by("fund_id", maintain_order=True)
        .agg(
            pl.col("^closing_.*$").last().name.map(lambda name: name.removeprefix("closing_")),
            pl.col("market_assets_usd", "actuarial_assets_usd", "actuarial_liability_usd").last(),
            last_day=pl.col("fiscal_year_end").last(),
            first_year=pl.col("fiscal_year")
            .filter(is_whole & (pl.col("assets_date") == pl.col("liability_date")))
            .max()
            .fill_null(0),
        )
    )
    days = (
        outcomes.join(plans.with_row_index("plan"), on="fund_id", maintain_order="left")
        .filter(pl.col("as_of") > pl.col("last_day"))
        .with_columns(known_on="as_of")
        .with_row_index("path")
    )
    steps, day = estimator.steps(days), ["path", "as_of"]

    def on_the_day(rolled: pl.DataFrame) -> pl.DataFrame:
        return days.select(day).join(rolled, on=day, how="left", maintain_order="left")

    rolled = on_the_day(estimator.roll(steps)).with_columns(days["fund_id"], days["known_on"])
    rolled = with_funded_ratio(rolled, scores, estimator)
    fixed = indexes.returns(steps["year_start"].to_numpy(), steps["as_of"].to_numpy())
    no_drift = steps.with_columns(liability_drift=0.0, unexplained_flow=0.0)
    plain = roll_forward(no_drift, 1 + portfolio_return(FIXED_WEIGHTS, fixed), indexes.wages)

    year = days["as_of"].dt.offset_by("-1y").to_numpy(), days["as_of"].to_numpy()
    markets, spread = indexes.returns(*year), return_spread(rolled, *year, estimator)
    earned = np.expm1(np.add(*estimator.log_growth(rolled, *year)))
    low, high = log_bounds(days["fund_id"], spread, scores, "return")
    plan = days["plan"].to_numpy()

    def over_liability(table: pl.DataFrame, assets: str) -> Floats:
        return (table[assets] / table["actuarial_liability_usd"]).to_numpy()

    return days.select(
        *FUND_YEAR,
        "years_ahead",
        "reported_funded_ratio",
        "reported_actuarial_funded_ratio",
        *rolled.select(
            "peer_group",
            "report_date",
            "actuarial_liability_usd",
            *FLAGS,
            "funded_ratio_spread",
            "shared_part",
            pl.col("^(actuarial_)?funded_ratio(_low|_high)?$").name.prefix("predicted_"),
        ),
        fiscal_year_end="as_of",
        reported_return="outcome_return",
        reported_liability="outcome_liability",
        last_liability="actuarial_liability_usd",
        return_spread=spread,
        predicted_return=earned,
        predicted_return_low=(1 + earned) * np.exp(low) - 1,
        predicted_return_high=(1 + earned) * np.exp(high) - 1,
        own_mix_return=portfolio_return(own_mix(plans, history)[plan], markets),
        pooled_return=portfolio_return(pooled_loadings(plans, history)[plan], markets),
        fixed_weights_funded_ratio=over_liability(on_the_day(plain), "market_assets_usd"),
        no_change_funded_ratio=over_liability(days, "market_assets_usd"),
        no_change_actuarial_funded_ratio=over_liability(days, "actuarial_assets_usd"),
    ).fill_nan(None)


def _scores(predictions: pl.DataFrame) -> pl.DataFrame:
    """Each error in logs, over its spread."""
    return_error = pl.col("reported_return").log1p() - pl.col("predicted_return").log1p()
    ratio_error = (
        (pl.col("reported_funded_ratio") + CUSHION) / (pl.col("predicted_funded_ratio") + CUSHION)
    ).log()
    return predictions.select(
        *FUND_YEAR,
        (return_error / pl.col("return_spread")).alias("return"),
        (ratio_error / pl.col("funded_ratio_spread")).alias("ratio"),
    ).cast(SCORES)
