{#
    The key is unique and never null, no number is NaN or infinite, and each lies in the range that
    its column states under `meta`. A row of the result is a row's key and its first fault.

    range:        a quantity of the `ranges` seed
    range_where:  {quantity: condition}, for a narrower range in some rows
    at_least, at_most, equals:  an expression of the row's other columns; null is no bound
#}
{% test grain(model, key) %}

{% set columns = graph.nodes['model.' ~ project_name ~ '.' ~ model.name].columns if execute else {} %}
{% set ranges = possible_ranges() if columns.values() | selectattr('meta') | list else {} %}

with checked as (
    select
        concat_ws(
            ', '{% for name in key %}, '{{ name }} ' || coalesce("{{ name }}"::varchar, 'null'){% endfor %}
        ) as row_key,
        case
            when {{ key | join(' is null or ') }} is null then 'the key is blank'
            when row_number() over (partition by {{ key | join(', ') }}) > 1
                then 'another row has the same key'
            {% for name, column in columns.items() %}
                {{ column_faults(name, column, ranges) }}
            {% endfor %}
        end as fault
    from {{ model }}
)

select * from checked
where fault is not null

{% endtest %}
