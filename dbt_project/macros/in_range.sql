{# A raw table with null in place of each of these columns' values that is out of range. #}
{% macro in_range(table, columns) -%}
    select
        given.* replace (
            {% for column in columns %}
                case
                    when not list_contains(coalesce(faults.column_names, []), '{{ column }}')
                        then given.{{ column }}
                end as {{ column }}{{ ',' if not loop.last }}
            {% endfor %}
        )
    from {{ source('raw', table) }} as given
    left join (
        select file, line, list(column_name) as column_names
        from {{ ref('int_out_of_range') }}
        group by file, line
    ) as faults using (file, line)
{%- endmacro %}
