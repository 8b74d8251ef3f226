-- Every row of the holdings tables under its linked id, and why it is left out if it is.
{{ config(materialized='view') }}

with holdings as (
    select * from {{ ref('stg_holdings') }}
),

fund_ids as (
    select * from {{ ref('stg_fund_ids') }}
),

-- One file speaks for a fund-year, so that no class is counted twice.
linked as (
    select
        holdings.* replace (fund_ids.fund_id as fund_id),
        (holdings.file, holdings.fund_id)
        = first_value((holdings.file, holdings.fund_id)) over (
            partition by fund_ids.fund_id, holdings.fiscal_year
            order by files.dataset_rank, holdings.file, holdings.line
        ) as is_first
    from holdings
    inner join {{ ref('stg_files') }} as files using (file)
    inner join fund_ids on holdings.fund_id = fund_ids.source_fund_id
),

subtotals as (
    select
        *,
        asset_class != {{ total_of('asset_class') }} as is_part,
        sum(value_usd) filter (where is_part) over by_total as parts_usd,
        sum(value_usd) filter (where not is_part) over by_total as total_usd,
        total_usd = 0 or abs(parts_usd - total_usd) <= 0.01 * abs(total_usd) as are_parts_whole
    from linked
    window by_total as (partition by fund_id, fiscal_year, is_first, {{ total_of('asset_class') }})
)

select
    *,
    -- As in allocations, parts that make up their total replace it, and others give way to it.
    case
        when not is_first then 'given_by_another_file'
        when is_part and not are_parts_whole then 'parts_differ_from_total'
        when not is_part and are_parts_whole and parts_usd is not null then 'total_of_parts'
    end as rule
from subtotals
