-- What each file says of a fund, year and column that another file gives too, and which is used.
{% set board_columns = [
    'board_size', 'participant_share', 'has_investment_council', 'has_statutory_contributions',
    'has_inflation_protection',
] %}

with figures as (
    select
        given.source,
        given.file,
        given.line,
        given.fund_id,
        given.fiscal_year,
        given.column_name,
        given.number,
        given.text,
        sound.file is not null as is_used,
        -- Smaller differences come from rounding.
        case when given.kind in ('rate', 'share') then 1e-4 else 1e-3 * abs(given.number) end
            as tolerance
    from {{ ref('int_source_values') }} as given
    left join {{ ref('int_sound_values') }} as sound using (file, fund_id, fiscal_year, column_name)
    where
        given.grain = 'year' and coalesce(given.rule, 'other_scope') = 'other_scope'
        and not given.is_derived and (is_used or not given.is_superseded)
),

weights as (
    select * from {{ ref('int_weights') }}
    where rule is null and is_counted and (is_chosen or not is_superseded)
),

allocations as (
    select
        fund_id,
        fiscal_year,
        basis,
        precedence,
        is_chosen,
        arg_min(source, (source = 'correction', line)) as source,
        arg_min(file, (source = 'correction', line)) as file,
        arg_min(line, (source = 'correction', line)) as line
    from weights
    group by fund_id, fiscal_year, basis, precedence, is_chosen
    qualify count(*) over (partition by fund_id, fiscal_year, basis) > 1
),

-- Allocations are compared by their broad classes, and a class that one lacks has no weight in it.
classes as (
    select
        allocations.source,
        allocations.file,
        allocations.line,
        allocations.fund_id,
        allocations.fiscal_year,
        allocations.is_chosen as is_used,
        allocations.basis || '_' || {{ total_of('weights.asset_class') }} as column_name,
        round(sum(weights.weight * cast(weights.precedence = allocations.precedence as integer)), 9)
            as number,
        {{ var('weight_rounding') }} as tolerance
    from allocations
    inner join weights using (fund_id, fiscal_year, basis)
    group by all
),

board_values as (
    {% for name in board_columns %}
        select
            file,
            line,
            fund_id,
            fiscal_year,
            precedence,
            '{{ name }}' as column_name,
            cast({{ name }} as double) as number
        from {{ ref('int_boards') }}
        where {{ name }} is not null
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

boards as (
    select
        * exclude (precedence),
        'governance' as source,
        1e-3 as tolerance,
        precedence = min(precedence) over (partition by fund_id, fiscal_year, column_name)
            as is_used
    from board_values
    qualify row_number() over (
        partition by file, fund_id, fiscal_year, column_name order by precedence
    ) = 1
),

stacked as (
    select * from figures
    union all by name
    select * from classes
    union all by name
    select * from boards
)

select
    stacked.*,
    files.dataset,
    coalesce(stacked.text, cast(stacked.number as varchar)) as value
from stacked
inner join {{ ref('stg_files') }} as files using (file)
qualify count(*) over (partition by stacked.fund_id, stacked.fiscal_year, stacked.column_name) > 1
