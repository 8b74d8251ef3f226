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

judged as (
    select
        totals.*,
        case
            when fund_years.fund_id is null then 'unknown_fund_year'
            when totals.duration is null then 'incomplete_sensitivity'
            when not (
                totals.liability_rate_down_usd > totals.liability_usd
                and totals.liability_usd > totals.liability_rate_up_usd
            ) then 'sensitivity_not_monotone'
            when
                totals.duration < {{ lowest_accepted('duration') }}
                or totals.duration > {{ highest_accepted('duration') }}
                then 'implausible_duration'
            when
                totals.discount_rate < {{ lowest_accepted('blended_discount_rate') }}
                or totals.discount_rate > {{ highest_accepted('blended_discount_rate') }}
                then 'out_of_range'
            -- A blended rate can put the accounting liability far above the funding one.
            when not coalesce(
                totals.liability_usd / fund_years.total_pension_liability_usd between 0.67 and 1.5,
                totals.liability_usd / fund_years.actuarial_liability_usd between 0.67 and 2.5,
                totals.assets_usd / fund_years.market_assets_usd between 0.5 and 2,
                true
            ) then 'liability_of_another_plan'
        end as rule
    from totals
    left join fund_years using (fund_id, fiscal_year)
)

select
    * replace (
        coalesce(rule, case when row_number() over (
            partition by fund_id, fiscal_year order by rule nulls first, file, line
        ) > 1 then 'given_by_another_file' end) as rule
    )
from judged
