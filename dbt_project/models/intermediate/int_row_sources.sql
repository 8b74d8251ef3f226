-- Each fund-year that a source reports, with the datasets that its published values come from.
-- A row outlives its values: one whose figures were all set aside is still listed.
{{ config(materialized='view') }}

with source_values as (
    select * from {{ ref('int_source_values') }}
),

published as (
    select
        fund_id,
        fiscal_year,
        file
    from {{ ref('int_year_values') }}
    union all
    select
        fund_id,
        fiscal_year,
        file
    from {{ ref('int_weights') }}
    where is_chosen and is_counted
),

counts as (
    select
        fund_id,
        fiscal_year,
        file,
        count(*) as value_count
    from published
    group by fund_id, fiscal_year, file
),

reports as (
    select distinct
        fund_id,
        fiscal_year,
        file,
        source,
        dataset,
        precedence,
        is_filler
    from source_values
    where
        fiscal_year is not null
        and (source != 'correction' or (rule is null and (text is not null or number is not null)))
        and fund_id in (
            select given.fund_id from source_values as given
            where given.source != 'correction'
        )
),

weighed as (
    select
        reports.*,
        reports.source != 'correction' and counts.value_count is not null as is_used,
        (
            reports.source = 'correction',
            not is_used,
            -coalesce(sum(counts.value_count) over by_dataset, 0),
            reports.precedence
        ) as standing
    from reports
    left join counts using (fund_id, fiscal_year, file)
    window by_dataset as (partition by reports.fund_id, reports.fiscal_year, reports.dataset)
)

select
    fund_id,
    fiscal_year,
    arg_min(file, standing) as source_file,
    coalesce(
        string_agg(distinct dataset, ', ' order by dataset) filter (where is_used),
        arg_min(dataset, standing)
    ) as datasets,
    case
        when count(distinct source = 'ppd') filter (where is_used) > 1 then 'mixed'
        when arg_min(source, standing) = 'ppd' then 'ppd'
        else 'panel'
    end as source
from weighed
group by fund_id, fiscal_year
having not bool_and(is_filler)
