-- Panels, corrections and the weights that holdings imply, as long rows under linked ids.
with holdings as (
    select * from {{ source('raw', 'holdings') }}
),

fund_ids as (
    select * from {{ ref('stg_fund_ids') }}
),

-- A total that is listed beside its own parts is not counted again.
subtotals as (
    select
        file,
        fund_id,
        fiscal_year,
        coalesce(
            sum(value_usd) filter (where asset_class = {{ total_of('asset_class') }}),
            sum(value_usd)
        ) as value_usd
    from holdings
    group by file, fund_id, fiscal_year, {{ total_of('asset_class') }}
),

portfolios as (
    select
        file,
        fund_id,
        fiscal_year,
        sum(value_usd order by value_usd) as total_usd
    from subtotals
    group by file, fund_id, fiscal_year
),

given as (
    select
        file,
        line,
        fund_id,
        fiscal_year,
        column_name,
        number,
        text,
        'panel' as source,
        null as reason
    from {{ source('raw', 'panel_values') }}
    union all
    select
        file,
        line,
        fund_id,
        fiscal_year,
        column_name,
        number,
        text,
        'correction' as source,
        reason
    from {{ source('raw', 'corrections') }}
    union all
    select
        holdings.file,
        holdings.line,
        holdings.fund_id,
        holdings.fiscal_year,
        'actual_' || holdings.asset_class as column_name,
        holdings.value_usd / portfolios.total_usd as number,
        null as text,
        'holdings' as source,
        null as reason
    from holdings
    inner join portfolios using (file, fund_id, fiscal_year)
    where holdings.value_usd is not null and portfolios.total_usd > 0
    union all
    select
        file,
        line,
        fund_id,
        fiscal_year,
        'target_' || asset_class as column_name,
        target_weight as number,
        null as text,
        'holdings' as source,
        null as reason
    from holdings
    where target_weight is not null
)

select
    given.source,
    given.file,
    given.line,
    fund_ids.fund_id,
    given.fiscal_year,
    given.column_name,
    given.number,
    given.text,
    given.reason
from given
inner join fund_ids on given.fund_id = fund_ids.source_fund_id
