-- How the files are written: rows that are not data, and columns in another unit or sign.
{{ config(materialized='ephemeral') }}

with ppd_columns as (
    select * from {{ ref('int_ppd_columns') }}
)

select
    *,
    case
        when rule in ('unreadable_cell', 'conflicting_rows', 'out_of_range', 'partial_period')
            then 'set aside'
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
