-- Market series with impossible values, or given by two files.
{{ config(materialized='ephemeral') }}

select
    file,
    rule,
    min(line) as line,
    series as column_name,
    case when count(*) = 1 then cast(any_value(value) as varchar) end as value,
    'set aside' as action,
    case rule
        when 'series_replaced'
            then 'Another file gives this series, of another kind, base or span, and is used.'
        else 'The value for ' || min(date) || ' is impossible.'
    end as detail
from {{ ref('int_series') }}
where rule is not null
group by file, series, rule, case when rule != 'series_replaced' then date end

union all by name
select distinct
    file,
    series as column_name,
    'series_rebased' as rule,
    'converted' as action,
    'The levels were scaled to meet those of the same series in inputs/series.' as detail
from {{ ref('int_series') }}
where is_preferred and is_rebased
