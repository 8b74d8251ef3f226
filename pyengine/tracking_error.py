"""Tracking error against liabilities and against peers (Pennacchi and Rastad, section IV)."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats, Tables, first_reason, omissions, writes
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.covariance import Covariance
from pyengine.weights import weight_matrix

TYPICAL_ACTIVE_SHARE = 0.6657
BONDS = {"nominal": "nominal_bond_15y", "real": "real_bond_15y"}
CLASSES = tuple(name for name in PRICED_CLASSES if name != "other")
# "Other" is dropped and the rest rescaled, which says little once it is most of the portfolio.
LARGEST_DROPPED_WEIGHT = 0.5


def bond_exposure(active_share: Floats | float) -> Floats:
    """The liability's exposure to the 15-year bond: 0.4 for retirees alone, 1.33 for workers.

    Equation A.24, with the share scaled by its sample mean, as the paper's own values require.
    """
    x = np.asarray(active_share) / TYPICAL_ACTIVE_SHARE
    return 0.4 + 0.558 * x + 0.0425 * x**2


def volatility(positions: Floats, covariance: Floats) -> Floats:
    """The standard deviation of each row of `positions`."""
    return np.sqrt(np.maximum((positions @ covariance * positions).sum(axis=-1), 0))


def tracking_error(
    weights: Floats,
    covariance: Covariance,
    *,
    classes: Sequence[str],
    bond: str,
    wage_exposure: Floats | float = 1.0,
    bond_exposure: Floats | float = 1.0,
) -> Floats:
    """The standard deviation of `weights @ returns - wage_exposure * wages - bond_exposure * bond`.

    `weights` has shape (..., classes). A NaN exposure gives NaN.
    """
    shape = weights.shape[:-1]
    liability = np.stack([np.broadcast_to(e, shape) for e in (wage_exposure, bond_exposure)], -1)
    matrix = covariance.select([*classes, "wage_growth", bond]).matrix
    return volatility(np.concatenate([weights, -liability], axis=-1), matrix)


def portfolios(
    risk_weights: pl.DataFrame, fund_years: pl.DataFrame, funds: pl.DataFrame
) -> pl.DataFrame:
    """Every fund-year with its weights rescaled over `CLASSES`, or a `reason` why it has none.

    A fund-year with no member counts takes the fund's last active share, or else its peers' mean.
    """
    share = pl.col("active_share")
    return (
        fund_years.select(*FUND_YEAR, "active_share")
        .join(funds.select("fund_id", "peer_group"), on="fund_id")
        .join(weight_matrix(risk_weights), on=FUND_YEAR, how="left")
        .sort(FUND_YEAR)
        .with_columns(
            pl.col(CLASSES) / pl.sum_horizontal(CLASSES),
            first_reason(
                (pl.col("basis").is_null(), "no asset allocation"),
                (pl.col("other") > LARGEST_DROPPED_WEIGHT, "most assets are classed as other"),
            ),
            is_active_share_imputed=share.is_null(),
            active_share=pl.coalesce(
                share.forward_fill().over("fund_id"), share.mean().over("peer_group", "fiscal_year")
            ),
        )
    )


@writes("tracking_error", "omissions")
def tracking_errors(
    *,
    risk_weights: pl.DataFrame,
    fund_years: pl.DataFrame,
    funds: pl.DataFrame,
    covariances: pl.DataFrame,
    return_moments: pl.DataFrame,
) -> Tables:
    everyone = portfolios(risk_weights, fund_years, funds)
    rows = everyone.filter(pl.col("reason").is_null())
    covariance = Covariance.from_table(covariances)
    weights, share = rows.select(CLASSES).to_numpy(), rows["active_share"].to_numpy()

    errors = {}
    for name, bond in BONDS.items():
        errors[name] = tracking_error(weights, covariance, classes=CLASSES, bond=bond)
        errors[f"{name}_adjusted"] = tracking_error(
            weights,
            covariance,
            classes=CLASSES,
            bond=bond,
            wage_exposure=share,
            bond_exposure=bond_exposure(share),
        )
    peers = ("peer_group", "fiscal_year")
    average = rows.select(
        pl.when(pl.len().over(peers) > 1).then(pl.col(name).mean().over(peers)).alias(name)
        for name in CLASSES
    )
    errors["peers"] = volatility(weights - average.to_numpy(), covariance.select(CLASSES).matrix)

    stand_ins = return_moments.filter(pl.col("stand_in_share") > 0.5)["series"].to_list()
    long = pl.concat(
        rows.select(
            *FUND_YEAR,
            "basis",
            "is_split_assumed",
            benchmark=pl.lit(benchmark),
            tracking_error=pl.Series(values, nan_to_null=True),
            is_active_share_imputed=pl.col("is_active_share_imputed") & ("adjusted" in benchmark),
            stand_in_weight=pl.Series(weights @ np.isin(CLASSES, stand_ins)),
            dropped_weight="other",
            market_source=pl.lit(covariances["source"][0]),
        )
        for benchmark, values in errors.items()
    )
    missing = long.filter(pl.col("tracking_error").is_null()).with_columns(
        first_reason(
            (pl.col("benchmark") == "peers", "no peers in that year"),
            (pl.lit(True), "no counts of active and retired members"),
        )
    )
    return {
        "tracking_error": long.drop_nulls("tracking_error"),
        "omissions": pl.concat(
            [omissions(everyone, "tracking_error")]
            + [omissions(missing.filter(benchmark=b), f"tracking_error_{b}") for b in errors]
        ),
    }
