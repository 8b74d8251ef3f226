"""Simpler ways to predict a plan's return, which the nowcast has to beat. Each gives loadings."""

import numpy as np
import polars as pl
from scipy.optimize import nnls

from pyengine.analysis import Floats
from pyengine.outlook.indexes import mix
from pyengine.outlook.reports import WEIGHT_COLUMNS
from pyengine.outlook.return_model import IN_SLEEVE, ReturnHistory, plan_numbers

THREE_INDEXES = np.array([mix(us_equity=1), mix(non_us_equity=1), mix(us_bonds=1)])
FIXED_WEIGHTS = np.array([0.45, 0.2, 0.35]) @ THREE_INDEXES
OWN_MIX_YEARS, FEWEST_OWN_RETURNS = 10, 3


def own_mix(plans: pl.DataFrame, history: ReturnHistory) -> Floats:
    """Each plan's long-only mix of three indexes; with too short a record, the fixed weights."""
    recent = history.where(
        history.fiscal_years > history.fiscal_years.max(initial=0) - OWN_MIX_YEARS
    )
    numbers = plan_numbers(recent.rows["fund_id"], plans["fund_id"])
    returns = recent.markets @ THREE_INDEXES.T
    loadings = np.tile(FIXED_WEIGHTS, (len(plans), 1))
    # A plan's returns are adjacent. A heavy last equation makes its weights sum to one.
    for plan, first, count in zip(
        *np.unique(numbers, return_index=True, return_counts=True), strict=True
    ):
        if plan < len(plans) and count >= FEWEST_OWN_RETURNS:
            own = slice(first, first + count)
            terms = np.vstack([returns[own], [100.0] * len(THREE_INDEXES)])
            loadings[plan] = nnls(terms, np.append(recent.returns[own], 100))[0] @ THREE_INDEXES
    return loadings


def pooled_loadings(plans: pl.DataFrame, history: ReturnHistory) -> Floats:
    """Each class's non-negative loadings on the three indexes and lagged equity, for all plans."""
    series = np.vstack([THREE_INDEXES, mix(equity_quarter_before=1)])
    sleeves = IN_SLEEVE[:, 1:]
    if len(history.returns) < sleeves.shape[1] * len(series):
        return np.tile(FIXED_WEIGHTS, (len(plans), 1))
    terms = (history.weights @ sleeves)[:, :, None] * (history.markets @ series.T)[:, None]
    coefficients = nnls(terms.reshape(len(terms), -1), history.returns)[0]
    return (
        plans[WEIGHT_COLUMNS].to_numpy() @ sleeves @ coefficients.reshape(-1, len(series)) @ series
    )
