-- Allocations and holdings that overlap or do not add up.
{{ config(materialized='ephemeral') }}

select
    fund_id,
    fiscal_year,
    arg_min(file, (source = 'correction', line)) as file,
    arg_min(line, (source = 'correction', line)) as line,
    basis || '_weights' as column_name,
    cast(round(weight_sum, 6) as varchar) as value,
    case when rule is null then 'converted' else 'set aside' end as action,
    coalesce(rule, 'weights_rescaled') as rule,
    format(
        'Weights must lie between {} and {}, and sum to within {} of one.',
        '{{ lowest_accepted("weight") }}', '{{ highest_accepted("weight") }}', tolerance
    ) as detail
from {{ ref('int_weights') }}
where rule is not null or (is_chosen and abs(weight_sum - 1) > {{ var('weight_rounding') }})
group by fund_id, fiscal_year, basis, precedence, weight_sum, tolerance, rule
having bool_or(is_chosen) or not bool_or(is_superseded)

union all by name
select
    file,
    line,
    fund_id,
    fiscal_year,
    basis || '_' || asset_class as column_name,
    cast(weight as varchar) as value,
    class_rule as rule,
    case class_rule when 'parts_differ_from_total' then 'set aside' else 'converted' end
        as action,
    case class_rule
        when 'parts_differ_from_total' then 'The parts do not make up the total, which is used.'
        else 'The total held the TIPS and risky bonds given beside it, which were taken out.'
    end as detail
from {{ ref('int_weights') }}
where is_chosen and class_rule is not null

union all by name
select
    file,
    line,
    fund_id,
    fiscal_year,
    'asset_class' as column_name,
    asset_class as value,
    rule,
    case rule when 'total_of_parts' then 'skipped' else 'set aside' end as action,
    case rule
        when 'total_of_parts' then 'Its parts add up to it, and are used instead.'
        when 'parts_differ_from_total' then 'The parts do not make up the total, which is used.'
        else 'An earlier file or id gives the holdings of this fund and year.'
    end as detail
from {{ ref('int_holdings') }}
where rule is not null
