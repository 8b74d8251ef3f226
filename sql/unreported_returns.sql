-- What did a plan probably earn in the years that it has not reported, and on what evidence?
--
-- Estimates; low and high bound a 90% interval. The markets' return is before any other evidence.
--
-- $plan: a plan's id, such as ppd:9, or enough of its name

select
    fiscal_year,
    investment_return as estimated_return,
    investment_return_low as low,
    investment_return_high as high,
    markets_only_return,
    evidence
from marts.estimated_returns
where fund_id = $plan
order by fiscal_year
