-- Values and rows that disagree with the fund's other figures, or belong to no fund.
{{ config(materialized='ephemeral') }}

select
    file,
    line,
    fund_id,
    fiscal_year,
    column_name,
    rule,
    detail,
    cast(number as varchar) as value,
    case when is_set_aside then 'set aside' else 'flagged' end as action
from {{ ref('int_doubtful_values') }}

union all by name
select
    file,
    line,
    fund_id,
    fiscal_year,
    column_name,
    rule,
    detail,
    cast(number as varchar) as value,
    case when mended_number is null then 'set aside' else 'mended' end as action
from {{ ref('int_mended_values') }}

union all by name
select
    sound.file,
    sound.line,
    sound.fund_id,
    sound.fiscal_year,
    sound.column_name,
    'return_far_from_accounts' as rule,
    cast(sound.number as varchar) as value,
    'flagged' as action,
    format(
        'Assets and cash flows imply {:.1f}%, but its investment income or its peers bear it out.',
        100 * disputes.implied_return
    ) as detail
from {{ ref('int_disputed_returns') }} as disputes
inner join {{ ref('int_sound_values') }} as sound using (fund_id, fiscal_year)
where
    disputes.verdict = 'reported'
    and sound.column_name = 'investment_return' and sound.source != 'correction'

union all by name
select
    file,
    line,
    fund_id,
    fiscal_year,
    rule,
    'net_liability_usd' as column_name,
    cast(liability_usd - assets_usd as varchar) as value,
    'set aside' as action,
    case rule
        when 'unknown_fund_year' then 'No other source has this fund and year.'
        when 'incomplete_sensitivity' then 'One of the four liabilities is blank.'
        when 'sensitivity_not_monotone' then 'The liability does not fall as the rate rises.'
        when 'implausible_duration'
            then format(
                'It implies a duration outside {} to {} years.',
                '{{ lowest_accepted("duration") }}', '{{ highest_accepted("duration") }}'
            )
        when 'out_of_range' then 'Its discount rate is impossible.'
        when 'liability_of_another_plan' then 'Its total is far from what the fund reports.'
        else 'Another row gives this fund and year.'
    end || case
        when are_balances_used
            then ' The GASB 67 row''s balances inform the nowcast, but no sensitivity is used.'
        else ' The GASB 67 row is not used.'
    end as detail
from {{ ref('int_sensitivities') }}
where rule is not null

union all by name
select
    boards.file,
    boards.line,
    boards.fiscal_year,
    'fund_name' as column_name,
    coalesce(boards.fund_name, boards.source_fund_id) as value,
    case when links.fund_id is null then 'unknown_fund' else 'unknown_fund_year' end as rule,
    'set aside' as action,
    case
        when links.fund_id is not null then 'No loaded source has this fund and year.'
        else 'It is linked to no fund. See marts.fund_links, and add a row to inputs/links.csv.'
    end as detail
from {{ source('raw', 'governance') }} as boards
left join {{ ref('fund_links') }} as links using (source_fund_id)
anti join {{ ref('int_boards') }} using (file, line)
