-- Which of a plan's reported values were set aside, corrected or doubted, and why?
--
-- audit.data_issues also has the file and line of each.
--
-- $plan: a plan's id, such as ppd:9, or enough of its name

select
    fiscal_year,
    column_name,
    value,
    action,
    detail
from audit.data_issues
where fund_id = $plan
order by fiscal_year, column_name, issue_id
