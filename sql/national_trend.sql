-- How have funding, discount rates and risk moved across all plans?
--
-- Funded ratios are ratios of totals; the discount rate and the risky share are means over plans.
-- The Treasury ratio is an estimate. A partial year does not speak for the whole group.
-- The Treasury ratio uses the second-order liability (liability_usd), so it reads high.
--
-- $group = US public: a peer group, as in marts.funds

with estimates as (
    select
        panel.fiscal_year,
        weighted_avg(treasury.market_funded_ratio, treasury.liability_usd) as treasury_ratio,
        avg(panel.actual_risky_share) as risky_share
    from marts.analysis_panel as panel
    left join marts.rediscounted_liabilities as treasury
        on
            panel.fund_id = treasury.fund_id
            and panel.fiscal_year = treasury.fiscal_year
            and treasury.curve = 'treasury'
    where lower(panel.peer_group) = lower($group)
    group by panel.fiscal_year
)

select
    totals.fiscal_year,
    totals.reporting_count as plan_count,
    totals.funded_ratio as actuarial_funded_ratio,
    totals.market_funded_ratio,
    estimates.treasury_ratio as estimated_treasury_ratio,
    totals.mean_discount_rate,
    estimates.risky_share as mean_risky_share,
    totals.is_partial
from marts.annual_totals as totals
left join estimates using (fiscal_year)
where lower(totals.peer_group) = lower($group)
order by totals.fiscal_year
