-- Which plans match part of a name, and what are their ids?
--
-- $name: any part of a plan's name, its acronym, or a state

select
    fund_id,
    fund_name,
    state,
    peer_group,
    plan_type
from marts.funds
-- `pensions sql` sets the variable. Without it, or if it holds no plan, the plain text is sought.
where
    coalesce(
        list_contains(nullif(getvariable('plans_named'), []), fund_id),
        contains(lower(concat_ws(' ', fund_name, full_name)), lower($name))
    )
order by fund_name, fund_id
