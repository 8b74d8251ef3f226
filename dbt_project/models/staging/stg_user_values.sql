-- Panels, corrections and the weights that holdings imply, as long rows under linked ids.
with holdings as (
    select * from {{ ref('stg_holdings') }}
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
            nullif(sum(value_usd) filter (where asset_class = {{ total_of('asset_class') }}), 0),
            sum(value_usd)
        ) as value_usd,
        bool_or(gross_return is not null or target_weight > 0) as is_held
    from holdings
    group by file, fund_id, fiscal_year, {{ total_of('asset_class') }}
),

portfolios as (
    select
        file,
        fund_id,
        fiscal_year,
        sum(value_usd order by value_usd) as total_usd,
        coalesce(bool_or(is_held and value_usd is null), false) as lacks_a_value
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
        'panel' as source
    from {{ source('raw', 'panel_values') }}
    union all by name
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
    -- A holding with no value still gives its fund and year a row.
    union all by name
    select
        holdings.file,
        holdings.line,
        holdings.fund_id,
        holdings.fiscal_year,
        'actual_' || holdings.asset_class as column_name,
        case when portfolios.total_usd > 0 then holdings.value_usd / portfolios.total_usd end
            as number,
        'holdings' as source,
        case when portfolios.lacks_a_value and number is not null then 'holdings_incomplete' end
            as rule
    from holdings
    inner join portfolios using (file, fund_id, fiscal_year)
    union all by name
    select
        file,
        line,
        fund_id,
        fiscal_year,
        'target_' || asset_class as column_name,
        target_weight as number,
        'holdings' as source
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
    given.reason,
    -- Two ids of one file may be linked to the same fund. The first in the file speaks for it.
    case
        when given.fund_id != first_value(given.fund_id) over by_field then 'given_by_another_row'
        else given.rule
    end as rule
from given
inner join fund_ids on given.fund_id = fund_ids.source_fund_id
window by_field as (
    partition by
        given.file, fund_ids.fund_id, given.fiscal_year,
        case
            when given.source = 'correction' then given.column_name
            else {{ field_of('given.column_name') }}
        end
    order by given.line
)
