-- The impossible numbers of the holdings, governance and state tables.
{% set quantities = {
    'holdings': {
        'value_usd': 'holding', 'target_weight': 'weight', 'gross_return': 'class_return',
        'benchmark_return': 'class_return', 'cost': 'class_cost', 'passive_share': 'share',
        'external_share': 'share',
    },
    'governance': {
        'board_size': 'board_size', 'participant_share': 'share',
        'participant_trustee_count': 'trustee_count',
    },
    'states': {
        'union_share': 'share', 'personal_income_usd': 'state_income', 'population': 'population',
        'debt_usd': 'state_debt',
    },
} %}
{% set ceilings = {'participant_trustee_count': 'board_size', 'debt_usd': 'personal_income_usd'} %}

with numbers as (
    {% for table, columns in quantities.items() %}
        {% set is_last_table = loop.last %}
        {% for column, quantity in columns.items() %}
            select
                file,
                line,
                '{{ column }}' as column_name,
                '{{ quantity }}' as quantity,
                {{ column }} as number,
                {{ ceilings.get(column, 'null') }} as row_highest
            from {{ source('raw', table) }}
            {{ 'union all' if not (loop.last and is_last_table) }}
        {% endfor %}
    {% endfor %}
)

select
    numbers.file,
    numbers.line,
    numbers.column_name,
    numbers.number,
    coalesce(ranges.lowest_accepted, ranges.lowest) as lowest_allowed,
    coalesce(numbers.row_highest, ranges.highest_accepted, ranges.highest) as highest_allowed
from numbers
inner join {{ ref('ranges') }} as ranges using (quantity)
where numbers.number not between lowest_allowed and highest_allowed
