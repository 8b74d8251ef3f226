-- What has moved a plan's assets and liability since its last full report?
--
-- Estimates, in millions of dollars. The step named evidence is the correction by everything that
-- was reported or published since. Its row lists that evidence, and the day that each part reaches.
--
-- $plan: a plan's id, such as ppd:9, or enough of its name

select
    steps.measure,
    steps.step,
    steps.opening_date,
    steps.as_of,
    steps.change_usd / 1e6 as change_usd_millions,
    (steps.opening_usd + sum(steps.change_usd) over so_far) / 1e6 as balance_usd_millions,
    case when steps.step = 'evidence' then nowcast.evidence end as evidence
from marts.nowcast_bridge as steps
inner join marts.nowcast using (fund_id, as_of)
where steps.fund_id = $plan
window so_far as (partition by steps.measure order by steps.step_number)
order by steps.measure desc, steps.step_number asc
