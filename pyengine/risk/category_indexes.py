"""The mix of market indexes that each asset class follows (Lu, Pritsker, Zlate and Anadu)."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyengine.analysis import Floats, Tables, writes
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.compounding import compound
from pyengine.risk.lasso import Fit, cross_validated_post_lasso
from pyengine.risk.portfolios import opening_weights, portfolios, weights
from pyengine.risk.settings import CategoryIndexSettings, RiskSettings

INDEXES = ("us_equity", "non_us_equity", "us_bonds", "treasury_20y")
# Appraised values catch up with the stock market over the following year.
APPRAISED = ("real_estate", "private_equity", "other_alternatives")
LAGS = {"us_equity_lagged_quarter": "-3mo", "us_equity_lagged_year": "-12mo"}
# The candidates: a class's own series, the broad indexes, and the lags if it is appraised.
TERMS = [
    (name, series)
    for name in PRICED_CLASSES
    if name != "cash"
    for series in dict.fromkeys((name, *INDEXES, *(LAGS if name in APPRAISED else ())))
]
PRIOR = np.array([float(name == series) for name, series in TERMS])

# With less than this, cross-validation cannot tell signal from noise and the prior stands.
FEWEST_YEARS, FEWEST_RETURNS = 5, 100
# The last calendar year that had ended when a fiscal year began.
LAST_WHOLE_YEAR = pl.col("fiscal_year_start").dt.offset_by("1d").dt.year() - 1


@writes("category_loadings", "past_category_loadings")
def category_indexes(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    risk_weights: pl.DataFrame,
    market_returns: pl.DataFrame,
    settings: RiskSettings,
) -> Tables:
    """Regress the returns that US funds in totals report on weight x index return, all over cash.

    `category_loadings` uses every year, as the paper does. For the backtest,
    `past_category_loadings` repeats the fit on what had been earned by each year's end.
    """
    everyone = portfolios(funds, fund_years, risk_weights, settings.value_at_risk)
    rows = everyone.filter(
        pl.col("investment_return").is_not_null(),
        ~pl.col("is_return_estimated").fill_null(False),
        pl.col("fund_id").is_in(funds.filter("in_totals")["fund_id"].implode()),
        country="US",  # others report in a currency that the indexes are not in
    )
    terms, excess_return = _regression(rows, market_returns)
    is_usable = np.isfinite(terms.sum(axis=1))
    returns = rows.select("fiscal_year", "investment_return")

    def fitted_on(is_used: NDArray[np.bool_]) -> pl.DataFrame:
        fit, statistics = _fit(
            returns.filter(is_used),
            terms[is_used],
            excess_return[is_used],
            settings.category_indexes,
        )
        return _loadings(fit).join(statistics, how="cross")

    loadings = fitted_on(is_usable)
    earned_in = rows["fiscal_year_end"].dt.year().to_numpy()
    past = [
        fitted_on(is_usable & (earned_in <= year)).with_columns(fitted_through=year)
        for year in everyone.select(LAST_WHOLE_YEAR.unique().sort()).to_series()
    ]
    return {
        "category_loadings": loadings,
        "past_category_loadings": pl.concat(
            [loadings.with_columns(fitted_through=0).clear(), *past]
        ),
    }


def index_returns(
    market_returns: pl.DataFrame, series: list[str], *, starts: pl.Series, ends: pl.Series
) -> Floats:
    """Returns of shape (periods, series). A lagged series is US equity over an earlier period."""
    current = [name for name in series if name not in LAGS]
    returns = compound(market_returns, series=current, starts=starts, ends=ends)
    columns = dict(zip(current, returns.T, strict=True))
    for name in LAGS.keys() & series:
        start, end = starts.dt.offset_by(LAGS[name]), ends.dt.offset_by(LAGS[name])
        columns[name] = compound(market_returns, series=["us_equity"], starts=start, ends=end)[:, 0]
    return np.column_stack([columns[name] for name in series])


def loading_matrix(category_loadings: pl.DataFrame, column: str) -> tuple[list[str], Floats]:
    """The series in use, and `column` as a matrix of shape (series, PRICED_CLASSES)."""
    wide = (
        category_loadings.filter(pl.col(column) != 0)
        .pivot("asset_class", on_columns=PRICED_CLASSES, index="series", values=column)
        .sort("series")
    )
    return wide["series"].to_list(), wide.select(PRICED_CLASSES).fill_null(0.0).to_numpy()


def class_returns(series_returns: Floats, loadings: Floats) -> Floats:
    """`series_returns @ loadings`, where a gap in a series spoils only the classes that use it."""
    is_unknown = np.isnan(series_returns) @ (loadings != 0)
    return np.where(is_unknown, np.nan, np.nan_to_num(series_returns) @ loadings)


def _regression(rows: pl.DataFrame, market_returns: pl.DataFrame) -> tuple[Floats, Floats]:
    """A column for each of TERMS, and the outcome, each over the fund's own fiscal year."""
    series = sorted({series for _, series in TERMS})
    returns = index_returns(
        market_returns,
        [*series, "cash"],
        starts=rows["fiscal_year_start"],
        ends=rows["fiscal_year_end"],
    )
    cash = returns[:, -1]
    opening = opening_weights(rows)
    held = np.where(np.isnan(opening), weights(rows), opening)
    held = held[:, [PRICED_CLASSES.index(name) for name, _ in TERMS]]
    excess = returns[:, [series.index(name) for _, name in TERMS]] - cash[:, None]
    terms = np.where(held == 0, 0, held * excess)  # a series that begins late may be unheld
    return terms, rows["investment_return"].to_numpy() - cash


