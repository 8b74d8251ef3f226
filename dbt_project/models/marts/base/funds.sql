with source_values as (
    select * from {{ ref('int_source_values') }}
),

fund_years as (
    select * from {{ ref('fund_years') }}
),

doubtful_links as (
    select source_fund_id as fund_id from {{ ref('fund_links') }}
    where status = 'review'
),

assumptions as (
    select * from {{ source('raw', 'assumptions') }}
),

sources as (
    select
        fund_id,
        try_cast(regexp_extract(fund_id, '^ppd:(\d+)$', 1) as bigint) as ppd_id,
        bool_or(source = 'ppd') as is_ppd
    from source_values
    where source != 'correction' and fund_id in (select fund_years.fund_id from fund_years)
    group by fund_id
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
        coalesce(described.system_id, sources.fund_id) as system_id,
        case when sources.is_ppd then 'ppd' else 'panel' end as source
    from sources
    left join described using (fund_id)
)

select
    completed.fund_id,
    completed.fund_name,
    completed.full_name,
    completed.ppd_id,
    completed.state,
    completed.country,
    completed.sponsor_type,
    completed.plan_type,
    completed.system_id,
    -- A fund that may be another source's twin stays out of that one's peers and totals.
    completed.country || ' ' || coalesce(completed.sponsor_type, 'unspecified')
    || case
        when doubtful_links.fund_id is null or completed.source = 'ppd' then '' else
            ', link in doubt'
    end as peer_group,
    completed.source,
    assumptions.is_synthetic,
    doubtful_links.fund_id is null or completed.source = 'ppd' as in_totals
from completed
cross join assumptions
left join doubtful_links using (fund_id)
