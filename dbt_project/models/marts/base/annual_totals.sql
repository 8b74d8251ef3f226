with fund_years as (
    select * from {{ ref('fund_years') }}
),

funds as (
    select * replace (country || ' ' || coalesce(sponsor_type, 'unspecified') as peer_group)
    from {{ ref('funds') }}
),

-- A few funds with valuations, among many that report only assets, do not speak for the group.
peer_groups as (
    select
        funds.peer_group,
        10 * count(distinct funds.fund_id) filter (where fund_years.funded_ratio is not null)
        >= count(distinct funds.fund_id) as has_valuations
    from fund_years
    inner join funds using (fund_id)
    where funds.in_totals
    group by funds.peer_group
),

reports as (
    select
        funds.peer_group,
        funds.in_totals,
        fund_years.*,
        funds.in_totals and peer_groups.has_valuations
        and fund_years.funded_ratio is not null and not fund_years.is_actuarial_stale as is_valued,
        case
            when peer_groups.has_valuations then is_valued
            else funds.in_totals and fund_years.market_assets_usd is not null
        end as is_reporting,
        coalesce(
            case when peer_groups.has_valuations then fund_years.actuarial_liability_usd end,
            fund_years.market_assets_usd
        ) as size_usd
    from fund_years
    inner join funds using (fund_id)
    inner join peer_groups using (peer_group)
),

totals as (
    select
        peer_group,
        fiscal_year,
        count(*) filter (where is_reporting) as reporting_count,
        count(market_assets_usd) filter (where is_reporting) >= 0.9 * reporting_count
        and reporting_count > 0 as has_accounts,
        count(*) filter (where not in_totals) as left_out_count,
        sum(size_usd order by fund_id) filter (where is_reporting) as reporting_usd,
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

years as (
    select
        *,
        reporting_count >= 0.5 * max(reporting_count) over (partition by peer_group) as is_sizeable,
        is_sizeable and reporting_count >= 0.75 * max(reporting_count) over (
            partition by peer_group order by fiscal_year range between 5 preceding and current row
        ) as is_usual
    from totals
),

last_usual_years as (
    select
        peer_group,
        max(fiscal_year) filter (where is_usual) as last_usual_year
    from years
    group by peer_group
),

-- A fund is expected from its first report until two years after its last, so that one which is
-- late counts against the coverage. Only years of the usual size show that a fund has gone.
spans as (
    select
        reports.peer_group,
        reports.fund_id,
        min(reports.fiscal_year) as first_year,
        case
            when max(reports.fiscal_year) + 2 <= min(last_usual_years.last_usual_year)
                then max(reports.fiscal_year) + 2
        end as last_year,
        arg_min(reports.size_usd, reports.fiscal_year) as first_size_usd
    from reports
    inner join last_usual_years using (peer_group)
    where reports.in_totals
    group by reports.peer_group, reports.fund_id
),

sizes as (
    select * from reports
    where size_usd is not null
),

expected as (
    select
        years.peer_group,
        years.fiscal_year,
        count(*) as fund_count,
        sum(coalesce(sizes.size_usd, spans.first_size_usd) order by spans.fund_id) as expected_usd
    from years
    inner join spans
        on
            years.peer_group = spans.peer_group
            and years.fiscal_year
            between spans.first_year and coalesce(spans.last_year, years.fiscal_year)
    asof left join sizes on spans.fund_id = sizes.fund_id and years.fiscal_year >= sizes.fiscal_year
    group by years.peer_group, years.fiscal_year
),

measured as (
    select
        years.*,
        expected.fund_count,
        years.reporting_count / expected.fund_count as coverage,
        coalesce(years.reporting_usd, 0) / nullif(expected.expected_usd, 0) as money_coverage,
        least(coverage, money_coverage) < 0.9 or not years.is_sizeable
        -- Valuations can arrive before the accounts, on which most measures rest.
        or years.has_accounts < max(years.has_accounts and years.is_sizeable) over (
            partition by years.peer_group
        ) as is_partial,
        years.actuarial_assets_usd / years.actuarial_liability_usd as funded_ratio
    from years
    inner join expected using (peer_group, fiscal_year)
)

select {{ declared_columns() }} from measured
