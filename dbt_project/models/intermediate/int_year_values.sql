-- The values that fund_years publishes, each with its file and line.
{{ config(materialized='view') }}

with chosen as (
    select * from {{ ref('int_chosen_values') }}
),

set_aside as (
    select * from {{ ref('int_doubtful_values') }}
    where is_set_aside
)

select chosen.*
from chosen
anti join set_aside using (fund_id, fiscal_year, column_name)
where chosen.number is not null or chosen.text is not null
