"""One plan's position and outlook after any mix of changes, by the night's own mathematics."""

from dataclasses import dataclass, field

import numpy as np
import polars as pl

from pyengine.analysis import Floats
from pyengine.asset_classes import PRICED_CLASSES, TOTALS
from pyengine.hedging.immunization import immunize
from pyengine.markets.covariance import Covariance
from pyengine.outlook.batches import Batch, simulate_batch
from pyengine.outlook.market_liability import market_liability
from pyengine.outlook.market_paths import assumed_market
from pyengine.outlook.path_summary import DEPLETION_COLUMNS, RISK_COLUMNS
from pyengine.outlook.positions import PositionSettings
from pyengine.outlook.reports import WEIGHT_COLUMNS
from pyengine.outlook.settings import CURRENT_RATE, OWN_POLICY, Policy, Scenario, name_of
from pyengine.outlook.shocks import shock_returns, struck
from pyengine.outlook.simulation import plan_tables
from pyengine.risk.payment_profile import revalue
from pyengine.risk.value_at_risk import value_at_risk_as_of
from pyengine.tracking_error import (
    BONDS,
    CLASSES,
    LARGEST_DROPPED_WEIGHT,
    bond_exposure,
    tracking_error,
)

YEARS_SHOWN = (1, 5, 10, 20)  # and the last
FOREIGN_SHARES = {"equity": "foreign_equity_share", "fixed_income": "foreign_bond_share"}


@dataclass(frozen=True, kw_only=True)
class Changes:
    """What differs from the published plan. With the defaults, nothing does."""

    discount_rate: float | None = None
    equity_return: float = 0.0
    rate_change: float = 0.0
    employer_rate: float | None = None
    employer_cost: float | None = None
    returns: float | None = None
    allocation: dict[str, float] = field(default_factory=dict)
    policy: str | None = None
    amortization_years: int | None = None
    share_paid: float | None = None


@dataclass(frozen=True, kw_only=True)
class Published:
    """What a what-if reads. `plan` is one row of `plan_positions`."""

    plan: pl.DataFrame
    settings: PositionSettings
    covariances: pl.DataFrame
    return_moments: pl.DataFrame
    market_returns: pl.DataFrame
    category_loadings: pl.DataFrame


@dataclass(frozen=True)
class Outlook:
    policy: str
    measures: dict[str, float | None]
    percentiles: pl.DataFrame


def outlook(published: Published, changes: Changes) -> Outlook:
    """The allocation changes first, then markets fall, then the liability is revalued."""
    settings, plan = published.settings, published.plan
    options = settings.simulation
    policy = _policy(changes, published)
    if changes.allocation:
        plan = _reallocated(plan, changes.allocation, settings)
    shock = Scenario.model_construct(
        equity_return=changes.equity_return, rate_change=changes.rate_change
    )
    returns = shock_returns(shock, settings.stress.bond_durations)
    plan = struck(plan, returns, rate_change=changes.rate_change)
    at_treasury_yields = market_liability(plan)[0]  # which no assumption of the plan's moves
    if changes.discount_rate is not None:
        plan = _rediscounted(plan, changes.discount_rate)
    plan = _refinanced(plan, changes)

    weights = plan[WEIGHT_COLUMNS].to_numpy()
    market = assumed_market(published.covariances, published.return_moments, options)
    if changes.returns is not None:
        market = market.earning(changes.returns, weights[0])
    outcome, _ = simulate_batch(Batch(plan, market, options, [policy]))
    percentiles, risks = plan_tables(plan, [outcome], market, [policy])

    today, risk = plan.row(0, named=True), risks.row(0, named=True)
    assets, liability = today["market_assets_usd"], today["actuarial_liability_usd"]
    multiplier = settings.value_at_risk.multiplier
    (value_at_risk,) = value_at_risk_as_of(
        weights,
        plan["as_of"],
        market_returns=published.market_returns,
        category_loadings=published.category_loadings,
        multiplier=multiplier,
    )
    errors, hedge = _against_liability(plan, Covariance.from_table(published.covariances))
    measures = {
        "market_assets_usd": assets,
        "actuarial_liability_usd": liability,
        "unfunded_liability_usd": liability - assets,
        "funded_ratio": assets / liability,
        "rediscounted_funded_ratio": assets / at_treasury_yields,
        "discount_rate": today["discount_rate"],
        "normal_cost_usd": today["normal_cost_usd"],
        "expected_return": risk["expected_return"],
        "volatility": risk["volatility"],
        "value_at_risk": value_at_risk,
        "value_at_risk_usd": value_at_risk * assets,
        "assumed_value_at_risk": multiplier * risk["volatility"],
        **errors,
        **_by_year(percentiles),
        **{name: risk[name] for name in RISK_COLUMNS + DEPLETION_COLUMNS},
        **{name: today[name] for name in WEIGHT_COLUMNS},
        **hedge,
    }
    known = {
        name: None if value is None or np.isnan(value) else value
        for name, value in measures.items()
    }
    return Outlook(name_of(policy), known, percentiles)


