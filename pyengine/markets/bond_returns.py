"""Returns on bills and on zero-coupon bonds of constant maturity, from quoted yields."""

from collections.abc import Sequence

import numpy as np

from pyengine.analysis import Floats
from pyengine.markets.yield_curves import COUPON_TIMES, Quotes, bootstrap, interpolate


def _years_between(quoted: Quotes) -> Floats:
    return np.diff(quoted.days).astype(float) / 365.25


def zero_coupon_returns(quoted: Quotes, maturities: Sequence[float]) -> Floats:
    """Log returns of shape (days - 1, maturities): buy the zero one day, and sell it the next.

    Both prices come from the tenors quoted on both days, so that a tenor that comes or goes is
    not mistaken for a move in the market. Maturities are whole or half years, of one or more.
    """
    shared = np.isfinite(quoted.yields[:-1] + quoted.yields[1:])
    bought = bootstrap(quoted.tenors, np.where(shared, quoted.yields[:-1], np.nan))
    sold = bootstrap(quoted.tenors, np.where(shared, quoted.yields[1:], np.nan))
    held = _years_between(quoted)[:, None]
    years = np.asarray(maturities, dtype=float)
    at = np.searchsorted(COUPON_TIMES, years)
    yield_at_sale = sold[:, at] - (sold[:, at] - sold[:, at - 1]) * held / 0.5
    return bought[:, at] * years - yield_at_sale * (years - held)


def bill_returns(quoted: Quotes) -> Floats:
    """Log returns of shape (days - 1,) from earning the three-month yield."""
    rate = interpolate(quoted.tenors, quoted.yields, np.array([0.25]))[:-1, 0]
    return 2 * np.log1p(rate / 2) * _years_between(quoted)
