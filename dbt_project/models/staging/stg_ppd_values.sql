with cells as (
    select * from {{ source('raw', 'ppd_values') }}
),

variables as (
    select * from {{ ref('ppd_variables') }}
)

select
    cells.file,
    cells.line,
    cells.fiscal_year,
    variables.column_name,
    variables.is_current,
    'ppd:' || cells.ppd_id as fund_id,
    -- Adding zero turns the negative zero of a negated expense into a plain one.
    cells.number * variables.scale + 0 as number,
    case variables.column_name
        when 'plan_type'
            then case
                when cells.number in (1, 4, 5) then 'general'  -- 4 and 5 are state and local staff
                when cells.number = 2 then 'teachers'
                when cells.number = 3 then 'police_and_fire'
            end
        when 'amortization_method'
            then case cells.number when 1 then 'open' when 2 then 'fixed' when 3 then 'closed' end
        when 'system_id' then 'ppd-system:' || try_cast(nullif(cells.number, 0) as bigint)
        else cells.text
    end as text
from cells
inner join variables on cells.variable = variables.variable
