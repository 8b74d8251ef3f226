-- Which figures did a later release of the Public Plans Data change, largest first?
--
-- This needs two releases in inputs/ppd. A blank new value was withdrawn. `where_from` gives the
-- file and line of the value now in use.
--
-- $plan =: a plan's id, such as ppd:9, or enough of its name; by default every plan
-- $column =: a column of marts.fund_years, such as market_assets_usd; by default all
-- $top = 20: how many rows

select
    restatements.fund_id,
    funds.fund_name,
    restatements.fiscal_year,
    restatements.column_name,
    restatements.old_value,
    restatements.new_value,
    restatements.relative_change
from audit.restatements
left join marts.funds using (fund_id)
where
    ($plan is null or restatements.fund_id = $plan)
    and ($column is null or restatements.column_name = $column)
order by
    abs(restatements.relative_change) desc nulls last,
    restatements.fund_id asc,
    restatements.fiscal_year asc,
    restatements.column_name asc
limit $top::integer
