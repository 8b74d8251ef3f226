{# The columns of the `fund_columns` seed at one grain, each taken from long rows and typed. #}
{% macro pivot_fund_columns(grain) -%}
    {% set types = {'text': 'varchar', 'date': 'date', 'flag': 'boolean', 'count': 'bigint'} %}
    {% set query = 'select column_name, kind from ' ~ ref('fund_columns')
        ~ " where grain = '" ~ grain ~ "' order by column_name" %}
    {% for name, kind in (run_query(query).rows if execute else []) %}
        cast(
            max(case when column_name = '{{ name }}' then
                {{ 'text' if kind in ('text', 'date') else 'number' }}
            end) as {{ types.get(kind, 'double') }}
        ) as {{ name }}{{ ',' if not loop.last }}
    {% endfor %}
{%- endmacro %}

{# The total that an asset class is part of, or else the class itself. #}
{% macro total_of(asset_class) -%}
    case
        when {{ asset_class }} in ('us_equity', 'non_us_equity') then 'equity'
        when {{ asset_class }} in ('us_bonds', 'non_us_bonds') then 'fixed_income'
        else {{ asset_class }}
    end
{%- endmacro %}

{# What precedence chooses as a whole: an allocation ('actual' or 'target'), or one column. #}
{% macro field_of(column_name) -%}
    case
        when starts_with({{ column_name }}, 'actual_') then 'actual'
        when starts_with({{ column_name }}, 'target_') then 'target'
        else {{ column_name }}
    end
{%- endmacro %}
