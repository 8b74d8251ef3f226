"""What a scenario does at once to markets, and so to each plan's position."""

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.compounding import compound
from pyengine.markets.yield_curves import yield_at
from pyengine.outlook.reports import WEIGHT_COLUMNS
from pyengine.outlook.settings import Scenario

EQUITY_CLASSES = ("us_equity", "non_us_equity", "private_equity")
# Pay follows prices, but most pensions' increases are fixed or capped.
INDEXED_SHARE = 0.5


def shock_returns(scenario: Scenario, bond_durations: dict[str, float]) -> Floats:
    """The return of each of `PRICED_CLASSES` in an instant shock."""
    implied = {
        name: (scenario.equity_return if name in EQUITY_CLASSES else 0.0)
        - bond_durations.get(name, 0.0) * scenario.rate_change
        for name in PRICED_CLASSES
    }
    return np.maximum(list((implied | scenario.returns).values()), -1)


def replay(
    scenario: Scenario, durations: Floats, market_returns: pl.DataFrame, yield_curves: pl.DataFrame
) -> tuple[Floats, Floats]:
    """Each class's return between the two dates, and the move in yields at each duration.

    Private equity falls at least as far as US shares, whatever its appraisals showed.
    """
    start, end = np.array([[scenario.start], [scenario.end]], dtype="datetime64[D]")
    returns = compound(market_returns, series=PRICED_CLASSES, starts=start, ends=end)[0]
    private, listed = (PRICED_CLASSES.index(name) for name in ("private_equity", "us_equity"))
    if returns[listed] < 0:
        returns[private] = np.minimum(returns[private], returns[listed])
    before, after = yield_at(
        yield_curves, curve="nominal", dates=[start, end], maturities=durations
    )
    return returns, after - before


def struck(
    plans: pl.DataFrame, returns: Floats, *, rate_change: Floats | float, inflation: float = 0.0
) -> pl.DataFrame:
    """`plan_positions` after the shock, with `portfolio_return` and `rate_change`.

    The return is NaN for a plan that holds a class with none.
    """
    weights = plans[WEIGHT_COLUMNS].to_numpy()
    earned = pl.Series(np.where(weights == 0, 0, weights * returns).sum(axis=1).clip(-1))
    moved, assets = pl.Series(np.zeros(len(plans)) + rate_change), pl.col("market_assets_usd")
    return plans.with_columns(
        assets * (1 + earned),
        pl.col("market_rate") + moved,
        pl.col("payroll_usd", "normal_cost_usd", "employee_contributions_usd") * (1 + inflation),
        pl.col("employer_cost_usd") * pl.when("is_closed").then(1).otherwise(1 + inflation),
        pl.col("actuarial_liability_usd", "benefits_usd") * (1 + INDEXED_SHARE * inflation),
        sudden_gain_usd=assets * earned,
        portfolio_return=earned,
        rate_change=moved,
    )
