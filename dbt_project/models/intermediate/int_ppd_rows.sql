-- Each row of each release, and why it is left out if it is.
with cells as (
    select * from {{ ref('stg_ppd_values') }}
)

select
    file,
    line,
    fund_id,
    fiscal_year,
    case
        when fiscal_year is null then 'no_fiscal_year'
        when fiscal_year < 2001 then 'before_2001'
        when
            not coalesce(bool_or(number != 0) filter (
                where column_name not in ('plan_type', 'system_id', 'amortization_method')
                and column_name not like 'is\_%' escape '\'
            ), false)
            then 'empty_row'
    end as rule
from cells
group by file, line, fund_id, fiscal_year
