with year_values as (
    select * from {{ ref('int_year_values') }}
),

weights as (
    select int_weights.*
    from {{ ref('int_weights') }} as int_weights
    semi join {{ ref('fund_years') }} using (fund_id, fiscal_year)
    where int_weights.is_chosen and int_weights.is_counted
),

files as (
    select * from {{ ref('stg_files') }}
)

select
    fund_id,
    fiscal_year,
    column_name,
    coalesce(text, cast(number as varchar)) as value,
    file,
    line,
    source,
    files.dataset
from year_values
inner join files using (file)
union all
select
    fund_id,
    fiscal_year,
    basis || '_' || asset_class as column_name,
    cast(weight as varchar) as value,
    file,
    line,
    source,
    files.dataset
from weights
inner join files using (file)
