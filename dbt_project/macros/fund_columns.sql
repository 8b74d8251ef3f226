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
