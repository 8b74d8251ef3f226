with boards as (
    {{ in_range('governance', ['board_size', 'participant_trustee_count', 'participant_share']) }}
),

links as (
    select * from {{ ref('fund_links') }}
),

fund_years as (
    select * from {{ ref('fund_years') }}
),

-- A row for one year comes before a row for every year, and an earlier file before a later one.
matched as (
    select
        fund_years.fund_id,
        fund_years.fiscal_year,
        boards.board_size,
        coalesce(
            boards.participant_share, boards.participant_trustee_count / boards.board_size
        ) as participant_share,
        boards.has_investment_council,
        boards.has_statutory_contributions,
        boards.has_inflation_protection,
        (boards.fiscal_year is null, boards.file, boards.line) as precedence
    from boards
    inner join links using (source_fund_id)
    inner join fund_years
        on
            links.fund_id = fund_years.fund_id
            and coalesce(boards.fiscal_year, fund_years.fiscal_year) = fund_years.fiscal_year
)

select
    fund_id,
    fiscal_year,
    cast(arg_min(board_size, precedence) as integer) as board_size,
    arg_min(participant_share, precedence) as participant_share,
    arg_min(has_investment_council, precedence) as has_investment_council,
    arg_min(has_statutory_contributions, precedence) as has_statutory_contributions,
    arg_min(has_inflation_protection, precedence) as has_inflation_protection
from matched
group by fund_id, fiscal_year
