select
    fund_id,
    fiscal_year,
    cast(arg_min(board_size, precedence) as integer) as board_size,
    arg_min(participant_share, precedence) as participant_share,
    arg_min(has_investment_council, precedence) as has_investment_council,
    arg_min(has_statutory_contributions, precedence) as has_statutory_contributions,
    arg_min(has_inflation_protection, precedence) as has_inflation_protection
from {{ ref('int_boards') }}
group by fund_id, fiscal_year
