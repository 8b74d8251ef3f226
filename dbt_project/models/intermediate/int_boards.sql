-- Each governance row beside each fund-year that it describes, with its precedence there.
{{ config(materialized='view') }}

with boards as (
    {{ in_range('governance', ['board_size', 'participant_trustee_count', 'participant_share']) }}
),

links as (
    select * from {{ ref('fund_links') }}
),

systems as (
    select * from {{ ref('system_links') }}
),

-- A system and its plans have one board.
described as (
    select
        source_fund_id,
        fund_id,
        0 as distance
    from links
    union all
    select
        links.source_fund_id,
        systems.fund_id,
        1 as distance
    from links
    inner join systems on coalesce(links.fund_id, links.source_fund_id) = systems.source_fund_id
    union all
    select
        links.source_fund_id,
        systems.source_fund_id as fund_id,
        1 as distance
    from links
    inner join systems using (fund_id)
    union all
    select
        twins.source_fund_id,
        systems.source_fund_id as fund_id,
        1 as distance
    from systems
    inner join systems as twins
        on systems.fund_id = twins.fund_id and systems.source_fund_id != twins.source_fund_id
)

select distinct
    fund_years.fund_id,
    fund_years.fiscal_year,
    boards.file,
    boards.line,
    boards.board_size,
    coalesce(boards.participant_share, boards.participant_trustee_count / boards.board_size)
        as participant_share,
    boards.has_investment_council,
    boards.has_statutory_contributions,
    boards.has_inflation_protection,
    -- A row for one year comes before a row for every year, and an earlier file before a later one.
    dense_rank() over (
        order by
            described.distance, files.dataset_rank, boards.fiscal_year is null,
            boards.file, boards.line
    ) as precedence
from boards
inner join {{ ref('stg_files') }} as files using (file)
inner join described using (source_fund_id)
inner join {{ ref('fund_years') }} as fund_years
    on
        described.fund_id = fund_years.fund_id
        and coalesce(boards.fiscal_year, fund_years.fiscal_year) = fund_years.fiscal_year
