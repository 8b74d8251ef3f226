-- Every observation of every market series, with the rule that it breaks and whether it is used.
with observations as (
    select
        * replace (coalesce(maturity_years, 0) as maturity_years),
        source = 'series' as is_own,
        case
            when kind = 'level' and value <= {{ lowest_accepted('index_level') }}
                then 'out_of_range'
            when kind = 'return' and value <= {{ lowest_accepted('market_return') }}
                then 'out_of_range'
            when kind = 'yield' and value < {{ lowest_accepted('yield') }} then 'out_of_range'
            when kind = 'yield' and value > {{ highest_accepted('yield') }} then 'out_of_range'
            when
                series = 'treasury_nominal'
                and max(abs(value)) over by_day = 0 and max(maturity_years) over by_day >= 10
                then 'zero_for_blank'
        end as rule
    from {{ source('raw', 'series') }}
    window by_day as (partition by file, series, date)
),

-- A user's series comes before a publisher's, and a copy that ends later before an older one.
copies as (
    select
        file,
        series,
        kind,
        row_number() over (
            partition by series
            order by is_own desc, max(date) desc, min(date) asc, file asc, kind asc
        ) as precedence,
        -- The analyses expect a publisher's series to be of the publisher's kind. A user's hedge
        -- funds may be of either, since they are laid over PivotalPath's and not joined to them.
        kind != first_value(kind) over (
            partition by series, source = 'pivotalpath'
            order by is_own asc, max(date) desc, min(date) asc, file asc, kind asc
        ) as is_other_kind,
        -- Each release of Z.1 revises its whole history, so the newest is used alone.
        source = 'z1' and row_number() over (
            partition by series, source order by max(date) desc, min(date) asc, file desc
        ) > 1 as is_old_vintage
    from observations
    group by file, series, source, is_own, kind
),

sound as (
    select
        observations.*,
        copies.precedence
    from observations
    inner join copies using (file, series, kind)
    where observations.rule is null and not copies.is_other_kind and not copies.is_old_vintage
),

-- Levels on two bases, joined, would show a jump that never happened.
levels as (
    select
        *,
        value / first_value(value) over (
            partition by series, is_own, frequency, date order by precedence
        ) as ratio
    from sound
    where kind = 'level'
),

agreeing_levels as (
    select * from levels
    qualify max(abs(ratio - 1)) over (partition by file, series) <= 1e-3
),

shared_dates as (
    select
        series,
        frequency,
        date,
        bool_or(is_own) as has_own,
        bool_or(not is_own) as has_published,
        arg_min(value, precedence) filter (where is_own)
        / arg_min(value, precedence) filter (where not is_own) as scale
    from agreeing_levels
    group by series, frequency, date
),

-- A publisher's levels carry on a user's, on the user's base, from the nearest date that both have.
bases as (
    select
        series,
        frequency,
        date,
        bool_or(has_own) over whole and bool_or(has_published) over whole as has_both,
        coalesce(
            last_value(scale ignore nulls) over (whole order by date),
            arg_min(scale, date) over whole
        ) as scale
    from shared_dates
    window whole as (partition by series, frequency)
),

usable as (
    select
        file,
        line,
        series,
        frequency,
        maturity_years,
        date,
        precedence,
        1.0 as scale
    from sound
    where kind != 'level'
    union all
    select
        agreeing_levels.file,
        agreeing_levels.line,
        agreeing_levels.series,
        agreeing_levels.frequency,
        agreeing_levels.maturity_years,
        agreeing_levels.date,
        agreeing_levels.precedence,
        case when agreeing_levels.is_own then 1 else coalesce(bases.scale, 1) end as scale
    from agreeing_levels
    inner join bases using (series, frequency, date)
    where not (agreeing_levels.is_own and bases.has_both and bases.scale is null)
)

select
    observations.* replace (
        observations.value * coalesce(usable.scale, 1) as value,
        coalesce(observations.rule, case when usable.scale is null then 'series_replaced' end)
            as rule
    ),
    usable.scale is not null and row_number() over (
        partition by
            observations.series, observations.frequency,
            observations.maturity_years, observations.date
        order by usable.precedence nulls last, observations.line
    ) = 1 as is_preferred,
    usable.scale != 1 as is_rebased
from observations
left join usable using (file, line, series, frequency, maturity_years, date)