def _policy(changes: Changes, published: Published) -> Policy | str:
    """The policy that the changes ask for, with their period and share if it is one for all."""
    policies = {name_of(each): each for each in published.settings.simulation.all_policies}
    terms = {"amortization_years": changes.amortization_years, "share_paid": changes.share_paid}
    terms = {name: value for name, value in terms.items() if value is not None}
    is_fixed = changes.employer_rate is not None or changes.employer_cost is not None
    name = changes.policy or (CURRENT_RATE if is_fixed else OWN_POLICY)
    if name not in policies:
        raise ValueError(f'No policy is named "{name}". There are: {", ".join(policies)}.')
    if is_fixed and name != CURRENT_RATE:
        raise ValueError(f"A fixed payment replaces the policy, so it cannot go with {name}.")
    policy = CURRENT_RATE if is_fixed else policies[name]
    if terms and policy == CURRENT_RATE:
        raise ValueError("A fixed payment has no bill, so it takes no period and no share paid.")
    return policy.model_copy(update=terms) if isinstance(policy, Policy) else policy


def _reallocated(
    plan: pl.DataFrame, allocation: dict[str, float], settings: PositionSettings
) -> pl.DataFrame:
    """A total is split between home and abroad as the plan splits it today."""
    weights = dict.fromkeys(PRICED_CLASSES, 0.0)
    for name, weight in allocation.items():
        if name not in TOTALS:
            weights[name] += weight
            continue
        home, abroad = (max(plan[f"{part}_weight"][0], 0) for part in TOTALS[name])
        usual = getattr(settings.allocation, FOREIGN_SHARES[name])
        foreign = abroad / (home + abroad) if home + abroad else usual
        for part, share in zip(TOTALS[name], (1 - foreign, foreign), strict=True):
            weights[part] += weight * share
    return plan.with_columns(**{f"{name}_weight": weight for name, weight in weights.items()})


def _rediscounted(plan: pl.DataFrame, new_rate: float) -> pl.DataFrame:
    """The liability on its payment profile. Normal cost has about twice its duration."""
    duration, convexity, rate = plan.select("duration", "convexity", "discount_rate").row(0)
    if duration is None:
        raise ValueError("The plan's liability has no duration, so it cannot be revalued.")
    factor = revalue(duration=duration, convexity=convexity, rate=rate, new_rate=new_rate).factor
    return plan.with_columns(
        pl.col("actuarial_liability_usd") * float(factor),
        pl.col("normal_cost_usd") * float(factor) ** 2,
        discount_rate=new_rate,
    )


def _refinanced(plan: pl.DataFrame, changes: Changes) -> pl.DataFrame:
    """The plan with the new payment or terms. A new period starts the whole deficit afresh."""
    terms: dict[str, float | int] = {}
    if changes.employer_rate is not None:
        if changes.employer_cost is not None:
            raise ValueError("Give the employer's payment as a rate or in dollars, not as both.")
        if plan["is_closed"][0] or plan["payroll_usd"][0] is None:
            raise ValueError(
                "The plan is closed or reports no payroll, so a share of pay would mean little. "
                "Give the employer's cost in dollars."
            )
        terms["employer_cost_usd"] = changes.employer_rate * plan["payroll_usd"][0]
    if changes.employer_cost is not None:
        terms["employer_cost_usd"] = changes.employer_cost
    if changes.amortization_years is not None:
        terms["amortization_years"] = changes.amortization_years
        terms |= {"scheduled_years": 0, "bill_share": 1.0}
    if changes.share_paid is not None:
        terms |= {"share_paid": changes.share_paid, "pays_above_bill": False}
    return plan.with_columns(**terms)


def _against_liability(
    plan: pl.DataFrame, covariance: Covariance
) -> tuple[dict[str, float], dict[str, float]]:
    """Tracking errors for the plan's own mix of members, and the portfolio that has the least."""
    held: Floats = plan.select(f"{name}_weight" for name in CLASSES).to_numpy()
    is_known = plan["other_weight"][0] <= LARGEST_DROPPED_WEIGHT
    weights = held / held.sum() if is_known else held * np.nan
    wages = plan["active_share"].to_numpy()
    errors = {
        name: tracking_error(
            weights,
            covariance,
            classes=CLASSES,
            bond=BONDS[basis],
            wage_exposure=wages,
            bond_exposure=bond_exposure(wages),
        )[0]
        for name, basis in (("tracking_error", "real"), ("nominal_tracking_error", "nominal"))
    }
    hedge, least = np.full((1, len(CLASSES)), np.nan), np.array([np.nan])
    if np.isfinite(wages[0]):
        hedge, least = immunize(
            covariance,
            classes=CLASSES,
            basis="real",
            wages=wages,
            bonds=bond_exposure(wages),
            allows_short_sales=False,
        )
    return errors | {"immunized_tracking_error": least[0]}, {
        f"hedge_{name}_weight": weight for name, weight in zip(CLASSES, hedge[0], strict=True)
    }


def _by_year(percentiles: pl.DataFrame) -> dict[str, float]:
    """The medians in a few years, and the range in the last."""
    rows = percentiles.rows(named=True)
    years = [year for year in YEARS_SHOWN if year < len(rows)]
    shown = [*((year, "p50") for year in years), *((len(rows), p) for p in ("p05", "p50", "p95"))]
    return {
        measure.format(f"year_{year}_{rank}"): rows[year - 1][measure.format(rank)]
        for measure in ("funded_ratio_{}", "employer_rate_{}", "employer_cost_{}_usd")
        for year, rank in shown
    }
