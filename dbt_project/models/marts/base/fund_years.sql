with year_values as (
    select * from {{ ref('int_year_values') }}
),

source_values as (
    select * from {{ ref('int_source_values') }}
),

stale as (
    select
        doubts.fund_id,
        doubts.fiscal_year
    from {{ ref('int_doubtful_values') }} as doubts
    left join year_values using (fund_id, fiscal_year, column_name)
    where
        doubts.rule = 'stale_value'
        and doubts.column_name = 'actuarial_liability_usd'
        and coalesce(year_values.file = doubts.file, true)
),

rescaled as (
    select * from {{ ref('int_mended_values') }}
    where column_name = 'market_assets_usd'
),

reports as (
    select * from {{ ref('int_row_sources') }}
),

wide as (
    select
        fund_id,
        fiscal_year,
        {{ pivot_fund_columns('year') }}
    from year_values
    group by fund_id, fiscal_year
),

dated as (
    select
        reports.*,
        wide.* exclude (fund_id, fiscal_year),
        wide.fiscal_year_end - to_years(reports.fiscal_year - 2000) as year_end_in_2000
    from reports
    left join wide using (fund_id, fiscal_year)
),

private_funds as (
    select distinct fund_id from source_values
    where column_name = 'sponsor_type' and text = 'private'
),

-- A missing year end is the fund's nearest known one, or else the commonest for its kind.
completed as (
    select
        dated.* replace (
            coalesce(
                dated.fiscal_year_end,
                cast(
                    coalesce(
                        last_value(dated.year_end_in_2000 ignore nulls) over earlier,
                        first_value(dated.year_end_in_2000 ignore nulls) over later,
                        case
                            when private_funds.fund_id is null then date '2000-06-30' else
                                date '2000-12-31'
                        end
                    ) + to_years(dated.fiscal_year - 2000) as date
                )
            ) as fiscal_year_end
        ),
        dated.fiscal_year_end is null as is_year_end_assumed
    from dated
    left join private_funds using (fund_id)
    window
        earlier as (partition by dated.fund_id order by dated.fiscal_year),
        later as (earlier rows between current row and unbounded following)
),

measured as (
    select
        completed.*,
        stale.fund_id is not null as is_actuarial_stale,
        coalesce(rescaled.number, completed.market_assets_usd) as reported_market_assets_usd,
        rescaled.fund_id is not null as is_scope_matched,
        completed.actuarial_assets_usd
        / nullif(completed.actuarial_liability_usd, 0) as funded_ratio,
        completed.market_assets_usd
        / nullif(completed.actuarial_liability_usd, 0) as market_funded_ratio,
        completed.active_count
        / nullif(completed.active_count + completed.retiree_count, 0) as active_share
    from completed
    left join stale using (fund_id, fiscal_year)
    left join rescaled using (fund_id, fiscal_year)
)

select {{ declared_columns() }} from measured
