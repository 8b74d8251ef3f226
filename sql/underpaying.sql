-- Which employers pay too little to stop their plan's deficit from growing?
--
-- The tread-water contribution is the employer's normal cost plus interest on the deficit. Pay
-- less, and the deficit grows even if every assumption is met. What a state pays on the employers'
-- behalf counts as paid.
--
-- $year =: the fiscal year; by default the latest in which most of the group has reported
-- $group = US public: a peer group, as in marts.funds
-- $top = 20: how many plans, largest shortfall first

with chosen_year as (
    select coalesce($year::integer, max(fiscal_year)) as fiscal_year
    from marts.annual_totals
    where lower(peer_group) = lower($group) and not is_partial
)

select
    funds.fund_id,
    funds.fund_name,
    reported.fiscal_year,
    reported.funded_ratio,
    measures.tread_water_usd / 1e6 as tread_water_usd_millions,
    measures.tread_water_paid_share as paid_share,
    measures.tread_water_usd * (1 - measures.tread_water_paid_share) / 1e6 as shortfall_usd_millions
from marts.funding_measures as measures
inner join chosen_year using (fiscal_year)
inner join marts.fund_years as reported using (fund_id, fiscal_year)
inner join marts.funds using (fund_id)
where measures.tread_water_paid_share < 1 and lower(funds.peer_group) = lower($group)
order by shortfall_usd_millions desc, funds.fund_id asc
limit $top::integer
