"""The best departure from the immunizing portfolio (Pennacchi and Rastad, equations 7 and 8)."""

import numpy as np
import polars as pl

from pyengine.analysis import FUND_YEAR, Floats, Tables, first_reason, omissions, writes
from pyengine.hedging.settings import HedgingSettings, OptimalDeviation
from pyengine.markets.covariance import Covariance
from pyengine.risk.valuations import UNUSABLE_LIABILITY
from pyengine.tracking_error import BONDS, bond_exposure


def optimal_deviation(
    funded_ratio: Floats, *, drift: Floats, variance: Floats, taxpayer: OptimalDeviation
) -> Floats:
    """The share in the alternative portfolio: αG / ((1 - γ)σG²) · (1 + w / (λG)).

    `drift` and `variance` are those of the funded ratio G when that share is one.
    """
    cushion = taxpayer.other_wealth / taxpayer.liability_per_taxpayer
    return drift / (taxpayer.risk_aversion * variance) * (1 + cushion / funded_ratio)


def deviation_slope(
    funded_ratio: Floats, *, drift: Floats, variance: Floats, taxpayer: OptimalDeviation
) -> Floats:
    """The derivative of that share in the funded ratio: -w·αG / ((1 - γ)λG²σG²)."""
    cushion = taxpayer.other_wealth / taxpayer.liability_per_taxpayer
    return -drift / (taxpayer.risk_aversion * variance) * cushion / funded_ratio**2


@writes("optimal_deviations", "omissions")
def optimal_deviations(
    *, fund_years: pl.DataFrame, covariances: pl.DataFrame, settings: HedgingSettings
) -> Tables:
    """Each fund-year's best share in US equity, the rest matching its own liabilities."""
    taxpayer = settings.optimal_deviation
    covariance = Covariance.from_table(covariances)
    wealth = taxpayer.other_wealth + taxpayer.liability_per_taxpayer * pl.col("market_funded_ratio")
    plans = fund_years.with_columns(
        first_reason(
            *UNUSABLE_LIABILITY,
            (pl.col("market_funded_ratio").fill_null(0) <= 0, "no market funded ratio"),
            (pl.col("active_share").is_null(), "no count of actives and retirees"),
            (wealth <= 0, "the taxpayer's wealth is not positive"),
        )
    )
    ready = plans.filter(pl.col("reason").is_null())
    funded_ratio, shares = ready["market_funded_ratio"].to_numpy(), ready["active_share"].to_numpy()
    liability = np.c_[np.zeros(len(shares)), shares, bond_exposure(shares)]
    gap = np.array([1, 0, 0]) - liability
    tables = []
    for basis, bond in BONDS.items():
        gap_covariances = gap @ covariance.select(["us_equity", "wage_growth", bond]).matrix
        variance = (gap_covariances * gap).sum(axis=1)
        drift = taxpayer.excess_return - (gap_covariances * liability).sum(axis=1)
        share = optimal_deviation(funded_ratio, drift=drift, variance=variance, taxpayer=taxpayer)
        slope = deviation_slope(funded_ratio, drift=drift, variance=variance, taxpayer=taxpayer)
        tables.append(
            ready.select(
                *FUND_YEAR,
                "market_funded_ratio",
                benchmark=pl.lit(f"{basis}_adjusted"),
                funding_drift=drift,
                funding_volatility=np.sqrt(variance),
                deviation=share,
                deviation_slope=slope,
                implied_tracking_error=np.abs(share) * np.sqrt(variance),
                market_source=pl.lit(covariances["source"][0]),
            )
        )
    return {
        "optimal_deviations": pl.concat(tables),
        "omissions": omissions(plans, "optimal_deviations"),
    }
