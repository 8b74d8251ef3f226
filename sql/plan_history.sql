-- How have a plan's funding, returns and risk moved over the years?
--
-- The actuarial funded ratio is smoothed assets over the reported liability. The market ratio has
-- assets at market value, and the Treasury ratio also has the liability at Treasury yields.
-- The Treasury ratio uses the second-order liability (liability_usd), so it reads high.
--
-- $plan: a plan's id, such as ppd:9, or enough of its name

select
    panel.fiscal_year,
    panel.market_assets_usd / 1e6 as assets_usd_millions,
    panel.discount_rate,
    panel.investment_return,
    panel.funded_ratio as actuarial_funded_ratio,
    panel.market_funded_ratio,
    treasury.market_funded_ratio as estimated_treasury_funded_ratio,
    panel.actual_risky_share as risky_share,
    panel.assets_var as estimated_value_at_risk
from marts.analysis_panel as panel
left join marts.rediscounted_liabilities as treasury
    on
        panel.fund_id = treasury.fund_id
        and panel.fiscal_year = treasury.fiscal_year
        and treasury.curve = 'treasury'
where panel.fund_id = $plan
order by panel.fiscal_year