def _fit(
    rows: pl.DataFrame, terms: Floats, outcome: Floats, settings: CategoryIndexSettings
) -> tuple[Fit, pl.DataFrame]:
    """The fit, and one row of its statistics."""
    penalty, r_squared, volatility = None, None, settings.default_residual_volatility
    fit = Fit(PRIOR, np.zeros(len(TERMS), dtype=bool), np.nan)
    if rows["fiscal_year"].n_unique() >= FEWEST_YEARS and len(rows) >= FEWEST_RETURNS:
        years = rows["fiscal_year"].to_numpy()
        fit = cross_validated_post_lasso(
            terms, outcome, prior=PRIOR, groups=years, folds=settings.folds, seed=settings.seed
        )
        # Not demeaned: what the indexes miss on average is a risk too.
        squares = np.sum((outcome - terms @ fit.coefficients) ** 2)
        total = rows["investment_return"].to_numpy().var() * len(rows)
        penalty, r_squared = fit.penalty, 1 - squares / total if total else None
        volatility = np.sqrt(squares / (len(rows) - fit.is_selected.sum()))
    statistics = pl.select(
        residual_volatility=pl.lit(volatility, pl.Float64),
        r_squared=pl.lit(r_squared, pl.Float64),
        penalty=pl.lit(penalty, pl.Float64),
        observation_count=len(rows),
    )
    return fit, statistics


def _loadings(fit: Fit) -> pl.DataFrame:
    """Cash completes each class to one. For risk, the lagged loadings count as current ones."""
    loading, series = pl.col("loading"), pl.col("series")
    indexes = pl.DataFrame(TERMS, schema=["asset_class", "series"], orient="row").with_columns(
        loading=fit.coefficients, prior_loading=PRIOR, is_fitted=fit.is_selected
    )
    cash = (
        pl.DataFrame({"asset_class": PRICED_CLASSES})
        .join(indexes, on="asset_class", how="left")
        .group_by("asset_class")
        .agg(
            series=pl.lit("cash"),
            loading=1 - loading.sum(),
            prior_loading=1 - pl.col("prior_loading").sum(),
            is_fitted=pl.col("is_fitted").any(),
        )
    )
    is_lag = series.is_in(list(LAGS))
    lagged = (loading * is_lag).sum().over("asset_class")
    return (
        pl.concat([indexes, cash])
        .with_columns(risk_loading=loading * ~is_lag + lagged * (series == "us_equity"))
        .filter(pl.any_horizontal(pl.col("loading", "risk_loading", "prior_loading") != 0))
        .sort("asset_class", "series")
    )
