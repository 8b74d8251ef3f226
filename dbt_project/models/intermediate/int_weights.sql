-- Every file's allocations, corrected and without overlaps, and the one chosen for each fund-year.
with weights as (
    select
        source,
        file,
        line,
        precedence,
        is_superseded,
        fund_id,
        fiscal_year,
        {{ field_of('column_name') }} as basis,
        substr(column_name, length('actual_') + 1) as asset_class,
        number as weight
    from {{ ref('int_source_values') }}
    where grain = 'weight' and rule is null and (number != 0 or source = 'correction')
),

partial_exports as (
    select distinct
        file,
        field as basis
    from {{ ref('int_ppd_columns') }}
    where has_few_classes
),

corrections as (
    select * from weights
    where source = 'correction'
),

-- A correction joins each file's allocation for its fund-year, or makes one where there is none.
allocations as (
    select
        fund_id,
        fiscal_year,
        basis,
        precedence
    from weights
    group by fund_id, fiscal_year, basis, precedence, source
    qualify source != 'correction' or count(*) over (partition by fund_id, fiscal_year, basis) = 1
),

corrected as (
    select weights.*
    from weights
    anti join corrections using (fund_id, fiscal_year, basis, asset_class)
    union all by name
    select corrections.* replace (allocations.precedence as precedence)
    from corrections
    inner join allocations using (fund_id, fiscal_year, basis)
),

subtotals as (
    select
        *,
        asset_class != {{ total_of('asset_class') }} as is_part,
        sum(weight) filter (where is_part) over by_total as parts,
        coalesce(sum(weight) filter (where not is_part) over by_total, 0) as total
    from corrected
    where weight != 0
    window by_total as (
        partition by fund_id, fiscal_year, basis, precedence, {{ total_of('asset_class') }}
    )
),

-- Fixed income may be given with its TIPS and risky bonds or without. The sum shows which.
overlaps_found as (
    select
        *,
        sum(weight) filter (where asset_class in ('tips', 'risky_bonds')) over by_allocation
            as other_bonds,
        sum(weight) filter (where not is_part or total = 0) over by_allocation - 1 as excess,
        coalesce(
            not is_part and asset_class = 'fixed_income'
            and excess > {{ var('weight_rounding') }} and weight >= other_bonds
            and abs(excess - other_bonds) <= {{ var('weight_rounding') }}, false
        ) as includes_other_bonds
    from subtotals
    window by_allocation as (partition by fund_id, fiscal_year, basis, precedence)
),

-- Parts that make up their total replace it. Parts that do not are left out.
classes as (
    select
        *,
        case when includes_other_bonds then weight - other_bonds else weight end as net_weight,
        total = 0 or coalesce(
            abs(parts - sum(net_weight) filter (where not is_part) over by_total)
            <= {{ var('weight_rounding') }}, false
        ) as are_parts_whole,
        is_part = are_parts_whole and net_weight != 0 as is_counted
    from overlaps_found
    window by_total as (
        partition by fund_id, fiscal_year, basis, precedence, {{ total_of('asset_class') }}
    )
),

sums as (
    select
        classes.fund_id,
        classes.fiscal_year,
        classes.basis,
        classes.precedence,
        sum(classes.net_weight order by classes.asset_class) as weight_sum,
        -- What an export of a few classes lacks is in the others, so it is not rescaled.
        case when count(partial_exports.file) > 0 then {{ var('weight_rounding') }} else 0.05 end
            as tolerance,
        case
            when
                min(classes.net_weight) < {{ lowest_accepted('weight') }}
                or max(classes.net_weight) > {{ highest_accepted('weight') }}
                then 'weight_out_of_range'
            when round(abs(weight_sum - 1), 9) > tolerance then 'weights_do_not_sum_to_one'
        end as rule
    from classes
    left join partial_exports using (file, basis)
    where classes.is_counted
    group by classes.fund_id, classes.fiscal_year, classes.basis, classes.precedence
),

judged as (
    select
        *,
        coalesce(
            precedence = min(precedence) filter (where rule is null)
                over (partition by fund_id, fiscal_year, basis), false
        ) as is_chosen
    from sums
)

select
    classes.source,
    classes.file,
    classes.line,
    classes.is_superseded,
    classes.asset_class,
    classes.net_weight as weight,
    classes.is_counted,
    judged.*,
    case
        when classes.includes_other_bonds then 'total_includes_other_bonds'
        when classes.is_part and not classes.are_parts_whole then 'parts_differ_from_total'
    end as class_rule
from classes
inner join judged using (fund_id, fiscal_year, basis, precedence)
