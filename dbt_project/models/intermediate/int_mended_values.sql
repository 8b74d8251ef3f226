-- The sound values that another figure replaces, each with the reason. A user's correction stands.
with sound as (
    select * from {{ ref('int_sound_values') }}
),

returns as (
    select disputes.*
    from {{ ref('int_disputed_returns') }} as disputes
    inner join sound using (fund_id, fiscal_year)
    where
        disputes.verdict = 'accounts'
        and sound.column_name = 'investment_return' and sound.source != 'correction'
),

replacements as (
    select
        fund_id,
        fiscal_year,
        'employer_contributions_usd' as column_name,
        paid_usd as replacement,
        'paid_for_employers' as rule,
        format(
            'With what is filed under other contributions, employers and the state paid ${:,.0f}.',
            paid_usd
        ) as detail
    from {{ ref('int_employer_payments') }}
    union all by name
    select
        fund_id,
        fiscal_year,
        'investment_return' as column_name,
        implied_return as replacement,
        'return_far_from_accounts' as rule,
        format('Assets and cash flows imply {:.1f}%, which is used.', 100 * implied_return)
            as detail
    from returns
    union all by name
    select
        fund_id,
        fiscal_year,
        'benchmark_return' as column_name,
        'return_far_from_accounts' as rule,
        'It goes with the reported return, which the accounts contradict.' as detail
    from returns
    where does_benchmark_follow
),

scopes as (
    select
        scopes.fund_id,
        scopes.fiscal_year,
        scopes.scope_factor,
        -- Side accounts take little of the contributions, which the valuation sets. Their share
        -- of the net outflow comes off the payments instead.
        1 - (1 - scopes.scope_factor)
        * greatest(1 - accounts.contributions_usd / nullif(accounts.deductions_usd, 0), 0)
            as payment_factor
    from {{ ref('int_asset_scopes') }} as scopes
    inner join {{ ref('int_accounts') }} as accounts using (fund_id, fiscal_year)
    inner join sound using (fund_id, fiscal_year)
    where sound.column_name = 'market_assets_usd' and sound.source != 'correction'
),

scaled as (
    select
        sound.*,
        case
            when
                sound.column_name in (
                    'market_assets_usd', 'opening_market_assets_usd', 'investment_expense_usd'
                ) then scopes.scope_factor
            when
                scopes.scope_factor > 1 and sound.column_name in (
                    'contributions_usd', 'employer_contributions_usd', 'employee_contributions_usd',
                    'regular_employer_contributions_usd', 'benefits_usd', 'deductions_usd'
                ) then scopes.scope_factor
            when sound.column_name in ('benefits_usd', 'deductions_usd') then scopes.payment_factor
        end as factor
    from sound
    left join scopes using (fund_id, fiscal_year)
    where sound.source != 'correction'
)

select
    scaled.*,
    case when replacements.rule is null then scaled.number else replacements.replacement end
    * coalesce(scaled.factor, 1) as mended_number,
    coalesce(replacements.rule, 'assets_differ_in_scope') as rule,
    concat_ws(' ', replacements.detail, format(
        'The accounts cover {} than the valuation does, so it was multiplied by {:.3f}.',
        case when scaled.factor < 1 then 'more' else 'less' end, scaled.factor
    )) as detail
from scaled
left join replacements using (fund_id, fiscal_year, column_name)
where replacements.rule is not null or scaled.factor != 1
