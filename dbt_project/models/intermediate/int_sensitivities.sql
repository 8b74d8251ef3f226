-- GASB 67 reports as total liabilities, each with the rule that it breaks.
with reports as (
    select * from {{ source('raw', 'gasb67') }}
),

fund_ids as (
    select * from {{ ref('stg_fund_ids') }}
),

fund_years as (
    select * from {{ ref('fund_years') }}
),

-- Plans report the net liability at the other two rates, so their assets are added back.
totals as (
    select
        reports.file,
        reports.line,
        fund_ids.fund_id,
        reports.fiscal_year,
        reports.discount_rate,
        reports.total_pension_liability_usd as liability_usd,
        liability_usd - reports.net_liability_usd as assets_usd,
        reports.net_liability_rate_down_usd + assets_usd as liability_rate_down_usd,
        reports.net_liability_rate_up_usd + assets_usd as liability_rate_up_usd,
        (liability_rate_down_usd - liability_rate_up_usd) / (0.02 * liability_usd) as duration
    from reports
    inner join fund_ids on reports.fund_id = fund_ids.source_fund_id
),

-- A line is held against the fund's report of the nearest year, allowing for the usual growth.
compared as (
    select
        totals.*,
        fund_years.fund_id is not null as is_fund_known,
        coalesce(
            bool_or(fund_years.fiscal_year = totals.fiscal_year) over by_line, false
        ) as is_year_known,
        pow(1.05, totals.fiscal_year - fund_years.fiscal_year) as growth,
        -- A blended rate can put the accounting liability far above the funding one.
        coalesce(
            totals.liability_usd / growth / fund_years.total_pension_liability_usd
            between 0.67 and 1.5,
            totals.liability_usd / growth / fund_years.actuarial_liability_usd between 0.67 and 2.5,
            totals.assets_usd / growth / fund_years.market_assets_usd between 0.5 and 2
        ) as is_own_plan
    from totals
    left join fund_years using (fund_id)
    window by_line as (partition by totals.file, totals.line)
    qualify row_number() over (
        by_line order by
            is_own_plan is null,
            abs(totals.fiscal_year - fund_years.fiscal_year),
            fund_years.fiscal_year
    ) = 1
),

judged as (
    select
        * exclude (is_fund_known, is_year_known, growth, is_own_plan),
        case
            when not (
                liability_rate_down_usd > liability_usd and liability_usd > liability_rate_up_usd
            ) then 'sensitivity_not_monotone'
            when
                duration < {{ lowest_accepted('duration') }}
                or duration > {{ highest_accepted('duration') }}
                then 'implausible_duration'
            when
                discount_rate < {{ lowest_accepted('blended_discount_rate') }}
                or discount_rate > {{ highest_accepted('blended_discount_rate') }}
                then 'out_of_range'
            when not is_own_plan then 'liability_of_another_plan'
        end as fault,
        coalesce(is_fund_known and fault is null and liability_usd > 0, false) as has_balances,
        case
            when is_fund_known and fault is not null then fault
            when not is_year_known then 'unknown_fund_year'
            when duration is null then 'incomplete_sensitivity'
        end as rule
    from compared
),

ranked as (
    select
        *,
        row_number() over (
            partition by fund_id, fiscal_year
            order by rule is not null, not has_balances, file, line
        ) = 1 as is_first
    from judged
)

select
    * exclude (fault, has_balances, is_first) replace (
        coalesce(rule, case when not is_first then 'given_by_another_file' end) as rule
    ),
    has_balances and is_first as are_balances_used
from ranked
