with source_values as (
    select * from {{ ref('int_source_values') }}
),

fund_years as (
    select * from {{ ref('fund_years') }}
),

links as (
    select * from {{ ref('fund_links') }}
    where source_fund_id = fund_id
),

files as (
    select * from {{ ref('stg_files') }}
),

assumptions as (
    select * from {{ source('raw', 'assumptions') }}
),

sources as (
    select
        given.fund_id,
        try_cast(regexp_extract(given.fund_id, '^ppd:(\d+)$', 1) as bigint) as ppd_id,
        bool_or(given.source = 'ppd') as is_ppd,
        string_agg(distinct files.dataset, ', ' order by files.dataset) as datasets,
        -- A mapping cannot take out a fund that another panel brings as well.
        case
            when bool_or(files.in_totals) then true
            when
                bool_or(not files.in_totals) filter (where given.source = 'holdings')
                or bool_and(files.in_totals is false) filter (where given.source = 'panel')
                then false
        end as is_said_to_count
    from source_values as given
    inner join files using (file)
    where
        given.source != 'correction'
        and given.fund_id in (select fund_years.fund_id from fund_years)
    group by given.fund_id
),

latest as (
    select * from source_values
    where
        grain = 'fund'
        and rule is null
        and (coalesce(text, cast(number as varchar)) is not null or source = 'correction')
    qualify row_number() over (
        partition by fund_id, column_name order by precedence asc, fiscal_year desc, line asc
    ) = 1
),

described as (
    select
        fund_id,
        {{ pivot_fund_columns('fund') }}
    from latest
    group by fund_id
),

systems as (
    select
        parts.source_fund_id as fund_id,
        min(described.system_id) as system_id
    from {{ ref('system_links') }} as parts
    inner join described using (fund_id)
    group by parts.source_fund_id
),

completed as (
    select
        sources.fund_id,
        coalesce(described.fund_name, described.full_name, sources.fund_id) as fund_name,
        described.full_name,
        coalesce(sources.ppd_id, described.ppd_id) as ppd_id,
        described.state,
        coalesce(described.country, 'US') as country,
        coalesce(described.sponsor_type, case when sources.ppd_id is not null then 'public' end)
            as sponsor_type,
        described.plan_type,
        coalesce(described.system_id, systems.system_id, sources.fund_id) as system_id,
        case when sources.is_ppd then 'ppd' else 'panel' end as source,
        sources.datasets,
        case
            when sources.is_ppd or assumptions.studied_dataset is not null then null
            when links.status = 'system' then 'system of loaded plans'
            when not sources.is_said_to_count then 'not in totals'
            when links.may_be_twin and sources.is_said_to_count is null then 'link in doubt'
        end as kept_apart_as,
        assumptions.is_synthetic
    from sources
    cross join assumptions
    left join described using (fund_id)
    left join links using (fund_id)
    left join systems using (fund_id)
)

select
    fund_id,
    fund_name,
    full_name,
    ppd_id,
    state,
    country,
    sponsor_type,
    plan_type,
    system_id,
    -- A fund that is out of totals is no peer of those in them.
    concat_ws(', ', country || ' ' || coalesce(sponsor_type, 'unspecified'), kept_apart_as)
        as peer_group,
    source,
    is_synthetic,
    kept_apart_as is null as in_totals,
    datasets
from completed
