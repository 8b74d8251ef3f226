-- Temporary tables that the other queries share. This file runs first.

-- name: panel_funds
-- The funds with a value from the analyst's own tables, which the credits then name.
select fund_id from audit.value_sources where source in ('panel', 'holdings')
union select fund_id from marts.funds where source != 'ppd';

-- name: broad_weights
-- Actual weights, or targets in a year with no others.
select
    fund_id, fiscal_year, basis,
    sum(weight * (asset_class in ('equity', 'us_equity', 'non_us_equity'))::int) as equity,
    sum(weight * (asset_class = 'private_equity')::int) as private_equity,
    sum(weight * (asset_class = 'real_estate')::int) as real_estate,
    sum(weight * (asset_class = 'hedge_funds')::int) as hedge_funds,
    sum(weight * (asset_class in ('commodities', 'other_alternatives'))::int) as other_alternatives,
    sum(weight * (asset_class in (
        'fixed_income', 'us_bonds', 'non_us_bonds', 'risky_bonds', 'tips'))::int) as fixed_income,
    sum(weight * (asset_class = 'cash')::int) as cash,
    sum(weight * (asset_class = 'other')::int) as other
from marts.allocations
group by fund_id, fiscal_year, basis
qualify basis = min(basis) over (partition by fund_id, fiscal_year);

-- name: years
select
    y.*, f.peer_group,
    coalesce(y.market_assets_usd, y.opening_market_assets_usd) as assets_usd,
    y.market_assets_usd is null and y.opening_market_assets_usd is not null as is_opening,
    r.liability_usd as treasury_liability_usd,
    r.market_funded_ratio as treasury_ratio,
    r.duration,
    r.is_imputed,
    p.assets_var, p.actual_risky_share, p.treasury_yield_10y,
    p.nominal_tracking_error, p.real_tracking_error, p.nominal_adjusted_tracking_error,
    p.real_adjusted_tracking_error, p.peers_tracking_error, p.passive_share, p.participant_share,
    p.treasury_funded_ratio
from marts.fund_years as y
inner join marts.funds as f using (fund_id)
left join marts.analysis_panel as p using (fund_id, fiscal_year)
left join (from marts.rediscounted_liabilities where curve = 'treasury') as r
    using (fund_id, fiscal_year);

-- name: last_reports
-- A plan's headline figures all come from one year: the last with a sound valuation and market
-- assets, or else with the most of them.
from years
qualify row_number() over (
    partition by fund_id
    order by funded_ratio is null, market_funded_ratio is null, assets_usd is null, fiscal_year desc
) = 1;

-- name: numbered_reasons
-- Thousands of plans share a few reasons, so the page holds each text once.
select row_number() over (order by reason, measure) as reason_id, measure, reason
from (select distinct measure, reason from audit.omissions);

-- name: numbered_evidence
select row_number() over (order by evidence) as evidence_id, evidence
from (select distinct evidence from marts.estimated_returns);

-- name: calendar_years
-- Yang's four series, nominal and real, over whole years of observed data.
with nominal as (
    select year(period_end) as year, series, product(1 + total_return) - 1 as value
    from marts.market_returns
    where series in ('us_equity', 'non_us_equity', 'wage_growth', 'inflation')
        and frequency = if(series = 'wage_growth', 'quarterly', 'monthly')
        and not is_stand_in and (not is_bridged or series = 'inflation')
    group by year, series
    having count(*) = if(series = 'wage_growth', 4, 12)
    union all
    select year(date) as year, 'treasury_yield', avg(par_yield)
    from marts.yield_curves
    where curve = 'nominal' and maturity_years = 10
    group by year
    having count(distinct month(date)) = 12
)

select
    year, n.series, unnest(['nominal', 'real']) as basis,
    unnest([n.value, (1 + n.value) / (1 + prices.value) - 1]) as value
from nominal as n
inner join (from nominal where series = 'inflation') as prices using (year)
where n.series != 'inflation' and year in (select year from nominal where series = 'treasury_yield');
