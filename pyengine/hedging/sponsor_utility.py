"""The risky share that a taxpayer would have a plan hold (Lu, Pritsker, Zlate and Anadu, part 2).

Income is one. At the horizon the taxpayer repays the state's other debt D and is taxed
T = pension_debt · max(1 - funded_ratio · (1 - share + share · R), 0), where R is the risky
asset's lognormal return over the risk-free one. Utility is U(1 - T - D), or, where the state
may default, the better of that and U(1 - T) - penalty · D.
"""

from typing import NamedTuple

import numpy as np

from pyengine.analysis import Floats
from pyengine.hedging.settings import SponsorChoice

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(16)
_WIDEST_SHOCK = 5.5  # standard deviations
_BATCH = 1024  # sponsors at a time, which bounds memory


class Sponsors(NamedTuple):
    """One value for each sponsor. The two debts are over income, and sum to less than one."""

    funded_ratio: Floats
    risk_premium: Floats
    pension_debt: Floats
    state_debt: Floats


def best_risky_share(sponsors: Sponsors, model: SponsorChoice, *, can_default: bool) -> Floats:
    """The share in [0, 1] with the highest expected utility, to 0.005; on ties the smallest."""
    cases = np.column_stack(np.broadcast_arrays(*sponsors))
    batches = np.split(cases, range(_BATCH, len(cases), _BATCH))
    return np.concatenate([_search(Sponsors(*batch.T), model, can_default) for batch in batches])


def _search(sponsors: Sponsors, model: SponsorChoice, can_default: bool) -> Floats:
    """Search ever finer grids: default gives utility two peaks, which misleads a local method."""
    default_tax = _default_tax(sponsors, model) if can_default else None
    best = np.full(len(sponsors.funded_ratio), 0.5)
    for step, reach in ((0.1, 5), (0.02, 4), (0.005, 3)):
        shares = np.clip(best + step * np.arange(-reach, reach + 1)[:, None], 0, 1).round(3)
        losses = [_expected_loss(share, sponsors, model, default_tax) for share in shares]
        best = shares[np.argmin(losses, axis=0), np.arange(len(best))]
    return best


def _utility(consumption: Floats | float, model: SponsorChoice) -> Floats:
    power = 1 - model.risk_aversion
    return np.power(consumption, power) / power if power else np.log(consumption)


def _repaying(tax: Floats | float, sponsors: Sponsors, model: SponsorChoice) -> Floats:
    return _utility(1 - tax - sponsors.state_debt, model)


def _defaulting(tax: Floats | float, sponsors: Sponsors, model: SponsorChoice) -> Floats:
    return _utility(1 - tax, model) - model.default_penalty * sponsors.state_debt


def _default_tax(sponsors: Sponsors, model: SponsorChoice) -> Floats:
    """The tax above which default pays, by bisection: its gain rises with the tax."""
    low, high = np.zeros_like(sponsors.pension_debt), sponsors.pension_debt
    for _ in range(30):
        tax = (low + high) / 2
        defaults = _defaulting(tax, sponsors, model) > _repaying(tax, sponsors, model)
        low, high = np.where(defaults, low, tax), np.where(defaults, tax, high)
    return low


def _expected_loss(
    share: Floats, sponsors: Sponsors, model: SponsorChoice, default_tax: Floats | None
) -> Floats:
    """Expected utility lost to the tax, which is exactly zero for a share that risks none.

    Utility has kinks where the tax and the default begin, so each smooth piece is integrated
    on its own, by Gauss-Legendre quadrature over the normal shock.
    """
    spread = model.volatility * np.sqrt(model.horizon_years)
    drift = sponsors.risk_premium * model.horizon_years - spread**2 / 2
    safe, risky = sponsors.funded_ratio * (1 - share), sponsors.funded_ratio * share

    def shock_at(tax: Floats | float) -> Floats:
        needed = np.maximum(1 - tax / sponsors.pension_debt - safe, 1e-300)
        shock = (np.log(needed) - np.log(np.maximum(risky, 1e-100)) - drift) / spread
        return np.clip(shock, -_WIDEST_SHOCK, _WIDEST_SHOCK)

    untaxed = _repaying(0.0, sponsors, model)
    pieces = [(_repaying, np.full_like(share, -_WIDEST_SHOCK), shock_at(0.0))]
    if default_tax is not None:
        untaxed = np.maximum(untaxed, _defaulting(0.0, sponsors, model))
        (_, worst, taxed), edge = pieces[0], shock_at(default_tax)
        pieces = [(_defaulting, worst, edge), (_repaying, edge, taxed)]

    loss = np.zeros_like(share)
    for utility, low, high in pieces:
        shocks = (high + low) / 2 + (high - low) / 2 * _NODES[:, None]
        shortfall = np.maximum(1 - safe - risky * np.exp(drift + spread * shocks), 0)
        lost = untaxed - utility(sponsors.pension_debt * shortfall, sponsors, model)
        loss += (high - low) / 2 * (_NODE_WEIGHTS @ (lost * np.exp(-(shocks**2) / 2)))
    return loss / np.sqrt(2 * np.pi)
