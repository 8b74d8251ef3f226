-- Where does a plan stand: at its last report, at market rates, and today?
--
-- The report is the latest with both assets and a liability. "Treasury" figures rediscount the
-- liability at Treasury yields, and "today" rolls the report forward with market returns. Both are
-- estimates, as are the measures of risk.
-- The Treasury ratio uses the second-order liability (liability_usd), so it reads high.
--
-- $plan: a plan's id, such as ppd:9, or enough of its name

with report as (
    select *
    from marts.fund_years
    where fund_id = $plan
    order by market_funded_ratio is null asc, fiscal_year desc
    limit 1
)

select
    funds.fund_id,
    funds.fund_name,
    funds.state,
    funds.plan_type,
    report.fiscal_year_end,
    report.active_count,
    report.retiree_count,
    report.market_assets_usd,
    report.actuarial_liability_usd,
    report.discount_rate,
    report.investment_return,
    report.funded_ratio as actuarial_funded_ratio,
    report.market_funded_ratio,
    treasury.market_rate as treasury_rate,
    treasury.market_funded_ratio as estimated_treasury_funded_ratio,
    treasury.is_imputed as is_duration_imputed,
    panel.actual_risky_share as risky_share,
    panel.assets_var as estimated_value_at_risk,
    panel.real_adjusted_tracking_error as estimated_tracking_error,
    nowcast.as_of as today,
    nowcast.funded_ratio as estimated_market_funded_ratio_today,
    nowcast.funded_ratio_low as low_estimate_today,
    nowcast.funded_ratio_high as high_estimate_today,
    nowcast.has_asset_mismatch,
    report.source_file
from report
inner join marts.funds using (fund_id)
left join marts.analysis_panel as panel using (fund_id, fiscal_year)
left join marts.rediscounted_liabilities as treasury
    on
        report.fund_id = treasury.fund_id
        and report.fiscal_year = treasury.fiscal_year
        and treasury.curve = 'treasury'
left join marts.nowcast on report.fund_id = nowcast.fund_id and nowcast.is_latest
