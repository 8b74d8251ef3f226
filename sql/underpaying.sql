-- Which employers pay too little to stop their plan's deficit from growing?
--
-- The tread-water contribution is the employer's normal cost plus interest on the deficit. Pay
-- less, and the deficit grows even if every assumption is met. All that members did not pay counts
-- as paid, because some plans report a state's payment as neither the employer's nor a member's.
--
-- $year =: the fiscal year; by default the latest in which most of the group has reported
-- $group = US public: a peer group, as in marts.funds
-- $top = 20: how many plans, largest shortfall first

with chosen_year as (
    select coalesce($year::integer, max(fiscal_year)) as fiscal_year
    from marts.annual_totals
    where lower(peer_group) = lower($group) and not is_partial
),

payments as (
    select
        fund_id,
        fiscal_year,
        funded_ratio,
        greatest(employer_contributions_usd, contributions_usd - employee_contributions_usd) as paid
    from marts.fund_years
    where fiscal_year = (select chosen_year.fiscal_year from chosen_year)
)

select
    funds.fund_id,
    funds.fund_name,
    payments.fiscal_year,
    payments.funded_ratio,
    payments.paid / 1e6 as paid_usd_millions,
    measures.tread_water_usd / 1e6 as tread_water_usd_millions,
    payments.paid / measures.tread_water_usd as paid_share
from payments
inner join marts.funding_measures as measures using (fund_id, fiscal_year)
inner join marts.funds using (fund_id)
where payments.paid < measures.tread_water_usd and lower(funds.peer_group) = lower($group)
order by payments.paid - measures.tread_water_usd, funds.fund_id
limit $top::integer
