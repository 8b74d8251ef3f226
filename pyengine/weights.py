"""Portfolio weights as a matrix."""

import polars as pl

from pyengine.analysis import FUND_YEAR
from pyengine.asset_classes import PRICED_CLASSES


def weight_matrix(risk_weights: pl.DataFrame) -> pl.DataFrame:
    """One sorted row a fund-year, with a column for each of `PRICED_CLASSES`.

    The weights are the actual ones, or the targets where a fund reports no others: `basis` says
    which. `is_split_assumed` says whether a domestic and foreign split was assumed.
    """
    wide = risk_weights.group_by(*FUND_YEAR, "basis").agg(
        pl.col("is_split_assumed").any(),
        *(
            pl.when(asset_class=name).then("weight").max().fill_null(0.0).alias(name)
            for name in PRICED_CLASSES
        ),
    )
    return wide.sort(*FUND_YEAR, "basis").unique(FUND_YEAR, keep="first", maintain_order=True)
