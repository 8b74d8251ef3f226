-- Values that are wrong by themselves, such as one outside its range.
{{ config(materialized='ephemeral') }}

select
    file,
    line,
    fund_id,
    fiscal_year,
    column_name,
    coalesce(text, cast(number as varchar)) as value,
    rule,
    'set aside' as action,
    case rule
        when 'out_of_range'
            then format(
                'It must be between {:,.15g} and {:,.15g}.', lowest_allowed, highest_allowed
            )
        when 'fraction_among_percentages' then 'The column is in percent, but not this value.'
        when 'given_by_another_row' then 'An earlier row, linked to the same fund, gives it.'
        when 'holdings_incomplete' then 'Another class is held but has no value.'
        when 'other_scope'
            then format(
                'Its file makes the fund {:.2f} times as large as the source in use does.',
                size_ratio
            )
        else 'The date is not in the fiscal year.'
    end as detail
from {{ ref('int_source_values') }}
where rule is not null and not is_superseded

union all by name
select
    file,
    line,
    column_name,
    cast(number as varchar) as value,
    'out_of_range' as rule,
    'set aside' as action,
    format('It must be between {:,.15g} and {:,.15g}.', lowest_allowed, highest_allowed) as detail
from {{ ref('int_out_of_range') }}

union all by name
select
    states.file,
    states.line,
    'bond_rating' as column_name,
    states.bond_rating as value,
    'unknown_rating' as rule,
    'flagged' as action,
    'It is not on the scale of S&P or Moody''s, so it has no notch.' as detail
from {{ source('raw', 'states') }} as states
semi join {{ ref('state_years') }} as state_years
    on upper(states.bond_rating) = state_years.bond_rating and state_years.rating_notch is null
