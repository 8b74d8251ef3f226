"""Which plans share a portfolio, and so are not separate evidence about how funds invest."""

import numpy as np
import polars as pl
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from pyengine.regression.expressions import lag

WEIGHTS = ("actual_equity_share", "actual_alternatives_share", "actual_other_share")


def portfolio_ids(panel: pl.DataFrame) -> pl.Series:
    """For each row of a panel sorted by fund and year, the first fund_id of its portfolio.

    Funds are joined if they are in one system, or if they moved from the same allocation to the
    same new one in the same year. One equal allocation is not enough: many are round numbers.
    """
    now = [pl.col(name).fill_null(0).round(5) for name in WEIGHTS]
    before = [lag(weight, 1).alias(f"before_{n}") for n, weight in enumerate(now)]
    has_moved = (now[0] != before[0]) & (now[0] > 0) & (before[0] > 0)
    links = panel.select(
        system=pl.col("system_id").rank("dense"),
        move=pl.when(has_moved).then(pl.struct("fiscal_year", *now, *before).rank("dense")),
    ).get_columns()

    # A graph whose nodes are the funds, the systems and the moves.
    funds = panel["fund_id"].rank("dense").to_numpy()
    size = len(panel) + 1
    rows = [keys.is_not_null().to_numpy() for keys in links]
    starts = np.concatenate([funds[has_key] for has_key in rows])
    ends = np.concatenate(
        [keys.drop_nulls().to_numpy() + size * n for n, keys in enumerate(links, start=1)]
    )
    graph = sparse.coo_array((np.ones(len(starts)), (starts, ends)), shape=(3 * size, 3 * size))
    components = pl.Series(connected_components(graph, directed=False)[1][funds])
    return panel.select("fund_id", part=components).select(pl.min("fund_id").over("part"))[
        "fund_id"
    ]
