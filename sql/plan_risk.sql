-- Which asset classes does a plan's risk come from?
--
-- The shares of risk are estimates, and sum to one. The residual is the plan's own risk, which
-- its classes do not explain.
--
-- $plan: a plan's id, such as ppd:9, or enough of its name
-- $year =: the fiscal year; by default the plan's latest

select
    classes.fiscal_year,
    classes.asset_class,
    classes.weight,
    classes.risk_share as estimated_risk_share,
    classes.risk_share * total.value_at_risk_usd / 1e6 as estimated_at_risk_usd_millions
from marts.risk_contributions as classes
inner join marts.value_at_risk as total using (fund_id, fiscal_year)
where classes.fund_id = $plan and total.measure = 'assets'
qualify classes.fiscal_year = coalesce($year::integer, max(classes.fiscal_year) over ())
order by classes.risk_share desc
