-- The assets and return of each fund-year whose holdings are complete, as long rows.
{{ config(materialized='view') }}

with holdings as (
    select * from {{ ref('int_holdings') }}
    where rule is null
),

portfolios as (
    select
        file,
        fund_id,
        fiscal_year,
        min(line) as line,
        sum(value_usd order by line) as total_usd,
        sum(value_usd order by line) filter (where gross_return is not null) as earning_usd,
        sum(value_usd order by line) filter (where cost is not null) as costed_usd,
        sum(value_usd * gross_return order by line) as earned_usd,
        sum(value_usd * cost order by line) as spent_usd
    from holdings
    group by file, fund_id, fiscal_year
    having
        count(distinct {{ total_of('asset_class') }}) filter (where value_usd > 0) > 1
        and count(*) filter (
            where value_usd is null and (gross_return is not null or target_weight > 0)
        ) = 0
        -- Targets that all the classes have, but that fall short, show that one is missing.
        and (count(target_weight) < count(*) or sum(target_weight) >= 0.95)
        and sum(abs(value_usd)) <= 3 * sum(value_usd)
),

figures as (
    select
        file,
        line,
        fund_id,
        fiscal_year,
        coalesce(costed_usd >= {{ var('least_coverage') }} * total_usd, false) as is_net,
        -- Values that add up to so little are weights, or in some other unit.
        case when total_usd >= 1e5 then total_usd end as market_assets_usd,
        case
            when earning_usd >= {{ var('least_coverage') }} * total_usd
                then
                    earned_usd / earning_usd
                    - case when is_net then spent_usd / costed_usd else 0 end
        end as investment_return,
        case when investment_return is not null then cast(is_net as double) end as is_return_net
    from portfolios
)

select
    * exclude (is_net),
    'holdings' as source
from figures
unpivot (number for column_name in (market_assets_usd, investment_return, is_return_net))
