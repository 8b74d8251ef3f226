-- Which plans match part of a name, and what are their ids?
--
-- $name: any part of a plan's name, in any case

select
    fund_id,
    fund_name,
    state,
    peer_group,
    plan_type
from marts.funds
where contains(lower(concat_ws(' ', fund_name, full_name)), lower($name))
order by fund_name, fund_id
