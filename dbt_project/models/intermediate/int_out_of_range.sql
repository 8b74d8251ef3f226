-- The impossible numbers of the holdings, governance and state tables.
{% set ranges = {
    'holdings': {
        'value_usd': (-1e13, 1e13), 'target_weight': (-0.5, 1.5), 'gross_return': (-1, 2),
        'benchmark_return': (-1, 2), 'cost': (-0.05, 0.25), 'passive_share': (0, 1),
        'external_share': (0, 1),
    },
    'governance': {
        'board_size': (1, 60), 'participant_share': (0, 1),
        'participant_trustee_count': (0, 'coalesce(board_size, 60)'),
    },
    'states': {
        'union_share': (0, 1), 'personal_income_usd': (1e8, 1e14), 'population': (1e4, 1e9),
        'debt_usd': (0, 'coalesce(personal_income_usd, 1e14)'),
    },
} %}

{% for table, columns in ranges.items() %}
    {% set is_last_table = loop.last %}
    {% for column, (lowest, highest) in columns.items() %}
        select
            file,
            line,
            '{{ column }}' as column_name,
            cast({{ column }} as double) as number,
            cast({{ lowest }} as double) as lowest,
            cast({{ highest }} as double) as highest
        from {{ source('raw', table) }}
        where {{ column }} not between {{ lowest }} and {{ highest }}
        {{ 'union all' if not (loop.last and is_last_table) }}
    {% endfor %}
{% endfor %}
