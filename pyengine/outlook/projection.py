"""Assets and employer contributions, year by year, under a funding policy and given returns.

Arrays run (year, plan, path). Every flow is valued at the end of its year. A plan's figures never
depend on which plans are projected beside it.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from pyengine.analysis import Floats
from pyengine.hedging.amortization import amortization_payment
from pyengine.outlook.obligations import Obligations, project_obligations
from pyengine.outlook.settings import Policy
from pyengine.outlook.terms import Terms, common_terms

__all__ = ["Obligations", "Paths", "project_funding", "project_obligations"]

Paths = NDArray[np.floating]
ByPath = Callable[[Paths], Paths]


def project_funding(
    obligations: Obligations, returns: Paths, *, policy: Policy | Terms
) -> tuple[Paths, Paths]:
    """Closing assets and the employer's contribution, in the shape and precision of `returns`.

    The bill is the employer's normal cost plus amortisation, within the policy's bounds. Once
    assets run out, the employer also pays whatever benefits the contributions do not cover.
    """

    def by_path(values: Paths) -> Paths:
        return values[..., None].astype(returns.dtype)

    terms = common_terms(policy, obligations) if isinstance(policy, Policy) else policy
    unrecognised = _still_deferred(obligations, terms.smoothing_years)
    targets = by_path(obligations.liabilities[:-1] + unrecognised - terms.scheduled_balances)
    employer_costs = obligations.normal_costs - obligations.employee_contributions
    certain_costs = by_path(employer_costs + terms.scheduled_payments)
    outflows = by_path(obligations.benefits - obligations.employee_contributions)
    rate, shares_paid = by_path(obligations.discount_rate), by_path(terms.shares_paid)
    least = by_path(terms.least_bills)
    most = None if terms.most_bills is None else by_path(terms.most_bills)
    is_held = most is not None and np.array_equal(least, most)
    is_smoothed, is_paid_in_full = (terms.smoothing_years > 1).any(), (shares_paid == 1).all()
    amortize = _amortizer(obligations, terms, by_path)
    defer = _smoother(terms.smoothing_years, by_path)

    closing_assets, contributions = np.empty_like(returns), np.empty_like(returns)
    deferred_gains = np.zeros_like(returns[0])
    assets = deferred_gains + by_path(obligations.opening_assets)
    for year, earned in enumerate(returns):
        bill = least[year]
        if not is_held:
            deficit = targets[year] - assets
            deficit += deferred_gains
            bill = np.maximum(certain_costs[year] + amortize(year, deficit), bill)
            if most is not None:
                np.minimum(bill, most[year], out=bill)
        if is_smoothed:
            defer(deferred_gains, assets * (earned - rate))
        shortfall = outflows[year] - assets
        shortfall -= assets * earned
        paid = bill if is_paid_in_full else shares_paid[year] * bill
        np.maximum(paid, shortfall, out=contributions[year])
        assets = np.subtract(contributions[year], shortfall, out=closing_assets[year])
    return closing_assets, contributions


def _still_deferred(obligations: Obligations, smoothing_years: NDArray[np.int64]) -> Floats:
    """What is left, as each year opens, of the gains that are deferred today.

    Past years are taken to have gained alike, so with five-year smoothing 40%, 30%, 20% and 10% of
    the whole are recognised in turn. A sudden gain is that of a year which ends today.
    """
    left = np.maximum(smoothing_years - 1 - np.arange(len(obligations.benefits))[:, None], 0)
    of_past = left * (left + 1) / np.maximum(smoothing_years * (smoothing_years - 1), 1)
    return obligations.deferred_gains * of_past + obligations.sudden_gains * left / smoothing_years


def _amortizer(
    obligations: Obligations, terms: Terms, by_path: ByPath
) -> Callable[[int, Paths], Paths]:
    """A function from each year's deficit, in turn, to that year's payment on it."""
    period, growth, rate = terms.amortization_years, terms.payment_growth, obligations.discount_rate
    elapsed = np.arange(len(obligations.benefits))[:, None] * (terms.amortization == "fixed_end")
    years_left = np.maximum(period - elapsed, 1.0)
    shares = by_path(amortization_payment(1.0, rate=rate, years=years_left, growth=growth))
    is_layered = terms.amortization == "closed"
    if not is_layered.any():
        return lambda year, deficit: deficit * shares[year]

    interest, carried = by_path(1 + rate), by_path((1 + growth) * is_layered)
    last_growth = by_path((1 + growth) ** period * is_layered)
    kept = None if is_layered.all() else by_path(is_layered.astype(float))
    periods = _alike(period)
    layers: list[Paths] = []
    payment = expected_deficit = np.zeros_like(interest)

    def pay_layers(year: int, deficit: Paths) -> Paths:
        nonlocal payment, expected_deficit
        layers.append((deficit - expected_deficit) * shares[year])
        payment = payment * carried + layers[-1]
        for plans, years in periods:
            if year >= years:
                payment[plans] -= layers[year - years][plans] * last_growth[plans]
        expected_deficit = deficit * interest - payment
        if kept is not None:
            expected_deficit *= kept
        return payment

    return pay_layers


def _smoother(years: NDArray[np.int64], by_path: ByPath) -> Callable[[Paths, Paths], None]:
    """A function that brings the deferred gains up to date with each year's gain, in turn."""
    share, later = by_path(1 / years), by_path(years - 1.0)
    periods, longest = _alike(years), years.max(initial=1)
    instalments: list[Paths] = []
    due: Paths = np.zeros_like(share)

    def defer(deferred: Paths, gain: Paths) -> None:
        nonlocal due
        instalments.append(gain * share)
        deferred -= due
        deferred += instalments[-1] * later
        due = due + instalments[-1]
        for plans, count in periods:
            if len(instalments) >= count:
                due[plans] -= instalments[-count][plans]
        del instalments[:-longest]

    return defer


def _alike(periods: NDArray[np.int64]) -> list[tuple[slice, int]]:
    """Each run of neighbouring plans that have the same period, and that period."""
    starts = np.flatnonzero(np.diff(periods, prepend=-1))
    ends = np.r_[starts, len(periods)][1:]
    return [(slice(start, end), periods[start]) for start, end in zip(starts, ends, strict=True)]
