with holdings as (
    {{ in_range('holdings', [
        'value_usd', 'target_weight', 'gross_return', 'benchmark_return', 'cost',
        'passive_share', 'external_share'
    ]) }}
),

fund_ids as (
    select * from {{ ref('stg_fund_ids') }}
),

fund_years as (
    select * from {{ ref('fund_years') }}
),

-- One file speaks for a fund-year, so that no class is counted twice.
linked as (
    select holdings.* replace (fund_ids.fund_id as fund_id)
    from holdings
    inner join fund_ids on holdings.fund_id = fund_ids.source_fund_id
    semi join fund_years
        on fund_ids.fund_id = fund_years.fund_id and holdings.fiscal_year = fund_years.fiscal_year
    qualify dense_rank() over (
        partition by fund_ids.fund_id, holdings.fiscal_year order by holdings.file, holdings.fund_id
    ) = 1
),

subtotals as (
    select
        *,
        asset_class != {{ total_of('asset_class') }} as is_part,
        sum(value_usd) filter (where is_part) over by_total as parts_usd,
        sum(value_usd) filter (where not is_part) over by_total as total_usd
    from linked
    window by_total as (partition by fund_id, fiscal_year, {{ total_of('asset_class') }})
)

select {{ declared_columns() }}
from subtotals
-- As in allocations, parts that make up their total replace it, and others give way to it.
where coalesce(is_part = (abs(parts_usd - total_usd) <= 0.01 * abs(total_usd)), true)
