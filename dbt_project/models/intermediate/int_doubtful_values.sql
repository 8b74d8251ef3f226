-- Values that are possible alone, but not beside the fund's other columns and other years.
with chosen as (
    select * from {{ ref('int_chosen_values') }}
),

levels as (
    select
        fund_id,
        fiscal_year,
        column_name,
        number,
        max(number) over (by_column range between 1 preceding and 1 preceding) as year_before,
        max(number) over (by_column range between 1 following and 1 following) as year_after
    from chosen
    where
        column_name in (
            'market_assets_usd', 'actuarial_assets_usd', 'actuarial_liability_usd',
            'payroll_usd', 'benefits_usd', 'active_count', 'retiree_count'
        )
    window by_column as (partition by fund_id, column_name order by fiscal_year)
),

spikes as (
    select * from levels
    where
        least(number, year_before, year_after) > 0 and year_before is not null
        and case
            when year_after is null then number / year_before not between 0.2 and 5
            else
                number > 3 * greatest(year_before, year_after)
                or 3 * number < least(year_before, year_after)
        end
),

-- A spike is no measure of the columns beside it. One in actuarial assets does cast doubt on the
-- liability of the same valuation.
false_measures as (
    select * from spikes
    where column_name != 'actuarial_assets_usd'
),

wide as (
    select
        fund_id,
        fiscal_year,
        {{ pivot_fund_columns('year') }}
    from chosen
    anti join false_measures using (fund_id, fiscal_year, column_name)
    group by fund_id, fiscal_year
),

flows as (
    select
        wide.*,
        scopes.scope_factor,
        max(wide.market_assets_usd) over year_before as market_assets_before_usd,
        abs(wide.market_assets_usd / nullif(wide.actuarial_assets_usd, 0) - 1) as asset_gap,
        max(abs(wide.market_assets_usd / nullif(wide.actuarial_assets_usd, 0) - 1))
            over year_before as asset_gap_before,
        scopes.fund_id is not null as has_other_scope,
        disputes.verdict
    from wide
    left join {{ ref('int_asset_scopes') }} as scopes using (fund_id, fiscal_year)
    left join {{ ref('int_disputed_returns') }} as disputes using (fund_id, fiscal_year)
    window year_before as (
        partition by wide.fund_id order by wide.fiscal_year
        range between 1 preceding and 1 preceding
    )
),

-- A return that comes without accounts can be checked only against those of the same months.
lone_returns as (
    select
        fund_id,
        fiscal_year
    from {{ ref('int_accounts') }}
    window peers as (partition by population, fiscal_year, year_end_month)
    qualify
        market_assets_usd is null and count(investment_return) over peers >= 10
        and abs(investment_return - median(investment_return) over peers) > 0.2
),

doubts as (
    select
        fund_id,
        fiscal_year,
        'investment_return' as column_name,
        'return_far_from_peers' as rule,
        'It is over 20 points from the median for those months, and has no accounts.' as detail
    from lone_returns
    union all
    select
        fund_id,
        fiscal_year,
        column_name,
        'stale_value' as rule,
        'It repeats the year before exactly.' as detail
    from levels
    -- Some releases round to single precision.
    where
        abs(number - year_before) < 2e-7 * number
        and regexp_matches(column_name, 'assets|liability')
    union all
    select
        fund_id,
        fiscal_year,
        column_name,
        'spike' as rule,
        'It is several times larger or smaller than in the years around it.' as detail
    from spikes
    {% for columns, rule, condition, detail in [
        (['actuarial_assets_usd', 'actuarial_liability_usd'], 'valuation_of_other_assets',
            'actuarial_assets_usd / nullif(market_assets_usd, 0) not between 0.5 and 2',
            'Actuarial assets are under half or over twice the market assets.'),
        (['market_assets_usd', 'opening_market_assets_usd'], 'break_in_assets',
            'opening_market_assets_usd / market_assets_before_usd not between 0.8 and 1.25'
            ~ ' and asset_gap > asset_gap_before and not has_other_scope',
            'The year opens far from where the last closed, and the valuation does not follow.'),
        (['required_contribution_usd'], 'larger_than_liability',
            'required_contribution_usd > actuarial_liability_usd',
            'One year of contributions exceeds the whole liability.'),
        (['benefits_usd'], 'larger_than_liability',
            'benefits_usd > actuarial_liability_usd',
            'One year of benefits exceeds the whole liability.'),
        (['retiree_count'], 'zero_for_blank', 'retiree_count = 0 and benefits_usd > 0',
            'The plan pays benefits, so it has retirees.'),
        (['active_count'], 'zero_for_blank', 'active_count = 0 and payroll_usd > 0',
            'The plan has a payroll, so it has active members.'),
        (['payroll_usd'], 'zero_for_blank', 'payroll_usd = 0 and active_count > 0',
            'The plan has active members, so it has a payroll.'),
        (['benchmark_return'], 'benchmark_far_from_return',
            'abs(benchmark_return - investment_return) > 0.15',
            'It is over 15 points from the return of the fund.'),
        (['investment_return'], 'return_far_from_accounts', "verdict = 'neither'",
            'Assets and cash flows imply another, and nothing tells which is right.'),
        (['market_assets_usd', 'opening_market_assets_usd'], 'assets_differ_in_scope',
            'has_other_scope and scope_factor is null',
            'They cover other accounts than the valuation, by too unsteady a margin to match.'),
    ] %}
        union all
        select
            fund_id,
            fiscal_year,
            unnest({{ columns }}) as column_name,
            '{{ rule }}' as rule,
            '{{ detail }}' as detail
        from flows
        where {{ condition }}
    {% endfor %}
)

select
    chosen.*,
    doubts.rule,
    doubts.detail,
    chosen.source = 'ppd' as is_set_aside  -- users can mend their own files
from doubts
inner join chosen using (fund_id, fiscal_year, column_name)
where chosen.source != 'correction'
