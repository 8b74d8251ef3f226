-- What a plan's page shows. Each query must give fund_id first, and be ordered by it.

-- name: history
select
    fund_id, fiscal_year, fiscal_year_end, is_year_end_assumed, is_actuarial_stale, assets_usd,
    is_opening, actuarial_liability_usd, treasury_liability_usd, funded_ratio, market_funded_ratio,
    treasury_ratio, duration, is_imputed, discount_rate, investment_return, is_return_estimated,
    employer_contributions_usd, required_contribution_usd, m.tread_water_usd, active_count,
    retiree_count, assets_var, is_scope_matched,
    if(is_scope_matched, reported_market_assets_usd, null) as reported_market_assets_usd,
    w.* exclude (fund_id, fiscal_year)
from years
left join broad_weights as w using (fund_id, fiscal_year)
left join marts.funding_measures as m using (fund_id, fiscal_year)
order by fund_id, fiscal_year;

-- name: peers
select fund_id, measure, value, peer_median, round(percentile, 3) as percentile, peer_count
from marts.peer_percentiles semi join last_reports using (fund_id, fiscal_year)
order by fund_id, measure;

-- name: risk_classes
select fund_id, fiscal_year, asset_class, weight, risk_share
from marts.risk_contributions
qualify fiscal_year = max(fiscal_year) over (partition by fund_id)
order by fund_id, weight desc nulls last, asset_class;

-- name: risk_basis
select fund_id, basis, is_split_assumed, other_weight
from marts.value_at_risk
where measure = 'assets'
qualify fiscal_year = max(fiscal_year) over (partition by fund_id)
order by fund_id;

-- name: immunizing
with latest as (
    from marts.fund_immunizing_allocations
    qualify row_number() over (
        partition by fund_id, benchmark order by tracking_error is null, fiscal_year desc
    ) = 1
)

select
    fund_id, benchmark, fiscal_year, tracking_error, immunized_tracking_error,
    us_equity_weight + non_us_equity_weight as equity, private_equity_weight as private_equity,
    real_estate_weight as real_estate, hedge_funds_weight as hedge_funds,
    commodities_weight + other_alternatives_weight as other_alternatives,
    us_bonds_weight + non_us_bonds_weight + risky_bonds_weight + tips_weight as fixed_income,
    tips_weight as tips, cash_weight as cash
from latest
order by fund_id, benchmark desc;

-- name: rate_cut
select
    fund_id, cut.discount_rate, cut_discount_rate, cut.funded_ratio, cut_funded_ratio, deficit_usd,
    cut_deficit_usd, catch_up_usd, cut_catch_up_usd
from marts.discount_rate_cuts as cut semi join last_reports using (fund_id, fiscal_year)
order by fund_id;

-- name: path
select fund_id, as_of, funded_ratio, funded_ratio_low, funded_ratio_high, rediscounted_funded_ratio
from marts.nowcast
order by fund_id, as_of;

-- name: today
from marts.nowcast where is_latest order by fund_id;

-- name: bridge
select fund_id, measure, step, change_usd, opening_date, opening_usd, as_of, closing_usd
from marts.nowcast_bridge
order by fund_id, measure, step_number;

-- name: estimated_returns
select
    fund_id, fiscal_year, investment_return, investment_return_low, investment_return_high,
    markets_only_return, evidence_id
from marts.estimated_returns left join numbered_evidence using (evidence)
order by fund_id, fiscal_year;

-- name: stress
select
    fund_id, scenario, years, portfolio_return, assets_change_usd, market_liability_change_usd,
    base_funded_ratio, funded_ratio, funded_ratio_change, rediscounted_funded_ratio, rediscounted_funded_ratio_change,
    required_contribution_change_usd
from marts.stress_tests
order by fund_id, years, funded_ratio, scenario;

-- name: stress_paths
-- To keep the file small, a path is one row of lists, and the baseline is one with no scenario.
with paths as (
    select fund_id, scenario, year, funded_ratio, employer_cost_usd from marts.stress_paths
    union
    select fund_id, null, year, baseline_funded_ratio, baseline_employer_cost_usd
    from marts.stress_paths
    qualify row_number() over (partition by fund_id, year order by scenario) = 1
)

select
    fund_id, scenario, list(round(funded_ratio, 3) order by year) as funded_ratios,
    list((employer_cost_usd / 1000)::bigint order by year) as thousands
from paths
group by fund_id, scenario
order by fund_id, scenario;

-- name: reverse_stress
select fund_id, critical_funded_ratio, equity_fall, status
from marts.reverse_stress_tests
order by fund_id;

-- name: fan
-- Most of the file's numbers are here, so they keep only the digits that are shown, and
-- every other year after the fifth.
select fund_id, policy, year, round(columns('_p\d\d$'), 3)
from marts.simulation_percentiles
qualify year <= 5 or year % 2 = 0 or year = max(year) over ()
order by fund_id, policy != 'own_policy', policy != 'current_rate', policy, year;

-- name: cost_fan
select fund_id, policy, year, round(columns('^employer_(cost_p\d\d)_usd$'), -3) as '\1'
from marts.simulation_percentiles
where employer_rate_p50 is null
qualify year <= 5 or year % 2 = 0 or year = max(year) over ()
order by fund_id, policy != 'own_policy', policy != 'current_rate', policy, year;

-- name: funding_terms
select
    fund_id, is_closed, amortization, payments, amortization_years, smoothing_years, share_paid,
    is_method_assumed, is_period_assumed, is_smoothing_assumed, is_share_paid_assumed
from marts.plan_positions
order by fund_id;

-- name: risks
select
    fund_id, policy, discount_rate, expected_return, volatility,
    columns('_probability$|^(depletion_year|pay_as_you_go|first|reported|market)_')
from marts.simulation_risks
order by fund_id, policy != 'own_policy', policy != 'current_rate', policy;

-- name: sources
select
    fund_id, file, min(fiscal_year) as first_year, max(fiscal_year) as last_year,
    min(line) as first_line, max(line) as last_line
from audit.value_sources
group by fund_id, file
order by fund_id, last_year desc, file;

-- name: missing
with by_reason as (
    select fund_id, reason_id, list(distinct fiscal_year order by fiscal_year) as years
    from audit.omissions inner join numbered_reasons using (measure, reason)
    where fund_id is not null
    group by fund_id, reason_id
)

select fund_id, years, list(reason_id order by reason_id) as reason_ids
from by_reason
group by fund_id, years
order by fund_id, years[-1] desc, years;

-- name: own_issues
select fund_id, fiscal_year, column_name, value, action, detail, file, line
from audit.data_issues
where fund_id is not null and action in ('set aside', 'flagged', 'mended', 'corrected')
order by fund_id, fiscal_year desc, issue_id;
