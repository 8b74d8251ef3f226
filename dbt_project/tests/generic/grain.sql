{# The key is unique and never null, and no number in the table is NaN or infinite. #}
{% test grain(model, key) %}

{% set columns = adapter.get_columns_in_relation(model) if execute else [] %}

select {{ key | join(', ') }}
from {{ model }}
group by all
having
    count(*) > 1
    {% for name in key %} or {{ name }} is null {% endfor %}
    {% for column in columns if column.dtype | lower == 'double' %}
        or not bool_and(isfinite({{ column.quoted }}))
    {% endfor %}

{% endtest %}
