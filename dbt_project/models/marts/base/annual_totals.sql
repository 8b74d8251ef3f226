with fund_years as (
    select * from {{ ref('fund_years') }}
),

funds as (
    select * from {{ ref('funds') }}
),

-- A few funds with valuations, among many that report only assets, do not speak for the group.
peer_groups as (
    select
        funds.peer_group,
        10 * count(distinct funds.fund_id) filter (where fund_years.funded_ratio is not null)
        >= count(distinct funds.fund_id) as has_valuations
    from fund_years
    inner join funds using (fund_id)
    group by funds.peer_group
),

reports as (
    select
        funds.peer_group,
        fund_years.*,
        peer_groups.has_valuations
        and fund_years.funded_ratio is not null and not fund_years.is_actuarial_stale as is_valued,
        case
            when peer_groups.has_valuations then is_valued
            else fund_years.market_assets_usd is not null
        end as is_reporting
    from fund_years
    inner join funds using (fund_id)
    inner join peer_groups using (peer_group)
),

-- A fund is expected from its first report until two years after its last, so that one which is
-- late counts against the coverage.
spans as (
    select
        peer_group,
        min(fiscal_year) as first_year,
        max(fiscal_year) + 2 as last_year
    from reports
    group by peer_group, fund_id
),

totals as (
    select
        peer_group,
        fiscal_year,
        count(*) filter (where is_reporting) as reporting_count,
        count(market_assets_usd) filter (where is_reporting) >= 0.9 * reporting_count
        and reporting_count > 0 as has_accounts,
        sum(market_assets_usd order by fund_id) filter (where is_reporting) as market_assets_usd,
        sum(actuarial_assets_usd order by fund_id) filter (where is_valued) as actuarial_assets_usd,
        sum(actuarial_liability_usd order by fund_id) filter (where is_valued)
            as actuarial_liability_usd,
        sum(market_assets_usd order by fund_id) filter (where is_valued)
        / sum(actuarial_liability_usd order by fund_id)
        filter (where is_valued and market_assets_usd is not null) as market_funded_ratio,
        avg(discount_rate order by fund_id) filter (where is_reporting) as mean_discount_rate
    from reports
    group by peer_group, fiscal_year
),

expected as (
    select
        totals.peer_group,
        totals.fiscal_year,
        count(*) as fund_count
    from totals
    inner join spans
        on
            totals.peer_group = spans.peer_group
            and totals.fiscal_year between spans.first_year and spans.last_year
    group by totals.peer_group, totals.fiscal_year
),

measured as (
    select
        totals.*,
        expected.fund_count,
        totals.reporting_count / expected.fund_count as coverage,
        -- Valuations can arrive before the accounts, on which most measures rest.
        coverage < 0.9 or totals.has_accounts < max(totals.has_accounts) over (
            partition by totals.peer_group
        ) as is_partial,
        totals.actuarial_assets_usd / totals.actuarial_liability_usd as funded_ratio
    from totals
    inner join expected using (peer_group, fiscal_year)
)

select {{ declared_columns() }} from measured
