"""Zero-coupon bond prices when the risk-neutral short rate follows dr = α(rQ - r)dt + σ dz."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from pyengine.analysis import Floats


@dataclass(frozen=True, kw_only=True)
class Vasicek:
    """A term structure, or many where the two rates are arrays."""

    short_rate: Floats | float
    long_run_rate: Floats | float
    mean_reversion: float
    volatility: float

    def sensitivity(self, maturity: Floats | float) -> Floats:
        """B(τ): the fall in a bond's log price for each unit rise in the short rate."""
        return -np.expm1(-self.mean_reversion * maturity) / self.mean_reversion

    def price(self, maturity: Floats | float) -> Floats:
        """A(τ)·exp(-r·B(τ)), with the term -σ²B²/(4α) that Pennacchi and Rastad's A.3 lacks."""
        sensitivity = self.sensitivity(maturity)
        long_yield = self.long_run_rate - (self.volatility / self.mean_reversion) ** 2 / 2
        convexity = (self.volatility * sensitivity) ** 2 / (4 * self.mean_reversion)
        return np.exp(
            (sensitivity - maturity) * long_yield - convexity - self.short_rate * sensitivity
        )

    def fitted_to(self, price: Floats | float, *, maturity: float) -> Self:
        """The same model with the long-run rate that gives this bond this price."""
        shift = np.log(self.price(maturity) / price) / (maturity - self.sensitivity(maturity))
        return replace(self, long_run_rate=self.long_run_rate + shift)
