with issues as (
    select * from {{ ref('int_layout_issues') }}
    union all by name
    select * from {{ ref('int_value_issues') }}
    union all by name
    select * from {{ ref('int_cross_check_issues') }}
    union all by name
    select * from {{ ref('int_weight_issues') }}
    union all by name
    select * from {{ ref('int_series_issues') }}
    union all by name
    select * from {{ ref('int_correction_issues') }}
    union all by name
    select * from {{ ref('int_dataset_issues') }}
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
