"""The nowcast, made again at the end of every past fiscal year from the reports known by then."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats, Tables, omissions, writes
from pyengine.outlook.accuracy import accuracy
from pyengine.outlook.baselines import FIXED_WEIGHTS, own_mix, pooled_loadings
from pyengine.outlook.indexes import Indexes, portfolio_return
from pyengine.outlook.intervals import CUSHION, log_bounds, return_spread, with_funded_ratio
from pyengine.outlook.reports import FLAGS, known_at_each_report
from pyengine.outlook.return_model import ReturnHistory, fitted_loadings
from pyengine.outlook.roll_forward import roll_forward
from pyengine.outlook.settings import OutlookSettings
from pyengine.outlook.trends import with_trends

LONGEST_HORIZON = 5
SCORES = pl.Schema(
    {"fund_id": pl.String, "fiscal_year": pl.Int32, "return": pl.Float64, "ratio": pl.Float64}
)


@writes("nowcast_backtest", "nowcast_accuracy", "nowcast_scores", "omissions")
def nowcast_backtest(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    risk_weights: pl.DataFrame,
    market_returns: pl.DataFrame,
    settings: OutlookSettings,
) -> Tables:
    """Predictions of every report, their errors by year, and the scores that size the intervals."""
    reports = known_at_each_report(funds, fund_years, risk_weights)
    indexes = Indexes.from_table(market_returns)
    history = ReturnHistory.from_reports(reports, indexes)
    outcomes = _outcomes(reports)
    scores, parts = SCORES.to_frame(), []
    # With no report at all, one pass over nothing still gives the tables their columns.
    for year in (outcomes["fiscal_year"].unique().sort() - 1).to_list() or [0]:
        parts.append(
            _predict(
                outcomes.filter((pl.col("fiscal_year") - year).is_between(1, LONGEST_HORIZON)),
                reports.filter(pl.col("fiscal_year") <= year),
                history.where(history.fiscal_years <= year),
                scores,
                indexes,
            ).with_columns(years_ahead=pl.col("fiscal_year") - year)
        )
        scores = pl.concat([scores, _scores(parts[-1].filter(years_ahead=1))])

    is_wanted = pl.col("fiscal_year") >= settings.nowcast.first_backtest_year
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
        "nowcast_scores": scores.select(*FUND_YEAR, score="ratio"),
        "omissions": omissions(missed.with_columns(reason=reason), "nowcast_backtest"),
    }


def _outcomes(reports: pl.DataFrame) -> pl.DataFrame:
    liability = pl.col("reported_liability")
    return reports.select(
        *FUND_YEAR,
        as_of="fiscal_year_end",
        is_first=pl.col("fund_id").is_first_distinct(),
        outcome_return="reported_return",
        outcome_liability=liability,
        reported_funded_ratio=pl.col("reported_assets") / liability,
        reported_actuarial_funded_ratio=pl.col("reported_actuarial_assets") / liability,
    ).filter(pl.any_horizontal(pl.col("outcome_return", "^reported_.*$").is_not_null()))


def _predict(
    outcomes: pl.DataFrame,
    known: pl.DataFrame,
    history: ReturnHistory,
    scores: pl.DataFrame,
    indexes: Indexes,
) -> pl.DataFrame:
    """Predict `outcomes`, of which only the plan and the date are looked at."""
    plans = with_trends(known.unique("fund_id", keep="last", maintain_order=True), known)
    rows = outcomes.join(
        plans.drop("fiscal_year").with_row_index("plan"), on="fund_id", maintain_order="left"
    ).filter(pl.col("as_of") > pl.col("fiscal_year_end"))
    plan = rows["plan"].to_numpy()
    loadings = fitted_loadings(plans, history, indexes)[plan]
    past_ratios = scores.rename({"ratio": "score"})
    rolled = with_funded_ratio(roll_forward(rows, loadings, indexes), past_ratios, indexes)
    no_drift = rows.with_columns(liability_drift=0.0, later_drift=0.0, unexplained_flow=0.0)
    plain = roll_forward(no_drift, FIXED_WEIGHTS, indexes)

    year = rows["as_of"].dt.offset_by("-1y").to_numpy(), rows["as_of"].to_numpy()
    markets, spread = indexes.returns(*year), return_spread(*year, indexes)
    earned = portfolio_return(loadings, markets)
    low, high = log_bounds(rows["fund_id"], spread, scores.rename({"return": "score"}))

    def over_liability(table: pl.DataFrame, assets: str) -> Floats:
        return (table[assets] / table["actuarial_liability_usd"]).to_numpy()

    return rolled.select(
        *FUND_YEAR,
        "peer_group",
        "report_date",
        "actuarial_liability_usd",
        "reported_funded_ratio",
        "reported_actuarial_funded_ratio",
        *FLAGS,
        "funded_ratio_spread",
        fiscal_year_end="as_of",
        reported_return="outcome_return",
        reported_liability="outcome_liability",
        last_liability=rows["actuarial_liability_usd"],
        return_spread=spread,
        predicted_return=earned,
        predicted_return_low=(1 + earned) * np.exp(low) - 1,
        predicted_return_high=(1 + earned) * np.exp(high) - 1,
        predicted_funded_ratio="funded_ratio",
        predicted_funded_ratio_low="funded_ratio_low",
        predicted_funded_ratio_high="funded_ratio_high",
        predicted_actuarial_funded_ratio="actuarial_funded_ratio",
        own_mix_return=portfolio_return(own_mix(plans, history)[plan], markets),
        pooled_return=portfolio_return(pooled_loadings(plans, history)[plan], markets),
        fixed_weights_funded_ratio=over_liability(plain, "market_assets_usd"),
        no_change_funded_ratio=over_liability(rows, "market_assets_usd"),
        no_change_actuarial_funded_ratio=over_liability(rows, "actuarial_assets_usd"),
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
