{% set benchmarks = ['nominal', 'real', 'nominal_adjusted', 'real_adjusted', 'peers'] %}
{% set measures = ['assets', 'active', 'net_worth_to_assets', 'net_worth_to_liabilities'] %}
{% set maturities = [1, 5, 10] %}
{% set classes = {
    'equity': 'all_equity', 'fixed_income': 'all_fixed_income', 'alternatives': 'all_alternatives',
    'real_estate': 'real_estate', 'private_equity': 'private_equity', 'hedge_funds': 'hedge_funds'
} %}
{% set europe = [
    'AT', 'BE', 'BG', 'CH', 'CY', 'CZ', 'DE', 'DK', 'EE', 'ES', 'FI', 'FR', 'GB', 'GR', 'HR', 'HU',
    'IE', 'IS', 'IT', 'LI', 'LT', 'LU', 'LV', 'MT', 'NL', 'NO', 'PL', 'PT', 'RO', 'SE', 'SI', 'SK'
] %}

with tracking as (
    select
        fund_id,
        fiscal_year,
        {% for name in benchmarks %}
            max(tracking_error) filter (where benchmark = '{{ name }}')
                as {{ name }}_tracking_error,
        {% endfor %}
        bool_or(is_split_assumed) as is_split_assumed,
        bool_or(is_active_share_imputed) as is_active_share_imputed
    from {{ ref('tracking_error') }}
    group by fund_id, fiscal_year
),

losses as (
    select
        fund_id,
        fiscal_year,
        {% for name in measures %}
            max(value_at_risk) filter (where measure = '{{ name }}') as {{ name }}_var,
        {% endfor %}
        bool_or(is_split_assumed) as is_split_assumed
    from {{ ref('value_at_risk') }}
    group by fund_id, fiscal_year
),

rediscounted as (
    select
        fund_id,
        fiscal_year,
        max(funded_ratio) filter (where curve = 'treasury') as treasury_funded_ratio,
        max(funded_ratio) filter (where curve = 'corporate') as corporate_funded_ratio,
        max(duration) as liability_duration,
        bool_or(is_imputed) as is_duration_imputed
    from {{ ref('rediscounted_liabilities') }}
    group by fund_id, fiscal_year
),

-- One basis for all of a fund's years, lest a change of basis pass for a change of policy.
policies as (
    select
        fund_id,
        fiscal_year,
        risky_share,
        risky_share_without_bonds,
        equity_share,
        alternatives_share,
        risky_bond_share,
        basis = 'actual' as is_policy_assumed
    from {{ ref('risky_shares') }}
    qualify (basis = 'target') = bool_or(basis = 'target') over (partition by fund_id)
),

by_class as (
    select
        fund_id,
        {% for name, asset_class in classes.items() %}
            max(benchmark_return) filter (where asset_class = '{{ asset_class }}')
                as {{ name }}_benchmark_return,
            max(cost) filter (where asset_class = '{{ asset_class }}') as {{ name }}_cost,
        {% endfor %}
        fiscal_year
    from {{ ref('performance') }}
    group by fund_id, fiscal_year
),

daily_yields as (
    select
        {% for years in maturities %}
            max(par_yield) filter (where maturity_years = {{ years }}) as yield_{{ years }}y,
        {% endfor %}
        date as quoted_on
    from {{ ref('yield_curves') }}
    where curve = 'nominal'
    group by date
),

annual_yields as (
    select
        year(quoted_on) as calendar_year,
        avg(yield_10y order by quoted_on) as yield_10y
    from daily_yields
    group by year(quoted_on)
),

states as (
    select
        this_year.state,
        this_year.year,
        this_year.union_share,
        this_year.debt_to_income,
        this_year.rating_notch,
        this_year.personal_income_usd / nullif(this_year.population, 0) as income_per_capita_usd,
        this_year.personal_income_usd / nullif(last_year.personal_income_usd, 0) - 1
            as income_growth,
        this_year.population / nullif(last_year.population, 0) - 1 as population_growth
    from {{ ref('state_years') }} as this_year
    left join {{ ref('state_years') }} as last_year
        on this_year.state = last_year.state and this_year.year = last_year.year + 1
)

