"""The covariance matrix that the risk measures use: estimated, or as the paper printed it."""

from datetime import date

import numpy as np
import polars as pl

from pyengine.analysis import Tables, writes
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.assumptions import with_assumptions
from pyengine.markets.covariance import Covariance, estimate_covariance
from pyengine.markets.holes import refuse_late_starts
from pyengine.markets.printed_moments import PRINTED_COVARIANCE, PRINTED_MEANS
from pyengine.markets.settings import MarketSettings
from pyengine.markets.stand_ins import STAND_INS

SERIES = (*PRICED_CLASSES, "wage_growth", "nominal_bond_15y", "real_bond_15y")


def printed_for_all_classes() -> Covariance:
    """Table 1, with cash riskless and each class that it lacks as that class's stand-in.

    The parts of a stand-in that the table lacks as well are left out.
    """
    printed = PRINTED_COVARIANCE.names
    mixes = [{name: 1.0} if name in (*printed, "cash") else STAND_INS[name].mix for name in SERIES]
    loadings = np.array([[mix.get(name, 0.0) for name in printed] for mix in mixes])
    specific = [
        0.0 if name in (*printed, "cash") else STAND_INS[name].specific_volatility
        for name in SERIES
    ]
    matrix = loadings @ PRINTED_COVARIANCE.matrix @ loadings.T + np.diag(np.square(specific))
    return Covariance(SERIES, matrix)


@writes("covariances", "return_moments")
def covariances(
    *,
    market_returns: pl.DataFrame,
    settings: MarketSettings,
    market_assumptions: pl.DataFrame | None = None,
) -> Tables:
    window = settings.covariance
    if window.source == "paper":
        covariance = printed_for_all_classes()
        means = np.array([PRINTED_MEANS.get(name, np.nan) for name in SERIES])
        stand_in_shares = np.isnan(means).astype(float)
        is_quarterly = np.isin(SERIES, ["private_equity", "wage_growth"])
        counts, is_repaired = np.full_like(covariance.matrix, np.nan), False
        first_day, last_day = date(1997, 2, 1), date(2010, 4, 30)
    else:
        refuse_late_starts(market_returns, window.start)
        covariance = estimate = estimate_covariance(
            market_returns, names=SERIES, start=window.start, end=window.end
        )
        means, stand_in_shares = estimate.means, estimate.stand_in_shares
        is_quarterly = np.array(estimate.is_quarterly)
        counts, is_repaired = estimate.observation_counts, estimate.is_repaired
        ends = market_returns.filter(pl.col("series").is_in(SERIES), frequency="monthly")[
            "period_end"
        ]
        ends = ends.filter(ends.is_between(window.start, window.end or date.max)).sort()
        first_day, last_day = ends[0].replace(day=1), ends[-1]
    pairs = {
        "series_a": np.repeat(SERIES, len(SERIES)),
        "series_b": np.tile(SERIES, len(SERIES)),
        "covariance": covariance.matrix.ravel(),
        "correlation": covariance.correlations.ravel(),
        "frequency": np.where(is_quarterly[:, None] | is_quarterly, "quarterly", "monthly").ravel(),
        "observation_count": counts.ravel(),
        "has_stand_in": (stand_in_shares[:, None] + stand_in_shares > 0).ravel(),
        "is_repaired": is_repaired,
        "source": window.source,
    }
    moments = {
        "series": SERIES,
        "mean": means,
        "volatility": covariance.volatilities,
        "stand_in_share": stand_in_shares,
        "source": window.source,
        "first_day": first_day,
        "last_day": last_day,
    }
    tables = pl.DataFrame(pairs, nan_to_null=True), pl.DataFrame(moments, nan_to_null=True)
    if window.assumptions and market_assumptions is not None:
        tables = with_assumptions(*tables, _chosen(market_assumptions, window.assumptions))
    return {"covariances": tables[0], "return_moments": tables[1]}


def _chosen(market_assumptions: pl.DataFrame, name: str) -> pl.DataFrame:
    file = pl.col("file").str.split("/").list.last()
    rows = market_assumptions.filter(file == name.rpartition("/")[2])
    if rows.is_empty():
        loaded = ", ".join(market_assumptions.select(file.unique().sort())["file"]) or "no file"
        raise ValueError(
            f'covariance.assumptions is "{name}", but inputs/assumptions holds {loaded}. '
            "Put the file there, or correct the setting."
        )
    return rows
