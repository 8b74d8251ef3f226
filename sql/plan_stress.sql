-- What would a crash, a move in rates or a run of poor years do to a plan?
--
-- All are estimates, from the plan's position today. Funded ratios are at market value. A scenario
-- of 0 years strikes at once; for the others, base and stressed are both read at the end.
-- The Treasury ratio values the liability on the plan's payment profile.
--
-- $plan: a plan's id, such as ppd:9, or enough of its name

select
    scenario,
    years,
    portfolio_return,
    base_funded_ratio,
    funded_ratio as stressed_funded_ratio,
    rediscounted_funded_ratio_change as treasury_ratio_change,
    required_contribution_change_usd / 1e6 as added_yearly_cost_usd_millions,
    has_asset_mismatch
from marts.stress_tests
where fund_id = $plan
order by funded_ratio_change, scenario
