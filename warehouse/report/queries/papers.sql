-- The papers' exhibits. Those that are averages by year come from group_years.

-- name: checks
select kind, paper, exhibit, item, published, computed, tolerance, verdict, note
from marts.replication_checks where kind != 'finding' order by paper, exhibit, item;

-- name: findings
from marts.findings order by paper, study, finding;

-- name: variants
from marts.finding_variants order by study, finding, variant;

-- name: tests
from marts.regression_tests order by study, model, test;

-- name: cross_section
-- US public plans in the last year of the slides, and in the last year with nearly every report in.
with chosen as (
    select unnest([2016, max(fiscal_year)]) as fiscal_year
    from marts.annual_totals where peer_group = 'US public' and not is_partial
)

select
    y.fund_id, y.fiscal_year, y.assets_var, y.real_tracking_error, y.peers_tracking_error,
    before.funded_ratio, before.treasury_funded_ratio
from years as y
left join years as before on y.fund_id = before.fund_id and y.fiscal_year = before.fiscal_year + 1
where y.peer_group = 'US public' and y.fiscal_year in (from chosen)
order by y.fiscal_year, y.fund_id;

-- name: moments
from marts.return_moments order by series;

-- name: correlations
select series_a, series_b, correlation, is_repaired from marts.covariances order by all;

-- name: wage_correlations
from marts.wage_correlations order by sample desc, wage_series, asset_series, holding_years;

-- name: immunizing_table
from marts.immunizing_allocations order by covariance, table_column;

-- name: member_obligations
from marts.member_obligations order by member, years_left;

-- name: loadings
from marts.category_loadings where loading != 0 order by asset_class, loading desc, series;

-- name: sponsor_grid
select
    channel, reference_funded_ratio, risk_free_rate, state_debt, risky_share,
    risky_share_with_default
from marts.sponsor_choice_grid
order by all;

-- name: entry_age
from marts.entry_age_scenarios order by scenario, discount_rate, years_since_entry, year;

-- name: surplus_allocations
from marts.surplus_allocations order by moments desc, basis, asset_count, risk_aversion, approach;

-- name: home_bias
select
    peer_group, moments, risk_aversion, fiscal_year, count(*) as fund_count,
    avg(foreign_equity_share) as reported_share, avg(asset_only_share) as asset_only_share,
    avg(asset_liability_share) as asset_liability_share
from marts.home_bias inner join marts.funds using (fund_id)
where basis = 'nominal' and asset_liability_share is not null
group by peer_group, moments, risk_aversion, fiscal_year
qualify fiscal_year = arg_max(fiscal_year, (fund_count, fiscal_year)) over (partition by peer_group)
order by peer_group, moments desc, risk_aversion;

-- name: foreign_holdings
-- Of the funds that tell their foreign equity from their domestic.
with bonds as (
    select
        fund_id, fiscal_year,
        coalesce(sum(weight) filter (where asset_class = 'non_us_bonds'), 0) as abroad
    from marts.allocations
    where basis = 'actual' and asset_class in ('us_bonds', 'non_us_bonds')
    group by fund_id, fiscal_year
)

select
    panel.peer_group, fiscal_year, count(*) as fund_count,
    avg(panel.actual_equity_share * own.foreign_equity_share) as equity_share,
    avg(panel.actual_equity_share * own.foreign_equity_share + bonds.abroad) as securities_share
from marts.analysis_panel as panel
inner join marts.fund_years as own using (fund_id, fiscal_year)
left join bonds using (fund_id, fiscal_year)
where panel.is_us and panel.actual_equity_share * own.foreign_equity_share is not null
group by panel.peer_group, fiscal_year
order by panel.peer_group, fiscal_year;

-- name: annual_markets
from calendar_years order by basis, series, year;

-- name: annual_moments
-- Over the years that all four series cover.
with shared as (from calendar_years qualify count(*) over (partition by basis, year) = 4)

select
    basis, a.series, b.series as other, avg(a.value) as mean, stddev(a.value) as volatility,
    corr(a.value, b.value) as correlation, min(year) as first_year, max(year) as last_year
from shared as a inner join shared as b using (basis, year)
group by basis, a.series, b.series
order by basis, a.series, b.series;

-- name: models
-- The sample's description says all that a filter on sponsor and country does.
select
    * exclude (small_sample_convention, is_synthetic),
    case
        when not regexp_full_match(sample_filter, '(true|is_us|is_public| and )+') then sample_filter
    end as unusual_filter
from marts.regression_models
order by study, fiscal_year, period desc, model_number;

-- name: coefficients
select
    study, model, term, label, term_number, reason, estimate, std_error, robust_p_value, robust_low,
    robust_high, is_variance_repaired, placebo_share_below
from marts.regression_coefficients
order by study, model, term_number;

-- name: summaries
select * exclude (is_synthetic, summary)
from marts.regression_summaries
order by study, specification, period desc, variable, group_name;

-- name: placebo
-- Thirty bins for each term.
with ranges as (
    select *, min(estimate) over term as low, (max(estimate) over term - low) / 30 as width
    from marts.placebo_draws
    window term as (partition by study, model, term)
)

select
    study, model, term, width,
    low + width * (least(floor((estimate - low) / width), 29) + 0.5) as middle,
    count(*) as draw_count
from ranges
where width > 0 and term != 'constant'
group by all
order by study, model, term, middle;

-- name: variables
select column_name, description
from audit.data_dictionary where table_name = 'analysis_panel' order by position;
