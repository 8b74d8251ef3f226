-- Every file's allocations, corrected and without overlaps, and the one chosen for each fund-year.
with weights as (
    select
        source,
        file,
        line,
        precedence,
        fund_id,
        fiscal_year,
        {{ field_of('column_name') }} as basis,
        substr(column_name, length('actual_') + 1) as asset_class,
        number as weight
    from {{ ref('int_source_values') }}
    where grain = 'weight'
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
        sum(weight) filter (where not is_part) over by_total as total,
        coalesce(total, 0) = 0
        or abs(parts - total) <= {{ var('weight_rounding') }} as are_parts_whole
    from corrected
    where weight is not null
    window by_total as (
        partition by fund_id, fiscal_year, basis, precedence, {{ total_of('asset_class') }}
    )
),

-- Parts that make up their total replace it. Parts that do not are left out.
distinct_classes as (
    select * from subtotals
    where weight != 0 and (coalesce(parts, 0) = 0 or is_part = are_parts_whole)
),

sums as (
    select
        fund_id,
        fiscal_year,
        basis,
        precedence,
        sum(weight order by asset_class) as weight_sum,
        case
            when min(weight) < -0.5 or max(weight) > 1.5 then 'weight_out_of_range'
            when abs(weight_sum - 1) > 0.05 then 'weights_do_not_sum_to_one'
        end as rule
    from distinct_classes
    group by fund_id, fiscal_year, basis, precedence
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
    distinct_classes.source,
    distinct_classes.file,
    distinct_classes.line,
    distinct_classes.asset_class,
    distinct_classes.weight,
    judged.*
from distinct_classes
inner join judged using (fund_id, fiscal_year, basis, precedence)
