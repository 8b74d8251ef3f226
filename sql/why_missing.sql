-- Why does a plan lack a figure in some years?
--
-- audit.omissions has a row for each year.
--
-- $plan: a plan's id, such as ppd:9, or enough of its name

select
    measure,
    reason,
    count(*) as year_count,
    min(fiscal_year) as first_year,
    max(fiscal_year) as last_year
from audit.omissions
where fund_id = $plan
group by measure, reason
order by measure, first_year
