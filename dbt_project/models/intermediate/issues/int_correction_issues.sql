-- The user's corrections, each with the value that it replaced.
{{ config(materialized='ephemeral') }}

with source_values as (
    select
        *,
        coalesce(text, cast(number as varchar)) as value
    from {{ ref('int_source_values') }}
),

funds as (
    select * from {{ ref('funds') }}
),

corrections as (
    select * from source_values
    where source = 'correction' and rule is null
),

replaced as (
    select
        fund_id,
        fiscal_year,
        column_name,
        arg_min(source_values.value, source_values.precedence) as value
    from source_values
    semi join corrections using (fund_id, fiscal_year, column_name)
    where source_values.source != 'correction'
    group by fund_id, fiscal_year, column_name
)

select
    corrections.file,
    corrections.line,
    corrections.fund_id,
    corrections.fiscal_year,
    corrections.column_name,
    corrections.value,
    case when funds.fund_id is null then 'unknown_fund' else 'correction' end as rule,
    case when funds.fund_id is null then 'set aside' else 'corrected' end as action,
    case
        when funds.fund_id is null then 'No fund of marts.funds has this id.'
        else concat(corrections.reason, ' (was ' || replaced.value || ')')
    end as detail
from corrections
left join funds using (fund_id)
left join replaced using (fund_id, fiscal_year, column_name)
