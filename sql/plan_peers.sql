-- How does a plan compare with its peers?
--
-- A percentile of 0 is the lowest of the peers, and 1 the highest. Value at risk, tracking error
-- and the rediscounted funded ratio are estimates.
-- That ratio is smoothed assets over the second-order liability (liability_usd).
--
-- $plan: a plan's id, such as ppd:9, or enough of its name
-- $year =: the fiscal year; by default the plan's latest in which most peers have reported

with chosen_year as (
    select coalesce($year::integer, ranks.fiscal_year) as fiscal_year
    from marts.peer_percentiles as ranks
    left join marts.annual_totals as totals using (peer_group, fiscal_year)
    where ranks.fund_id = $plan
    order by totals.is_partial asc, ranks.fiscal_year desc
    limit 1
)

select
    fiscal_year,
    measure,
    value,
    peer_median,
    percentile,
    peer_count
from marts.peer_percentiles
where fund_id = $plan and fiscal_year = (select chosen_year.fiscal_year from chosen_year)
order by measure
