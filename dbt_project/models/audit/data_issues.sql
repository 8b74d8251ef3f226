with source_values as (
    select
        *,
        coalesce(text, cast(number as varchar)) as value
    from {{ ref('int_source_values') }}
),

funds as (
    select * from {{ ref('funds') }}
),

ppd_columns as (
    select * from {{ ref('int_ppd_columns') }}
),

corrections as (
    select * from source_values
    where source = 'correction' and rule is null
),

replaced as (
    select
        fund_id,
        fiscal_year,
        column_name,
        arg_min(source_values.value, source_values.precedence) as value
    from source_values
    semi join corrections using (fund_id, fiscal_year, column_name)
    where source_values.source != 'correction'
    group by fund_id, fiscal_year, column_name
),

issues as (
    select
        *,
        case
            when rule in ('unreadable_cell', 'conflicting_rows') then 'set aside'
            when starts_with(rule, 'assumed_') or rule = 'closing_price' then 'flagged'
            when rule in ('broken_row', 'placeholder') then 'converted'
            else 'skipped'
        end as action
    from {{ source('raw', 'reader_issues') }}

    union all by name
    select
        *,
        'skipped' as action,
        case rule
            when 'no_fiscal_year' then 'The row has no fiscal year.'
            when
                'before_2001'
                then 'The panel begins in 2001. Earlier rows are sparse and unchecked.'
            else 'The row has no figures.'
        end as detail
    from {{ ref('int_ppd_rows') }}
    where rule is not null

    union all by name
    select
        file,
        column_name,
        conversion as rule,
        'converted' as action,
        case conversion
            when 'percent_column' then 'The column is in percent, and was divided by 100.'
            else 'The column has the other sign than usual, and was negated.'
        end as detail
    from ppd_columns
    where conversion is not null

    union all by name
    select
        file,
        column_name,
        'zero_for_blank' as rule,
        case when is_zero_filled then 'set aside' else 'flagged' end as action,
        case
            when is_zero_filled
                then format('The file writes blanks as zeros, {} of them here.', zero_count)
            else 'The file has no blank cell, so its zeros here may stand for blanks.'
        end as detail
    from ppd_columns
    where (is_zero_filled or has_no_blank) and zero_count > 0 and field not in ('actual', 'target')

    union all by name
    select
        file,
        line,
        fund_id,
        fiscal_year,
        column_name,
        value,
        rule,
        'set aside' as action,
        case rule
            when 'out_of_range'
                then format('It must be between {:,.15g} and {:,.15g}.', lowest, highest)
            when 'fraction_among_percentages' then 'The column is in percent, but not this value.'
            when 'given_by_another_row' then 'An earlier row, linked to the same fund, gives it.'
            when 'holdings_incomplete' then 'Another class is held but has no value.'
            else 'The date is not in the fiscal year.'
        end as detail
    from source_values
    where rule is not null and not is_superseded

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
        case when is_set_aside then 'set aside' else 'flagged' end as action
    from {{ ref('int_doubtful_values') }}

    union all by name
    select
        fund_id,
        fiscal_year,
        arg_min(file, (source = 'correction', line)) as file,
        arg_min(line, (source = 'correction', line)) as line,
        basis || '_weights' as column_name,
        cast(round(weight_sum, 6) as varchar) as value,
        coalesce(rule, 'weights_rescaled') as rule,
        case when int_weights.rule is null then 'converted' else 'set aside' end as action,
        format('Weights must lie between -0.5 and 1.5, and sum to within {} of one.', tolerance)
            as detail
    from {{ ref('int_weights') }} as int_weights
    where rule is not null or (is_chosen and abs(weight_sum - 1) > {{ var('weight_rounding') }})
    group by fund_id, fiscal_year, basis, precedence, weight_sum, tolerance, int_weights.rule
    having bool_or(is_chosen) or not bool_or(is_superseded)

    union all by name
    select
        file,
        line,
        fund_id,
        fiscal_year,
        basis || '_' || asset_class as column_name,
        cast(weight as varchar) as value,
        class_rule as rule,
        case class_rule when 'parts_differ_from_total' then 'set aside' else 'converted' end
            as action,
        case class_rule
            when 'parts_differ_from_total' then 'The parts do not make up the total, which is used.'
            else 'The total held the TIPS and risky bonds given beside it, which were taken out.'
        end as detail
    from {{ ref('int_weights') }}
    where is_chosen and class_rule is not null

    union all by name
    select
        file,
        line,
        fund_id,
        fiscal_year,
        'asset_class' as column_name,
        asset_class as value,
        rule,
        case rule when 'total_of_parts' then 'skipped' else 'set aside' end as action,
        case rule
            when 'total_of_parts' then 'Its parts add up to it, and are used instead.'
            when 'parts_differ_from_total' then 'The parts do not make up the total, which is used.'
            else 'An earlier file or id gives the holdings of this fund and year.'
        end as detail
    from {{ ref('int_holdings') }}
    where rule is not null

    union all by name
    select
        corrections.file,
        corrections.line,
        corrections.fund_id,
        corrections.fiscal_year,
        corrections.column_name,
        corrections.value,
        case when funds.fund_id is null then 'unknown_fund' else 'correction' end as rule,
        case when funds.fund_id is null then 'set aside' else 'corrected' end as action,
        case
            when funds.fund_id is null then 'No fund of marts.funds has this id.'
            else concat(corrections.reason, ' (was ' || replaced.value || ')')
        end as detail
    from corrections
    left join funds using (fund_id)
    left join replaced using (fund_id, fiscal_year, column_name)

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
            when 'unknown_fund_year' then 'No loaded source has this fund and year.'
            when 'incomplete_sensitivity' then 'One of the four liabilities is blank.'
            when 'sensitivity_not_monotone' then 'The liability does not fall as the rate rises.'
            when 'implausible_duration' then 'It implies a duration outside 3 to 25 years.'
            when 'out_of_range' then 'Its discount rate is impossible.'
            when 'liability_of_another_plan' then 'Its total is far from what the fund reports.'
            else 'Another row gives this fund and year.'
        end || ' The GASB 67 row is not used.' as detail
    from {{ ref('int_sensitivities') }}
    where rule is not null

    union all by name
    select
        file,
        line,
        column_name,
        cast(number as varchar) as value,
        'out_of_range' as rule,
        'set aside' as action,
        format('It must be between {:,.15g} and {:,.15g}.', lowest, highest) as detail
    from {{ ref('int_out_of_range') }}

    union all by name
    select
        file,
        rule,
        min(line) as line,
        series as column_name,
        case when count(*) = 1 then cast(any_value(value) as varchar) end as value,
        'set aside' as action,
        case rule
            when 'series_replaced'
                then 'Another file gives this series, of another kind, base or span, and is used.'
            else 'The value for ' || min(date) || ' is impossible.'
        end as detail
    from {{ ref('int_series') }}
    where rule is not null
    group by file, series, rule, case when rule != 'series_replaced' then date end

    union all by name
    select distinct
        file,
        series as column_name,
        'series_rebased' as rule,
        'converted' as action,
        'The levels were scaled to meet those of the same series in inputs/series.' as detail
    from {{ ref('int_series') }}
    where is_preferred and is_rebased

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
    anti join {{ ref('fund_years') }} as fund_years
        on
            links.fund_id = fund_years.fund_id
            and coalesce(boards.fiscal_year, fund_years.fiscal_year) = fund_years.fiscal_year

    union all by name
    select
        states.file,
        states.line,
        'bond_rating' as column_name,
        states.bond_rating as value,
        'unknown_rating' as rule,
        'flagged' as action,
        'It is not on the scale of S&P or Moody''s, so it has no notch.' as detail
    from {{ source('raw', 'states') }} as states
    semi join {{ ref('state_years') }} as state_years
        on upper(states.bond_rating) = state_years.bond_rating and state_years.rating_notch is null
),

numbered as (
    select
        *,
        row_number() over (
            order by file, line nulls first, column_name, rule, fund_id, fiscal_year, value, detail
        ) as issue_id
    from issues
)

select {{ declared_columns() }} from numbered
