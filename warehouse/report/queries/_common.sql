-- Temporary tables that the other queries share. This file runs first.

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
    p.assets_var, p.net_worth_to_assets_var, p.actual_risky_share, p.treasury_yield_10y,
    p.nominal_tracking_error, p.real_tracking_error, p.nominal_adjusted_tracking_error,
    p.real_adjusted_tracking_error, p.peers_tracking_error, p.passive_share, p.participant_share,
    p.treasury_funded_ratio
from marts.fund_years as y
inner join marts.funds as f using (fund_id)
left join marts.analysis_panel as p using (fund_id, fiscal_year)
left join (from marts.rediscounted_liabilities where curve = 'treasury') as r
    using (fund_id, fiscal_year);

-- name: last_reports
-- A plan's headline figures all come from one year: that of its last sound valuation, if any.
from years
qualify row_number() over (
    partition by fund_id order by funded_ratio is null, assets_usd is null, fiscal_year desc
) = 1;

-- name: numbered_reasons
-- Thousands of plans share a few reasons, so the page holds each text once.
select row_number() over (order by reason, measure) as reason_id, measure, reason
from (select distinct measure, reason from audit.omissions);
