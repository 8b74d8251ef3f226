{# The `ranges` seed by quantity, from its file: a test with a ref() to it would have two parents. #}
{% macro possible_ranges() %}
    {% set path = (invocation_args_dict.project_dir ~ '/seeds/ranges.csv') | replace("'", "''") %}
    {% set query = "select quantity, lowest, highest from read_csv('" ~ path ~ "', all_varchar = true)" %}
    {% set ranges = {} %}
    {% for quantity, lowest, highest in run_query(query).rows %}
        {% do ranges.update({quantity: (lowest, highest)}) %}
    {% endfor %}
    {{ return(ranges) }}
{% endmacro %}

{# The `when` clauses of the grain test that say what is wrong with one column's value. #}
{% macro column_faults(name, column, ranges) %}
    {% set value, meta = adapter.quote(name), column.meta %}
    {% set opening = "'" ~ name ~ " is ' || " ~ value ~ " || ', but must be " %}

    {% if column.data_type == 'double' %}
        when not isfinite({{ value }}) then {{ opening }}finite'
    {% endif %}

    {% set conditions = {meta.range: 'true'} if 'range' in meta else {} %}
    {% for quantity, condition in dict(conditions, **meta.get('range_where', {})).items() %}
        {% if quantity not in ranges %}
            {{ exceptions.raise_compiler_error(name ~ ': ranges.csv has no quantity ' ~ quantity) }}
        {% endif %}
        {% set lowest, highest = ranges[quantity] %}
        when ({{ condition }}) and {{ is_outside(value, lowest, highest) }}
            then {{ opening }}{{ range_in_words(lowest, highest) }} ({{ quantity }} in ranges.csv)'
    {% endfor %}

    {% for relation, words in {'at_least': 'at least', 'at_most': 'at most', 'equals': 'equal to'}.items() %}
        {% if relation in meta %}
            {% set bound = meta[relation] %}
            when {{ is_outside(value, relation != 'at_most' and bound, relation != 'at_least' and bound) }}
                then {{ opening }}{{ words }} ' || ({{ bound }}) || ' ({{ bound | replace("'", "''") }})'
        {% endif %}
    {% endfor %}
{% endmacro %}

{# A bound may be passed by a millionth, since the simulation works in single precision. #}
{% macro is_outside(value, lowest, highest) -%}
    (
        false
        {% if lowest %} or ({{ lowest }}) - {{ value }} > 1e-6 * greatest(abs({{ lowest }}), 1){% endif %}
        {% if highest %} or {{ value }} - ({{ highest }}) > 1e-6 * greatest(abs({{ highest }}), 1){% endif %}
    )
{%- endmacro %}

{% macro range_in_words(lowest, highest) -%}
    {%- if lowest and highest %}between {{ lowest }} and {{ highest }}
    {%- elif lowest %}at least {{ lowest }}
    {%- else %}at most {{ highest }}
    {%- endif %}
{%- endmacro %}
