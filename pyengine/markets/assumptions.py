"""An investment office's own means, volatilities and correlations, laid over the estimated ones."""

from itertools import combinations

import numpy as np
import polars as pl

from pyengine.analysis import Floats, Tables, writes
from pyengine.asset_classes import TOTALS
from pyengine.markets.covariance import Covariance, nearest_correlation

ROUNDING = 0.005  # correlations are printed to two decimals


@writes("market_assumptions", reads_raw=True)
def assumption_files(*, class_assumptions: pl.DataFrame) -> Tables:
    """Every file of assumptions as it was read, for the covariances to choose from."""
    return {"market_assumptions": class_assumptions}


def pair_at_fault(correlations: Floats) -> tuple[int, int, float] | None:
    """For an impossible matrix, the pair most at fault and a value nearer to what is possible.

    Of the pairs that could mend the matrix alone, or else of all, it is the one that lies furthest
    from the nearest valid matrix. None if rounding explains the fault.
    """
    nearest = nearest_correlation(correlations)
    gaps = np.abs(nearest - correlations)
    if gaps.max() <= ROUNDING:
        return None
    pairs, values = list(combinations(range(len(gaps)), 2)), np.linspace(-1, 1, 201).round(2)
    mends = {}
    for a, b in pairs:
        trials = np.tile(correlations, (len(values), 1, 1))
        trials[:, a, b] = trials[:, b, a] = values
        if (valid := values[np.linalg.eigvalsh(trials)[:, 0] > -1e-9]).size:
            mends[a, b] = valid[np.abs(valid - correlations[a, b]).argmin()]
    pair = max(mends or pairs, key=lambda pair: round(float(gaps[pair]), 9))
    return *pair, mends.get(pair, nearest[pair])


def with_assumptions(
    covariances: pl.DataFrame, return_moments: pl.DataFrame, assumptions: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The two tables, with the figures of one file in place of their own.

    A series that the file leaves out, such as wages, keeps its volatility, and its regression on
    those that the file gives. So the whole matrix stays possible.
    """
    given = assumptions.with_columns(
        pl.col(name).replace_strict(
            {total: list(parts) for total, parts in TOTALS.items()},
            default=pl.concat_list(name),
            return_dtype=pl.List(pl.String),
        )
        for name in ("asset_class", "other_class")
    )
    given = given.explode("asset_class").explode("other_class").sort("asset_class", "other_class")
    own = given.unique("asset_class", keep="first", maintain_order=True)
    names, file = own["asset_class"].to_list(), own["file"][0]
    assumed = nearest_correlation(given["correlation"].to_numpy().reshape(len(names), -1))

    estimate = Covariance.from_table(covariances)
    at = [estimate.names.index(name) for name in names]
    history = np.nan_to_num(estimate.correlations)
    np.fill_diagonal(history, 1)
    slopes = history[:, at] @ np.linalg.pinv(history[np.ix_(at, at)], hermitian=True)
    slopes[at] = np.eye(len(at))
    blended = history + slopes @ (assumed - history[np.ix_(at, at)]) @ slopes.T
    scale = np.sqrt(np.diag(blended).clip(1e-12))
    volatilities = estimate.volatilities
    volatilities[at] = own["volatility"].to_numpy()
    matrix = blended * np.outer(volatilities / scale, volatilities / scale)
    result = Covariance(estimate.names, (matrix + matrix.T) / 2)

    is_own_pair = pl.col("series_a").is_in(names) & pl.col("series_b").is_in(names)
    is_own = pl.col("series").is_in(names)
    means = dict(zip(names, np.log1p(own["compound_return"]), strict=True))
    return (
        covariances.sort("series_a", "series_b").with_columns(
            covariance=result.matrix.ravel(),
            correlation=pl.Series(result.correlations.ravel().clip(-1, 1), nan_to_null=True),
            observation_count=pl.when(~is_own_pair).then("observation_count"),
            has_stand_in=pl.col("has_stand_in") & ~is_own_pair,
            source=pl.lit(file),
        ),
        return_moments.sort("series").with_columns(
            mean=pl.col("series").replace_strict(means, default=pl.col("mean")),
            volatility=volatilities,
            stand_in_share=pl.when(is_own).then(0.0).otherwise("stand_in_share"),
            source=pl.when(is_own).then(pl.lit(file)).otherwise("source"),
        ),
    )
