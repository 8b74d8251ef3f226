{#
    Publish the table of this model's name that pyengine wrote: exactly the columns of the YAML.
    Each refresh writes these models itself, and `made_from` is what the analysis reads.
#}
{% macro result(made_from) -%}
    select {{ declared_columns() }} from {{ this.database }}.results.{{ model.name }}
{%- endmacro %}

{# An empty table with the columns of the YAML, for rows that are known only after the build. #}
{% macro filled_at_publication() -%}
    select {{ declared_columns(are_null=true) }} where false
{%- endmacro %}

{% macro declared_columns(are_null=false) -%}
    {% for name, column in (model.columns or {}).items() %}
        cast({{ 'null' if are_null else adapter.quote(name) }} as {{ column.data_type }})
            as {{ adapter.quote(name) }}{{ ',' if not loop.last }}
    {% endfor %}
{%- endmacro %}
