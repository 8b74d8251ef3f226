-- The reported returns that are over five points from what the accounts imply, and which holds.
{% set tolerance = 0.05 %}

with accounts as (
    select
        *,
        contributions_usd - deductions_usd as net_flow_usd,
        nullif(opening_market_assets_usd + net_flow_usd / 2, 0) as invested_usd,
        (market_assets_usd - opening_market_assets_usd - net_flow_usd) / invested_usd
            as implied_return,
        (additions_usd - contributions_usd) / invested_usd as income_return
    from {{ ref('int_accounts') }}
),

compared as (
    select
        *,
        case when count(implied_return) over peers >= 3 then median(implied_return) over peers end
            as peer_return
    from accounts
    window peers as (partition by population, fiscal_year, year_end_month)
)

select
    fund_id,
    fiscal_year,
    implied_return,
    abs(benchmark_return - investment_return) < abs(benchmark_return - implied_return)
        as does_benchmark_follow,
    case
        -- Assets also move by transfers and restatements, which are no return.
        when abs(income_return - investment_return) <= {{ tolerance }} then 'reported'
        when
            implied_return not between {{ lowest_accepted('fund_return') }}
            and {{ highest_accepted('fund_return') }} then 'reported'
        -- The accounts are audited, so they have the benefit of a close call.
        when abs(implied_return - peer_return) > abs(investment_return - peer_return) + 0.02
            then 'reported'
        when peer_return is not null or abs(income_return - implied_return) <= 0.01 then 'accounts'
        else 'neither'
    end as verdict
from compared
where abs(investment_return - implied_return) > {{ tolerance }}
