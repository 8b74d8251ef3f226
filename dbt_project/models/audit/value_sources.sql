with year_values as (
    select
        published.*,
        files.dataset
    from {{ ref('int_year_values') }} as published
    inner join {{ ref('stg_files') }} as files using (file)
),

weights as (
    select
        int_weights.*,
        files.dataset
    from {{ ref('int_weights') }} as int_weights
    inner join {{ ref('stg_files') }} as files using (file)
    semi join {{ ref('fund_years') }} using (fund_id, fiscal_year)
    where int_weights.is_chosen and int_weights.is_counted
)

select
    fund_id,
    fiscal_year,
    column_name,
    coalesce(text, cast(number as varchar)) as value,
    file,
    line,
    source,
    dataset
from year_values
union all
select
    fund_id,
    fiscal_year,
    basis || '_' || asset_class as column_name,
    cast(weight as varchar) as value,
    file,
    line,
    source,
    dataset
from weights
