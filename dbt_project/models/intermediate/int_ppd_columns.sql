-- How each release writes each column, judged from all of the column's values.
{% set highest_weight = highest_accepted('weight') %}

with cells as (
    select * from {{ ref('stg_ppd_values') }}
),

fund_columns as (
    select * from {{ ref('fund_columns') }}
),

ranges as (
    select * from {{ ref('ranges') }}
),

source_files as (
    select * from {{ source('raw', 'source_files') }}
),

profiles as (
    select
        file,
        column_name,
        is_current,
        {{ field_of('column_name') }} as field,
        count(number) as number_count,
        count(*) filter (where number = 0) as zero_count,
        median(nullif(number, 0)) as median_number,
        median(abs(nullif(number, 0))) as median_size,
        quantile_disc(abs(nullif(number, 0)), 0.75) as upper_size,
        max(abs(number)) as largest_size,
        count(*) over (partition by file, field, is_current) as column_count
    from cells
    group by file, column_name, is_current
),

contents as (
    select
        file,
        count(distinct line) as row_count,
        max(fiscal_year) filter (where number > 0 and column_name like '%usd') as latest_year,
        count(distinct fund_id) as fund_count,
        3 * count(distinct column_name) <= max(count(distinct column_name)) over () as is_excerpt
    from cells
    group by file
),

-- The dates in the files' names give the order if every file has one. Otherwise the data do.
dated as (
    select
        contents.*,
        source_files.release_date,
        bool_and(source_files.release_date is not null) over () as is_ordered_by_name
    from contents
    inner join source_files using (file)
),

releases as (
    select
        file,
        row_count,
        is_excerpt,
        row_number() over (
            order by
                case when is_ordered_by_name then release_date end desc,
                latest_year desc nulls last,
                release_date desc nulls first,
                fund_count desc,
                file desc
        ) as release_rank
    from dated
)

select
    profiles.file,
    releases.release_rank,
    releases.is_excerpt,
    profiles.column_name,
    profiles.is_current,
    profiles.field,
    fund_columns.kind,
    profiles.zero_count,
    -- The site's table export has no blank cell, and zeros where none can be. A file of a few
    -- rows may have no blank by chance.
    bool_and(profiles.number_count in (0, releases.row_count)) over by_file as has_no_blank,
    bool_or(
        coalesce(ranges.lowest_accepted, ranges.lowest, 0) > 0
        and profiles.zero_count > 0
    ) over by_file as has_impossible_zero,
    (has_no_blank and (has_impossible_zero or releases.row_count >= 20))
    or bool_or(
        profiles.column_name in ('discount_rate', 'actuarial_liability_usd')
        and profiles.zero_count > greatest(0.01 * releases.row_count, 4)
    ) over by_file as is_zero_filled,
    -- An export of some classes only, beside a release that has them all.
    2 * profiles.column_count
    <= max(profiles.column_count) over (partition by profiles.field, profiles.is_current)
        as has_few_classes,
    case
        when
            (fund_columns.kind = 'rate' or profiles.column_name like '%return')
            and profiles.median_size > 1
            then 'percent_column'
        when profiles.field in ('actual', 'target') and profiles.upper_size > {{ highest_weight }}
            then 'percent_column'
        -- A small class follows the others, unless many values show that it is in fractions.
        when
            profiles.field in ('actual', 'target')
            and max(profiles.median_size) over by_field > 2
            and (
                profiles.largest_size > {{ highest_weight }}
                or profiles.number_count - profiles.zero_count < 200
            )
            then 'percent_column'
        when fund_columns.kind = 'money' and profiles.median_number < 0 then 'sign_of_column'
    end as conversion
from profiles
inner join releases using (file)
left join fund_columns using (column_name)
left join ranges using (quantity)
window
    by_file as (partition by profiles.file),
    by_field as (partition by profiles.file, profiles.field)
-- A release with both the older and the current names is read by the current ones.
qualify profiles.is_current = bool_or(profiles.is_current) over by_field
