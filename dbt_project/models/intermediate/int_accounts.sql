-- Each fund-year's figures side by side as reported, for the rules that reconcile them.
{% set evidence = [
    'other_employer_contributions_usd', 'other_contributions_usd', 'required_paid_share',
    'additions_usd',
] %}

with chosen as (
    select chosen_values.* from {{ ref('int_chosen_values') }} as chosen_values
    inner join {{ ref('stg_files') }} as files using (file)
    -- A dataset that is studied by itself is not mended by another's accounts.
    where chosen_values.source = 'correction' or not files.is_filler
),

wide as (
    select
        fund_id,
        fiscal_year,
        -- Funds are compared within one file, so that adding a file moves no other's figures.
        arg_min(file, (column_name != 'market_assets_usd', file))
        filter (where source != 'correction') as population,
        {{ pivot_fund_columns('year') }}
    from chosen
    group by fund_id, fiscal_year
),

-- Variables of PPD that explain a published value, and are not published themselves.
evidence as (
    select
        fund_id,
        {% for name in evidence %}
            arg_min(number, release_rank) filter (where column_name = '{{ name }}') as {{ name }},
        {% endfor %}
        fiscal_year
    from {{ ref('int_ppd_values') }}
    where not is_superseded
    group by fund_id, fiscal_year
)

select
    wide.*,
    evidence.* exclude (fund_id, fiscal_year),
    -- A year that ends on 1 July belongs with those that end on 30 June.
    month(coalesce(wide.fiscal_year_end, max(wide.fiscal_year_end) over by_fund) - 7)
        as year_end_month
from wide
left join evidence using (fund_id, fiscal_year)
window by_fund as (partition by wide.fund_id)
