-- The values that fund_years publishes, each with the file and line that it rests on.
{{ config(materialized='view') }}

with sound as (
    select * from {{ ref('int_sound_values') }}
),

mended as (
    select * from {{ ref('int_mended_values') }}
),

changes as (
    select
        * exclude (number, mended_number, factor, rule, detail),
        mended_number as number
    from mended
    -- A return that comes from the accounts is an estimate, and is net of fees.
    union all by name
    select
        * exclude (column_name, number, mended_number, factor, rule, detail),
        unnest(['is_return_estimated', 'is_return_net']) as column_name,
        1 as number
    from mended
    where mended.column_name = 'investment_return'
)

select sound.*
from sound
anti join changes using (fund_id, fiscal_year, column_name)
union all by name
select * from changes
where number is not null
