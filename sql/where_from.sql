-- Which file and line did a reported number come from?
--
-- Values are in dollars or fractions, so they can differ from the file's by its units.
-- audit.source_files has each file's hash, and `set_aside` lists the values that were not used.
--
-- $plan: a plan's id, such as ppd:9, or enough of its name
-- $year: the fiscal year
-- $column =: a column of marts.fund_years, or a weight such as actual_equity; by default all

select
    column_name,
    value,
    file,
    line
from audit.value_sources
where
    fund_id = $plan
    and fiscal_year = $year::integer
    and ($column is null or column_name = $column)
order by column_name
