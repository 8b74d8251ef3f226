{# A raw table with null in place of each of these columns' values that is out of range. #}
{% macro in_range(table, columns) -%}
    select
        given.* replace (
            {% for column in columns %}
                case
                    when not list_contains(
                        coalesce(faults.cells, []),
                        {'name': '{{ column }}', 'number': given.{{ column }} }
                    ) then given.{{ column }}
                end as {{ column }}{{ ',' if not loop.last }}
            {% endfor %}
        )
    from {{ source('raw', table) }} as given
    left join (
        -- By value too, since a line with years across it holds many rows.
        select file, line, list({'name': column_name, 'number': number}) as cells
        from {{ ref('int_out_of_range') }}
        group by file, line
    ) as faults using (file, line)
{%- endmacro %}
