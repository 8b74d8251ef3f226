"""Allocations and funding that follow from liabilities, and the scoreboard."""

from pyengine.hedging.discount_rate_cuts import discount_rate_cuts, entry_age_scenarios
from pyengine.hedging.immunization import fund_immunizing_allocations, immunizing_allocations
from pyengine.hedging.optimal_deviation import optimal_deviations
from pyengine.hedging.plan_obligations import member_obligations, plan_obligations
from pyengine.hedging.sponsor_choice import sponsor_choice_grid, sponsor_choices
from pyengine.hedging.surplus_allocations import surplus_allocations
from pyengine.hedging.wage_correlations import wage_correlations
from pyengine.replication.scoreboard import replication_checks

ANALYSES = (
    sponsor_choice_grid,
    sponsor_choices,
    immunizing_allocations,
    fund_immunizing_allocations,
    wage_correlations,
    optimal_deviations,
    member_obligations,
    plan_obligations,
    entry_age_scenarios,
    discount_rate_cuts,
    surplus_allocations,
    replication_checks,
)
