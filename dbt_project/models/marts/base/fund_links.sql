{% for table in ['ppd_values', 'panel_values', 'governance', 'links'] %}
-- depends_on: {{ source('raw', table) }}
{% endfor %}
{{ result(made_from=[]) }}
