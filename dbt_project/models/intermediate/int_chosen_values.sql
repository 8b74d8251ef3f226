-- One value for each fund, year and column: the sound one of the source that takes precedence.
with source_values as (
    select * from {{ ref('int_source_values') }}
)

select
    source,
    file,
    line,
    fund_id,
    fiscal_year,
    column_name,
    number,
    text
from source_values
where
    grain = 'year' and rule is null
    and fund_id in (
        select given.fund_id from source_values as given
        where given.source != 'correction'
    )
qualify
    row_number() over (
        partition by fund_id, fiscal_year, column_name order by precedence, is_derived, line
    ) = 1
