"""The risk of assets less liabilities."""

import numpy as np

from pyengine.analysis import Floats


def net_worth_value_at_risk(
    *,
    assets: Floats | float,
    liabilities: Floats | float,
    asset_volatility: Floats,
    liability_volatility: Floats,
    correlation: Floats,
    multiplier: float = 1.65,
) -> Floats:
    """The value at risk of assets less liabilities, in their own unit. Arguments broadcast.

    Pass `assets=1` and `liabilities=L/A` to scale by assets, and the reverse for liabilities.
    """
    asset_risk = assets * asset_volatility
    liability_risk = liabilities * liability_volatility
    variance = asset_risk**2 + liability_risk**2 - 2 * correlation * asset_risk * liability_risk
    return multiplier * np.sqrt(np.maximum(variance, 0))  # a perfect hedge can round below zero
