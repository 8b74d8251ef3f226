with year_values as (
    select * from {{ ref('int_year_values') }}
),

weights as (
    select * from {{ ref('int_weights') }}
    where is_chosen
)

select
    fund_id,
    fiscal_year,
    column_name,
    coalesce(text, cast(number as varchar)) as value,
    file,
    line,
    source
from year_values
union all
select
    fund_id,
    fiscal_year,
    basis || '_' || asset_class as column_name,
    cast(weight as varchar) as value,
    file,
    line,
    source
from weights
