{# The bounds of the `ranges` seed beyond which a source's value is set aside, as numbers. #}
{% macro lowest_accepted(quantity) -%}
    {{ accepted_bound(quantity, 'lowest') }}
{%- endmacro %}

{% macro highest_accepted(quantity) -%}
    {{ accepted_bound(quantity, 'highest') }}
{%- endmacro %}

{% macro accepted_bound(quantity, side) -%}
    {%- set query -%}
        select printf('%.15g', coalesce({{ side }}_accepted, {{ side }}))
        from {{ ref('ranges') }} where quantity = '{{ quantity }}'
    {%- endset -%}
    {{ run_query(query).rows[0][0] if execute }}
{%- endmacro %}
