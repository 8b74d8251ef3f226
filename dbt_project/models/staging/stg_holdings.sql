-- Each file's mandates, added up by class. A mean is blank unless every dollar held has a figure.
{% set means = ['gross_return', 'benchmark_return', 'cost', 'passive_share', 'external_share'] %}

with mandates as (
    {{ in_range('holdings', ['value_usd', 'target_weight'] + means) }}
),

classes as (
    select
        file,
        fund_id,
        fiscal_year,
        asset_class,
        min(line) as line,
        count(*) as mandate_count,
        bool_or(value_usd is null and (gross_return is not null or target_weight > 0))
            as lacks_a_value,
        sum(value_usd order by line) as held_usd,
        {% for name in means %}
            case
                when count({{ name }}) = count(*) and min({{ name }}) = max({{ name }})
                    then min({{ name }})
                -- Short positions can take a mean beyond every one of its parts.
                when
                    not coalesce(lacks_a_value, false) and held_usd > 0
                    and count(*) filter (where value_usd != 0 and {{ name }} is null) = 0
                    and sum(value_usd * {{ name }} order by line) / held_usd
                    between min({{ name }}) - 1e-9 and max({{ name }}) + 1e-9
                    then sum(value_usd * {{ name }} order by line) / held_usd
            end as {{ name }},
        {% endfor %}
        sum(target_weight order by line) as target_weight
    from mandates
    group by file, fund_id, fiscal_year, asset_class
)

select
    * exclude (lacks_a_value, held_usd),
    case when not coalesce(lacks_a_value, false) then held_usd end as value_usd
from classes
