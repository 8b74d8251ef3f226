"""A plan's balance sheet, from each year's start to a day of that year."""

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.outlook.indexes import YEAR
from pyengine.outlook.wages import Wages

# About this much of a public plan's liability is owed to active members, and so follows their pay.
PAY_LINKED_SHARE = 0.35
SMOOTHING_SLACK = 0.05


def roll_forward(rows: pl.DataFrame, growth: Floats, wages: Wages) -> pl.DataFrame:
    """The three balances on each row's `as_of`, with flows at mid-period.

    `rows` are plan-years. Each starts from the row numbered `opening_row`, which has a lower
    `step`, and its investments grow by the factor `growth`. At a year's end a reported balance
    takes the place of the rolled one. An amount that cannot be rolled is null.
    """

    def column(name: str) -> Floats:
        return rows[name].to_numpy().astype(float)

    start, as_of = rows["year_start"].to_numpy(), rows["as_of"].to_numpy()
    years, is_end = (as_of - start) / YEAR, as_of == rows["fiscal_year_end"].to_numpy()
    share = (as_of - start) / (rows["fiscal_year_end"].to_numpy() - start)
    paid_in, paid_out, accrued = (
        column(name) * share for name in ("contributions_usd", "benefits_usd", "normal_cost_usd")
    )
    interest = (1 + column("opening_rate")) ** years
    valued_on = rows["opening_liability_date"].fill_null(rows["as_of"]).to_numpy()
    # Peers' reports of the year already hold whatever pay did.
    pay = wages.surprise(start, as_of, reported_on=valued_on) * (1 - column("peers_weight"))
    drift = column("liability_drift") * share + PAY_LINKED_SHARE * pay
    leak, deferred = column("unexplained_flow") * share, (1 - column("recognition")) ** share
    is_pegged = rows["opening_is_pegged"].fill_null(False).to_numpy()
    reported = np.where(
        is_end,
        [column(name) for name in ("known_assets", "known_liability", "sound_actuarial_assets")],
        np.nan,
    )

    # The last column stays unknown, for rows that have no opening one.
    balances = np.full((3, len(rows) + 1), np.nan)
    rolled = np.full((3, len(rows)), np.nan)
    opening_row, steps = rows["opening_row"].fill_null(-1).to_numpy(), rows["step"].to_numpy()
    for step in np.unique(steps):
        at = np.flatnonzero(steps == step)
        assets, liability, smoothed = balances[:, opening_row[at]]
        funding = np.where(is_pegged[at] & (smoothed > 0), smoothed / liability, np.nan)
        net_flow, half = paid_in[at] - paid_out[at], np.sqrt(interest[at])
        assets = assets * growth[at] + (net_flow + assets * leak[at]) * np.sqrt(growth[at])
        liability = liability * (interest[at] + drift[at]) + (accrued[at] - paid_out[at]) * half
        expected = smoothed * interest[at] + net_flow * half
        is_open = np.isnan(reported[0, at])
        assets += is_open * _unsmoothed_money(reported[2, at], expected, assets)
        market = np.where(is_open, assets.clip(0), reported[0, at])
        smoothed = expected + (1 - deferred[at]) * np.nan_to_num(market - expected)
        liability = np.where(np.isnan(funding), liability, smoothed / funding)
        rolled[:, at] = assets.clip(0), np.where(liability > 0, liability, np.nan), smoothed.clip(0)
        balances[:, at] = np.where(np.isnan(reported[:, at]), rolled[:, at], reported[:, at])

    assets, liability, _ = balances[:, opening_row]
    return rows.with_columns(
        market_assets_usd=balances[0, :-1],
        actuarial_liability_usd=balances[1, :-1],
        actuarial_assets_usd=balances[2, :-1],
        rolled_assets=rolled[0],
        start_assets=assets,
        start_liability=liability,
        paid_in=paid_in,
        paid_out=paid_out,
        leaked=assets * leak,
        accrued=accrued,
        interest=liability * (interest - 1) + (accrued - paid_out) * (np.sqrt(interest) - 1),
        rolled_liability=rolled[1],
        year_share=share,
    ).fill_nan(None)


def _unsmoothed_money(reported: Floats, expected: Floats, market: Floats) -> Floats:
    """What reported actuarial assets show of money that came or went, such as a lump sum.

    However a plan smooths, they lie between what was expected of them and market value.
    """
    low, high = np.minimum(expected, market), np.maximum(expected, market)
    explained = reported.clip(low * (1 - SMOOTHING_SLACK), high * (1 + SMOOTHING_SLACK))
    return np.nan_to_num(reported - explained)
