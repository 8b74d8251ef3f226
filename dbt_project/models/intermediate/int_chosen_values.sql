-- One value for each fund, year and column: the sound one of the source that takes precedence.
with source_values as (
    select * from {{ ref('int_source_values') }}
),

sound as (
    select * from source_values
    where
        grain = 'year' and rule is null
        and fund_id in (
            select given.fund_id from source_values as given
            where given.source != 'correction'
        )
),

returns as (
    select
        fund_id,
        fiscal_year,
        arg_min(origin, precedence) as origin,
        list(origin) as origins
    from sound
    where column_name = 'investment_return' and source != 'correction'
    group by fund_id, fiscal_year
)

select
    sound.source,
    sound.file,
    sound.line,
    sound.fund_id,
    sound.fiscal_year,
    sound.column_name,
    sound.number,
    sound.text
from sound
left join returns using (fund_id, fiscal_year)
-- What a source says of its own return does not describe another's.
where
    sound.column_name not in ('is_return_net', 'is_return_estimated')
    or coalesce(sound.origin = returns.origin, true)
    or (sound.source != 'ppd' and not list_contains(returns.origins, sound.origin))
qualify
    row_number() over (
        partition by sound.fund_id, sound.fiscal_year, sound.column_name
        order by sound.precedence, sound.is_derived, sound.line
    ) = 1
