"""Value at risk of assets and of net worth (Lu, Pritsker, Zlate and Anadu)."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats, Tables, first_reason, omissions, writes
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.risk.category_indexes import class_returns, index_returns, loading_matrix
from pyengine.risk.net_worth import net_worth_value_at_risk
from pyengine.risk.portfolios import PREVIOUS_WEIGHTS, portfolios, weights, without_drift
from pyengine.risk.settings import RiskSettings
from pyengine.risk.volatility import RiskModel

_NO_ASSET_RISK = (
    (pl.col("basis").is_null(), "no asset allocation"),
    (pl.col("asset_volatility").is_null(), "the daily market returns do not cover the year"),
)
_NO_ACTIVE_RISK = (
    *_NO_ASSET_RISK,
    (pl.col("is_first_allocation"), "no actual allocation for the previous year"),
    (pl.col("active_volatility").is_null(), "no market returns since the previous allocation"),
)
_NO_NET_WORTH_RISK = (
    *_NO_ASSET_RISK,
    (pl.col("liability_usd").is_null(), "no rediscounted liability"),
    (pl.col("liabilities_to_assets").is_null(), "no market assets"),
    (pl.col("correlation").is_null(), "the Treasury yields do not cover the year"),
)


def value_at_risk_as_of(
    weights: Floats,
    dates: pl.Series,
    *,
    market_returns: pl.DataFrame,
    category_loadings: pl.DataFrame,
    multiplier: float = 1.65,
) -> Floats:
    """Value at risk of each row of `weights` (PRICED_CLASSES), from the year to its date.

    NaN where the daily returns do not cover that year.
    """
    model = RiskModel.from_tables(market_returns, category_loadings)
    return multiplier * model.volatility(weights, dates)


@writes("value_at_risk", "fund_volatilities", "risk_contributions", "omissions")
def value_at_risk(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    risk_weights: pl.DataFrame,
    market_returns: pl.DataFrame,
    yield_curves: pl.DataFrame,
    category_loadings: pl.DataFrame,
    rediscounted_liabilities: pl.DataFrame,
    settings: RiskSettings,
) -> Tables:
    """The four measures, the volatilities behind them, and each class's share of asset risk."""
    model = RiskModel.from_tables(market_returns, category_loadings)
    is_lagged = settings.value_at_risk.window == "previous_year"
    liabilities = rediscounted_liabilities.filter(curve="treasury").select(
        *FUND_YEAR, "liability_usd", "duration", "market_duration", is_duration_imputed="is_imputed"
    )
    rows = (
        portfolios(funds, fund_years, risk_weights, settings.value_at_risk)
        .join(liabilities, on=FUND_YEAR, how="left", maintain_order="left")
        .with_columns(window_end="fiscal_year_start" if is_lagged else "fiscal_year_end")
    )
    held, ends = weights(rows), rows["window_end"]
    parts = model.variance_parts(held, ends)
    volatility = np.sqrt(parts.sum(axis=1))
    liability_volatility, covariance = model.liability_risk(
        held,
        ends,
        durations=rows["market_duration"].to_numpy(),
        maturities=rows["duration"].to_numpy(),
        yield_curves=yield_curves,
    )
    active = _active_weights(rows, market_returns, category_loadings)
    assets = pl.col("market_assets_usd")
    rows = rows.with_columns(
        asset_volatility=volatility,
        active_volatility=model.volatility(active, ends),
        liability_volatility=liability_volatility,
        correlation=pl.Series(covariance) / (volatility * liability_volatility),
        liabilities_to_assets=pl.when(assets > 0).then(pl.col("liability_usd") / assets),
        is_first_allocation=(pl.col("basis") == "actual")
        & pl.col("previous_basis").ne_missing("actual"),
    ).fill_nan(None)
    measures = _measures(rows, settings.value_at_risk.multiplier)
    return {
        "value_at_risk": pl.concat(measures.values())
        .filter(pl.col("reason").is_null())
        .drop("reason"),
        "fund_volatilities": rows.drop_nulls("asset_volatility").select(
            *FUND_YEAR,
            "basis",
            "window_end",
            "asset_volatility",
            "liability_volatility",
            "correlation",
            "liabilities_to_assets",
        ),
        "risk_contributions": _contributions(rows, parts),
        "omissions": pl.concat(
            omissions(table, f"value_at_risk_{name}") for name, table in measures.items()
        ),
    }


def _active_weights(
    rows: pl.DataFrame, market_returns: pl.DataFrame, category_loadings: pl.DataFrame
) -> Floats:
    """Actual weights drift with the classes' returns as reported, lags and all. Targets do not."""
    series, loadings = loading_matrix(category_loadings, "loading")
    starts = rows["previous_weighed_on"].fill_null(rows["weighed_on"])
    returns = index_returns(market_returns, series, starts=starts, ends=rows["weighed_on"])
    active = without_drift(
        weights(rows),
        previous=rows.select(PREVIOUS_WEIGHTS).to_numpy(),
        class_returns=class_returns(returns, loadings),
    )
    return np.where(rows["basis"].eq_missing("target").to_numpy()[:, None], weights(rows), active)


def _measures(rows: pl.DataFrame, multiplier: float) -> dict[str, pl.DataFrame]:
    """Each measure for every fund-year, with a `reason` where it has no figure."""
    leverage = rows["liabilities_to_assets"].to_numpy()
    net_worth = net_worth_value_at_risk(
        assets=1.0,
        liabilities=leverage,
        asset_volatility=rows["asset_volatility"].to_numpy(),
        liability_volatility=rows["liability_volatility"].to_numpy(),
        correlation=rows["correlation"].to_numpy(),
        multiplier=multiplier,
    )
    assets = "market_assets_usd"
    definitions = {
        "assets": (multiplier * rows["asset_volatility"], assets, _NO_ASSET_RISK),
        "active": (multiplier * rows["active_volatility"], assets, _NO_ACTIVE_RISK),
        "net_worth_to_assets": (net_worth, assets, _NO_NET_WORTH_RISK),
        "net_worth_to_liabilities": (net_worth / leverage, "liability_usd", _NO_NET_WORTH_RISK),
    }
    return {
        name: rows.with_columns(value_at_risk=values).select(
            *FUND_YEAR,
            "value_at_risk",
            "basis",
            "is_split_assumed",
            first_reason(*checks),
            measure=pl.lit(name),
            value_at_risk_usd=pl.col("value_at_risk") * pl.col(scale),
            other_weight="other",
            is_duration_imputed=pl.col("is_duration_imputed") & name.startswith("net_worth"),
        )
        for name, (values, scale, checks) in definitions.items()
    }


def _contributions(rows: pl.DataFrame, parts: Floats) -> pl.DataFrame:
    """Each held class's part of the variance, and the residual's, as shares that sum to one."""
    variance = rows["asset_volatility"] ** 2
    return pl.concat(
        rows.select(
            *FUND_YEAR,
            asset_class=pl.lit(name),
            weight=pl.col(name) if name in PRICED_CLASSES else pl.lit(None, pl.Float64),
            risk_share=pl.Series(part) / variance,
        ).filter(variance > 0, pl.col("weight").ne_missing(0))
        for name, part in zip((*PRICED_CLASSES, "residual"), parts.T, strict=True)
    )
