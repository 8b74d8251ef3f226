-- Which plans took more risk after a loss?
--
-- Compares the target weight of risky assets in the year of a reported loss with that some years
-- later. Targets, because actual weights move with the market even when trustees do nothing. Most
-- plans raised their risk over these decades, so the last column takes off the mean change of all
-- the plan's peers over the same years. It describes, and does not show a cause.
--
-- $loss = 0.05: the least loss that counts, as a fraction
-- $years = 2: how long after
-- $year =: the fiscal year of the loss; by default any
-- $group = US public: a peer group, as in marts.funds
-- $top = 20: how many rows

with changes as (
    select
        earlier.fund_id,
        earlier.fund_name,
        earlier.fiscal_year,
        earlier.investment_return,
        earlier.policy_risky_share as risky_target_then,
        later.policy_risky_share as risky_target_after,
        risky_target_after - risky_target_then as rise,
        avg(rise) over (partition by earlier.fiscal_year) as peers_rise
    from marts.analysis_panel as earlier
    inner join marts.analysis_panel as later
        on
            earlier.fund_id = later.fund_id
            and later.fiscal_year = earlier.fiscal_year + $years::integer
    where
        not earlier.is_policy_assumed
        and lower(earlier.peer_group) = lower($group)
        and ($year is null or earlier.fiscal_year = $year::integer)
)

select
    fund_id,
    fund_name,
    fiscal_year,
    investment_return,
    risky_target_then,
    risky_target_after,
    rise - peers_rise as rise_beyond_peers
from changes
where investment_return <= -abs($loss::double) and rise > 0
order by rise_beyond_peers desc, fund_id asc, fiscal_year asc
limit $top::integer
