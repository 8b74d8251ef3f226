{# No row makes the condition false. With `per`, the condition is on each group of rows. #}
{% test holds(model, condition, per=none) %}

select {{ per | join(', ') if per else '*' }}
from {{ model }}
{{ 'group by all having' if per else 'where' }} not ({{ condition }})

{% endtest %}
