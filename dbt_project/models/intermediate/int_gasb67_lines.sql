-- The balances of each sound GASB 67 line, even of a year that the fund has not otherwise reported.
select
    fund_id,
    fiscal_year,
    discount_rate,
    liability_usd,
    case when assets_usd >= 0 then assets_usd end as assets_usd
from {{ ref('int_sensitivities') }}
where are_balances_used
