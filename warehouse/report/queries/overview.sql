-- Totals and averages. Each is within one peer group, so public and private plans never mix.

-- name: groups
select
    peer_group, count(*) as fund_count, bool_or(source = 'ppd') as has_ppd,
    bool_or(fund_id in (from panel_funds)) as has_panel, peer_group not like '%,%' as in_totals
from marts.funds
group by peer_group
order by peer_group != 'US public', fund_count desc, peer_group;

-- name: group_years
with averages as (
    select
        peer_group, fiscal_year,
        quantile_disc(fiscal_year_end, 0.5) as fiscal_year_end,
        sum(market_assets_usd) filter (treasury_ratio is not null)
        / sum(treasury_liability_usd) filter (treasury_ratio is not null) as treasury_ratio,
        count(treasury_ratio) as treasury_count,
        median(funded_ratio) as median_funded_ratio,
        avg(funded_ratio) as mean_funded_ratio,
        avg(market_funded_ratio) as mean_market_funded_ratio,
        avg(discount_rate) as discount_rate,
        avg(treasury_yield_10y) as treasury_yield_10y,
        avg(investment_return) as investment_return,
        avg(actual_risky_share) as actual_risky_share,
        avg(passive_share) as passive_share,
        avg(participant_share) as participant_share,
        quantile_cont(assets_var, [0.05, 0.25, 0.5, 0.75, 0.95]) as var_quantiles,
        avg(columns('_tracking_error$'))
    from years
    group by peer_group, fiscal_year
),

weights as (
    select
        peer_group, fiscal_year, avg(columns(w.* exclude (fund_id, fiscal_year, basis)))
    from broad_weights as w inner join marts.funds using (fund_id)
    group by peer_group, fiscal_year
)

select * exclude (var_quantiles), var_quantiles[1] as var_p05, var_quantiles[2] as var_p25,
    var_quantiles[3] as var_p50, var_quantiles[4] as var_p75, var_quantiles[5] as var_p95
from averages
left join marts.annual_totals using (peer_group, fiscal_year)
left join weights using (peer_group, fiscal_year)
order by peer_group, fiscal_year;

-- name: group_nowcast
from marts.nowcast_totals
where area = 'national' and (is_latest or not is_partial)
order by peer_group, as_of;

-- name: group_bridge
select
    peer_group, measure, step, count(*) as fund_count, min(opening_date) as opening_date,
    max(as_of) as as_of, sum(columns('_usd$') order by fund_id)
from marts.nowcast_bridge inner join marts.funds using (fund_id)
group by peer_group, measure, step, step_number
order by peer_group, measure, step_number;

-- name: evidence_lists
select evidence from numbered_evidence order by evidence_id;

-- name: state_nowcast
from marts.nowcast_totals where area != 'national' and is_latest order by peer_group, area;

-- name: group_stress
from marts.stress_totals where area = 'national' order by peer_group, years, funded_ratio, scenario;

-- name: group_stress_paths
select
    peer_group, scenario, year,
    sum(market_assets_usd) / sum(actuarial_liability_usd) as funded_ratio,
    sum(baseline_market_assets_usd) / sum(baseline_actuarial_liability_usd)
        as baseline_funded_ratio,
    sum(employer_cost_usd) as cost, sum(baseline_employer_cost_usd) as baseline_cost
from marts.stress_paths inner join marts.funds using (fund_id)
where in_totals
group by peer_group, scenario, year
order by peer_group, scenario, year;

-- name: group_fan
from marts.simulation_total_percentiles
order by peer_group, policy != 'own_policy', policy != 'current_rate', policy, year;

-- name: group_risks
from marts.simulation_total_risks
order by peer_group, policy != 'own_policy', policy != 'current_rate', policy;

-- name: plans
select
    f.fund_id, f.fund_name, f.full_name, f.state, f.plan_type, f.peer_group, f.source,
    f.fund_id in (from panel_funds) as has_panel,
    r.fiscal_year, r.assets_usd, r.is_opening, r.funded_ratio, r.treasury_ratio, r.discount_rate,
    r.actual_risky_share, r.assets_var, r.real_adjusted_tracking_error,
    n.funded_ratio as today_ratio, n.rediscounted_funded_ratio as today_treasury_ratio,
    r.is_scope_matched
from marts.funds as f
left join last_reports as r using (fund_id)
left join (from marts.nowcast where is_latest) as n using (fund_id)
order by r.assets_usd desc nulls last, f.fund_id;