select
    fund_years.fund_id,
    fund_years.fiscal_year,
    fund_years.fiscal_year_end,
    month(fund_years.fiscal_year_end - 7)::integer as year_end_month,
    funds.fund_name,
    funds.system_id,
    funds.state,
    funds.country,
    funds.sponsor_type,
    funds.plan_type,
    funds.peer_group,
    fund_years.source,
    fund_years.datasets,
    funds.in_totals,
    funds.is_synthetic,
    funds.sponsor_type = 'public' as is_public,
    funds.country = 'US' as is_us,
    funds.country = 'CA' as is_canada,
    funds.country in (
        {% for country in europe %}
            '{{ country }}'{{ ',' if not loop.last }}
        {% endfor %}
    ) as is_europe,
    fund_years.market_assets_usd,
    fund_years.actuarial_assets_usd,
    fund_years.actuarial_liability_usd,
    fund_years.funded_ratio,
    fund_years.market_funded_ratio,
    fund_years.discount_rate,
    fund_years.inflation_assumption,
    fund_years.payroll_growth_assumption,
    fund_years.amortization_years,
    fund_years.asset_smoothing_years,
    fund_years.normal_cost_rate,
    fund_years.payroll_usd,
    fund_years.contributions_usd,
    fund_years.employer_contributions_usd,
    fund_years.required_contribution_usd,
    fund_years.benefits_usd,
    fund_years.active_count,
    fund_years.retiree_count,
    fund_years.average_active_age,
    fund_years.investment_return,
    fund_returns.investment_return as return_or_estimate,
    fund_returns.return_less_peers,
    funding_measures.retired_share,
    funding_measures.assets_to_payroll,
    funding_measures.net_cash_flow_to_assets,
    funding_measures.tread_water_paid_share,
    funding_measures.underfunding_per_participant_usd,
    rediscounted.treasury_funded_ratio,
    rediscounted.corporate_funded_ratio,
    rediscounted.liability_duration,
    tracking.nominal_tracking_error,
    tracking.real_tracking_error,
    tracking.nominal_adjusted_tracking_error,
    tracking.real_adjusted_tracking_error,
    tracking.peers_tracking_error,
    losses.assets_var,
    losses.active_var,
    losses.net_worth_to_assets_var,
    losses.net_worth_to_liabilities_var,
    volatilities.asset_volatility,
    volatilities.liability_volatility,
    volatilities.correlation as asset_liability_correlation,
    volatilities.liabilities_to_assets,
    actuals.risky_share as actual_risky_share,
    actuals.equity_share as actual_equity_share,
    actuals.alternatives_share as actual_alternatives_share,
    actuals.other_share as actual_other_share,
    policies.risky_share as policy_risky_share,
    policies.risky_share_without_bonds as policy_risky_share_without_bonds,
    policies.equity_share as policy_equity_share,
    policies.alternatives_share as policy_alternatives_share,
    policies.risky_bond_share as policy_risky_bond_share,
    totals.net_return,
    totals.benchmark_return,
    totals.net_benchmark_adjusted_return,
    totals.cost as investment_cost,
    totals.passive_share,
    totals.external_share,
    by_class.equity_benchmark_return,
    by_class.equity_cost,
    by_class.fixed_income_benchmark_return,
    by_class.fixed_income_cost,
    by_class.alternatives_benchmark_return,
    by_class.alternatives_cost,
    by_class.real_estate_benchmark_return,
    by_class.real_estate_cost,
    by_class.private_equity_benchmark_return,
    by_class.private_equity_cost,
    by_class.hedge_funds_benchmark_return,
    by_class.hedge_funds_cost,
    governance.board_size,
    governance.participant_share,
    governance.has_investment_council,
    governance.has_statutory_contributions,
    governance.has_inflation_protection,
    states.union_share as state_union_share,
    states.debt_to_income as state_debt_to_income,
    states.rating_notch as state_rating_notch,
    states.income_per_capita_usd as state_income_per_capita_usd,
    states.income_growth as state_income_growth,
    states.population_growth as state_population_growth,
    case
        when daily_yields.quoted_on >= fund_years.fiscal_year_end - 10
            then daily_yields.yield_1y
    end as treasury_yield_1y,
    case
        when daily_yields.quoted_on >= fund_years.fiscal_year_end - 10
            then daily_yields.yield_5y
    end as treasury_yield_5y,
    case
        when daily_yields.quoted_on >= fund_years.fiscal_year_end - 10
            then daily_yields.yield_10y
    end as treasury_yield_10y,
    annual_yields.yield_10y as annual_treasury_yield_10y,
    prior_yields.yield_10y as prior_treasury_yield_10y,
    fund_years.is_year_end_assumed,
    fund_years.is_actuarial_stale,
    fund_returns.is_estimated as is_return_estimated,
    coalesce(tracking.is_split_assumed, losses.is_split_assumed) as is_split_assumed,
    tracking.is_active_share_imputed,
    rediscounted.is_duration_imputed,
    totals.is_benchmark_unusual,
    policies.is_policy_assumed
from {{ ref('fund_years') }} as fund_years
inner join {{ ref('funds') }} as funds on fund_years.fund_id = funds.fund_id
left join {{ ref('fund_returns') }} as fund_returns
    on
        fund_years.fund_id = fund_returns.fund_id
        and fund_years.fiscal_year = fund_returns.fiscal_year
left join {{ ref('funding_measures') }} as funding_measures
    on
        fund_years.fund_id = funding_measures.fund_id
        and fund_years.fiscal_year = funding_measures.fiscal_year
left join {{ ref('fund_volatilities') }} as volatilities
    on
        fund_years.fund_id = volatilities.fund_id
        and fund_years.fiscal_year = volatilities.fiscal_year
left join {{ ref('governance') }} as governance
    on fund_years.fund_id = governance.fund_id and fund_years.fiscal_year = governance.fiscal_year
left join rediscounted
    on
        fund_years.fund_id = rediscounted.fund_id
        and fund_years.fiscal_year = rediscounted.fiscal_year
left join tracking
    on fund_years.fund_id = tracking.fund_id and fund_years.fiscal_year = tracking.fiscal_year
left join losses
    on fund_years.fund_id = losses.fund_id and fund_years.fiscal_year = losses.fiscal_year
left join policies
    on fund_years.fund_id = policies.fund_id and fund_years.fiscal_year = policies.fiscal_year
left join by_class
    on fund_years.fund_id = by_class.fund_id and fund_years.fiscal_year = by_class.fiscal_year
left join {{ ref('risky_shares') }} as actuals
    on
        fund_years.fund_id = actuals.fund_id
        and fund_years.fiscal_year = actuals.fiscal_year
        and actuals.basis = 'actual'
left join {{ ref('performance') }} as totals
    on
        fund_years.fund_id = totals.fund_id
        and fund_years.fiscal_year = totals.fiscal_year
        and totals.asset_class = 'total'
left join states
    on funds.country = 'US' and funds.state = states.state and fund_years.fiscal_year = states.year
left join annual_yields on fund_years.fiscal_year = annual_yields.calendar_year
left join annual_yields as prior_yields on fund_years.fiscal_year = prior_yields.calendar_year + 1
asof left join daily_yields on fund_years.fiscal_year_end >= daily_yields.quoted_on
