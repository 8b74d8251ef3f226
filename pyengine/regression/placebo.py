"""The placebo of Lu, Pritsker, Zlate and Anadu: net-worth risk from another fund's returns.

Net-worth risk per dollar of assets rises with liabilities over assets by arithmetic alone. A draw
keeps each fund's balance sheet and regressors, and gives it the volatilities of another fund.
Only the outcome changes, so a draw costs one product with the fit's weights, and no new fit.
"""

from collections.abc import Iterator

import numpy as np

from pyengine.analysis import Floats
from pyengine.regression.panel import Integers, Panel
from pyengine.regression.settings import PlaceboSettings
from pyengine.risk.net_worth import net_worth_value_at_risk

INPUTS = (
    "liabilities_to_assets",
    "asset_volatility",
    "liability_volatility",
    "asset_liability_correlation",
)
_CELLS_AT_ONCE = 30_000  # small enough to stay in the processor's cache


def cohorts(panel: Panel, rows: Integers, *, same_month: bool) -> list[Integers]:
    """Positions in `rows`, in a (funds, years) grid for each set of funds with the same years.

    Whole histories are swapped, as in the paper's balanced panel. A fund whose years no other
    fund shares is in no grid. With `same_month` they must end in the same month too: a fund with
    another month has met other markets, and its volatilities do not fit this balance sheet.
    """
    dates = panel.years * 13 + same_month * panel.codes("month")
    starts = np.flatnonzero(np.diff(panel.codes("fund")[rows])) + 1
    by_years: dict[bytes, list[Integers]] = {}
    for history in np.split(np.arange(len(rows)), starts):
        by_years.setdefault(dates[rows[history]].tobytes(), []).append(history)
    return [np.stack(histories) for histories in by_years.values() if len(histories) > 1]


def derangements(size: int, *, draws: int, random: np.random.Generator) -> Integers:
    """Permutations of shape (draws, size), uniform among those that leave nothing in place."""
    places = np.arange(size)
    drawn = np.tile(places, (draws, 1))
    pending = np.arange(draws)
    while len(pending):
        drawn[pending] = random.permuted(drawn[pending], axis=1)
        pending = pending[(drawn[pending] == places).any(axis=1)]
    return drawn


def rematchings(
    panel: Panel, rows: Integers, settings: PlaceboSettings, *, same_month: bool = True
) -> Iterator[tuple[Integers, Integers]]:
    """Each cohort's grid, and for each draw the fund whose returns each of its funds takes."""
    random = np.random.default_rng(settings.seed)
    for grid in cohorts(panel, rows, same_month=same_month):
        yield grid, derangements(len(grid), draws=settings.draws, random=random)


def placebo_estimates(
    panel: Panel,
    rows: Integers,
    *,
    outcome: str,
    weights: Floats,
    settings: PlaceboSettings,
    same_month: bool,
) -> Floats:
    """Estimates of shape (draws, terms), from a fit's `weights` of shape (terms, rows)."""
    leverage, *risks = (panel.numbers(name)[rows] for name in INPUTS)
    per_asset = 1 / leverage if outcome == "net_worth_to_liabilities_var" else np.ones(len(rows))
    # The multiplier is read from the panel, since the setting may have changed since it was built.
    multiplier = panel.numbers(outcome)[rows].sum() / (per_asset @ _volatility(leverage, *risks))
    weights = multiplier * per_asset * weights

    estimates = np.zeros((settings.draws, len(weights)))
    for grid, partners in rematchings(panel, rows, settings, same_month=same_month):
        own_leverage, own_weights = leverage[grid], weights[:, grid.ravel()].T
        histories = [risk[grid] for risk in risks]
        step = max(1, _CELLS_AT_ONCE // grid.size)
        for batch in (slice(first, first + step) for first in range(0, settings.draws, step)):
            drawn = _volatility(own_leverage, *(history[partners[batch]] for history in histories))
            estimates[batch] += drawn.reshape(-1, grid.size) @ own_weights
    return estimates


def _volatility(
    leverage: Floats, assets: Floats, liabilities: Floats, correlation: Floats
) -> Floats:
    return net_worth_value_at_risk(
        assets=1.0,
        liabilities=leverage,
        asset_volatility=assets,
        liability_volatility=liabilities,
        correlation=correlation,
        multiplier=1.0,
    )
