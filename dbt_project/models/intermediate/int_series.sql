-- Every observation of every market series, with its precedence and the rule that it breaks.
with observations as (
    select * from {{ source('raw', 'series') }}
),

-- A user's series comes before a publisher's, and a copy that ends later before an older one.
copies as (
    select
        file,
        series,
        source,
        kind,
        row_number() over (
            partition by series
            order by source != 'series', max(date) desc, min(date), file, kind asc
        ) as precedence
    from observations
    group by file, series, source, kind
),

ranked as (
    select
        observations.*,
        copies.precedence,
        first(observations.value) over by_date as preferred_value,
        row_number() over by_date = 1 as is_preferred,
        arg_min(copies.source, copies.precedence) over by_series as preferred_source,
        arg_min(copies.kind, copies.precedence) over by_series as preferred_kind
    from observations
    inner join copies using (file, series, source, kind)
    window
        by_series as (partition by observations.series),
        by_date as (
            partition by
                observations.series, observations.frequency,
                observations.maturity_years, observations.date
            order by copies.precedence, observations.line
        )
)

select
    file,
    line,
    source,
    series,
    kind,
    frequency,
    date,
    coalesce(maturity_years, 0) as maturity_years,
    value,
    is_preferred,
    case
        -- Levels on two bases, joined, would show a jump that never happened.
        when
            kind != preferred_kind
            or (kind = 'level' and source != preferred_source)
            or (
                kind = 'level'
                and max(abs(value / preferred_value - 1)) over (partition by file, series) > 1e-3
            )
            then 'series_replaced'
        when kind = 'level' and value <= 0 then 'out_of_range'
        when kind = 'return' and value <= -1 then 'out_of_range'
        when kind = 'yield' and value not between -0.06 and 0.3 then 'out_of_range'
        when
            series = 'treasury_nominal'
            and max(abs(value)) over by_day = 0 and max(maturity_years) over by_day >= 10
            then 'zero_for_blank'
    end as rule
from ranked
window by_day as (partition by file, series, date)
