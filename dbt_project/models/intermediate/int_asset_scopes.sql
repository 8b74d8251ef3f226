-- The fund-years whose market assets cover other accounts or members than the valuation does.
-- A gap is the logarithm of market over actuarial assets.
{% set least_gap = 0.03 %}

with accounts as (
    select * from {{ ref('int_accounts') }}
),

gaps as (
    select
        fund_id,
        fiscal_year,
        population,
        year_end_month,
        market_assets_usd,
        case
            when
                market_assets_usd / actuarial_assets_usd between 0.5 and 2
                and actuarial_assets_usd != coalesce(lag(actuarial_assets_usd) over by_year, 0)
                then ln(market_assets_usd / actuarial_assets_usd)
        end as gap,
        coalesce(
            opening_market_assets_usd / nullif(max(market_assets_usd) over year_before, 0)
            not between 0.8 and 1.25, false
        )
        -- The books also break if the valuation takes in more members and the accounts do not.
        or coalesce(
            actuarial_assets_usd > 1.25 * max(actuarial_assets_usd) over year_before
            and actuarial_liability_usd > 1.25 * max(actuarial_liability_usd) over year_before
            and market_assets_usd < 0.8 * actuarial_assets_usd, false
        ) as is_break,
        -- At one discount rate, the accounts' liability is the valuation's unless it covers more.
        median(total_pension_liability_usd / actuarial_liability_usd)
        filter (where coalesce(abs(blended_discount_rate - discount_rate), 0) < 0.0025)
            over (partition by fund_id) as liability_ratio
    from accounts
    window
        by_year as (partition by fund_id order by fiscal_year),
        year_before as (by_year range between 1 preceding and 1 preceding)
),

-- Smoothing opens much the same gap at all funds whose years end together. The rest is their own.
years as (
    select
        *,
        gap - case when count(gap) over peers >= 5 then median(gap) over peers else 0 end
            as own_gap,
        count(*) filter (where is_break) over (partition by fund_id order by fiscal_year)
            as break_count
    from gaps
    window peers as (partition by population, fiscal_year, (year_end_month + 2) // 3)
),

-- Each year is judged by the seven nearest valuations that no break in the books parts from it.
neighbours as (
    select
        years.fund_id,
        years.fiscal_year,
        years.break_count,
        years.liability_ratio,
        near.fiscal_year as near_year,
        near.gap,
        near.own_gap
    from years
    inner join years as near using (fund_id, break_count)
    where years.market_assets_usd > 0 and near.gap is not null
    qualify row_number() over (
        partition by years.fund_id, years.fiscal_year
        order by abs(near.fiscal_year - years.fiscal_year), near.fiscal_year
    ) <= 7
),

spans as (
    select
        fund_id,
        fiscal_year,
        least(min(near_year), fiscal_year) as first_year,
        greatest(max(near_year), fiscal_year) as last_year,
        exp(median(own_gap)) as usual_ratio,
        mad(own_gap) <= 0.1 as is_steady,
        (min(own_gap) > {{ least_gap }} or max(own_gap) < -{{ least_gap }})
        and (
            (usual_ratio not between 0.8 and 1.15 and (count(*) >= 5 or break_count > 0))
            or (usual_ratio > 1.06 and count(*) >= 5 and coalesce(liability_ratio, 1) > 1.04)
        ) as is_apart,
        min(gap * sign(own_gap)) > {{ least_gap }} as is_plain
    from neighbours
    group by fund_id, fiscal_year, break_count, liability_ratio
),

-- A fund that smooths less than its peers stands apart from them after a crash. So in one span at
-- least, the gap must be plain without the peers too.
mismatches as (
    select * from spans
    where is_apart
    qualify bool_or(is_plain) over (partition by fund_id)
)

select
    spans.fund_id,
    spans.fiscal_year,
    case when spans.is_steady then round(1 / spans.usual_ratio, 3) end as scope_factor
from spans
semi join mismatches
    on
        spans.fund_id = mismatches.fund_id
        and spans.fiscal_year between mismatches.first_year and mismatches.last_year
