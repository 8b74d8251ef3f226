-- The fund-years in which assets of zero are a fact, as at a pay-as-you-go plan, and not a blank.
with given as (
    select
        fund_id,
        fiscal_year,
        column_name,
        number
    from {{ ref('int_ppd_values') }}
    where not is_superseded
    union all
    select
        fund_id,
        fiscal_year,
        column_name,
        number
    from {{ ref('stg_user_values') }}
),

balances as (
    select
        fund_id,
        fiscal_year,
        max(number) filter (where column_name in ('market_assets_usd', 'actuarial_assets_usd'))
            as assets_usd,
        max(number) filter (where column_name = 'opening_market_assets_usd') as opening_usd,
        max(number) filter (where column_name = 'actuarial_liability_usd' and number > 0)
            as liability_usd,
        bool_or(column_name = 'investment_return' and number != 0) as has_return
    from given
    group by fund_id, fiscal_year
),

shares as (
    select
        *,
        max(liability_usd) over (partition by fund_id) as largest_liability_usd,
        nullif(assets_usd, 0) / coalesce(liability_usd, largest_liability_usd) as funded_share
    from balances
)

select
    fund_id,
    fiscal_year
from shares
window
    earlier as (partition by fund_id order by fiscal_year),
    later as (partition by fund_id order by fiscal_year desc)
qualify
    assets_usd = 0 and has_return is not true
    -- It owes something that year, or it never held anything against what it owed.
    and (
        liability_usd is not null
        or (largest_liability_usd is not null and count(funded_share) over (
            partition by fund_id
        ) = 0)
    )
    -- A fund may dwindle to nothing or begin from it, but it does not leap.
    and greatest(
        0,
        opening_usd / liability_usd,
        last_value(funded_share ignore nulls) over earlier,
        last_value(funded_share ignore nulls) over later
    ) < 0.1
