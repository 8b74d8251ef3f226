{# Whether two rows of int_rival_values differ by more than rounding. #}
{% macro values_differ(one, other) -%}
    coalesce(
        abs({{ one }}.number - {{ other }}.number) > {{ one }}.tolerance,
        {{ one }}.text != {{ other }}.text
    )
{%- endmacro %}
