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
