"""Annuities, and the payment that clears a deficit. Arguments broadcast; flows fall at year end."""

import numpy as np
from scipy.special import exprel

from pyengine.analysis import Floats


def annuity_factor(
    rate: Floats | float, *, years: Floats | float, growth: Floats | float = 0.0
) -> Floats:
    """The present value of `years` payments that start at 1 and rise by `growth` a year.

    This is (1 - ((1 + growth) / (1 + rate))^years) / (rate - growth), in a form that stays
    exact where the rate equals the growth.
    """
    log_ratio = np.log1p(growth) - np.log1p(rate)
    return years * exprel(years * log_ratio) / exprel(log_ratio) / (1 + rate)


def amortization_payment(
    deficit: Floats | float,
    *,
    rate: Floats | float,
    years: Floats | float,
    growth: Floats | float = 0.0,
) -> Floats:
    """The first payment of a schedule that clears `deficit` in `years`; negative for a surplus.

    A `growth` of zero is level-dollar amortisation, and payroll growth is level-percent.
    """
    return deficit / annuity_factor(rate, years=years, growth=growth)
