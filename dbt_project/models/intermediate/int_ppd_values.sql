-- Every release's values in dollars and fractions, marked where a newer release speaks instead.
with cells as (
    select * from {{ ref('stg_ppd_values') }}
),

ppd_columns as (
    select * from {{ ref('int_ppd_columns') }}
),

kept_rows as (
    select
        file,
        line,
        fund_id,
        fiscal_year
    from {{ ref('int_ppd_rows') }}
    where rule is null
),

release_fields as (
    select distinct
        file,
        release_rank,
        is_excerpt,
        field
    from ppd_columns
    where not has_few_classes
),

filled as (
    select distinct
        cells.file,
        cells.line,
        ppd_columns.field
    from cells
    inner join ppd_columns using (file, column_name, is_current)
    where
        ppd_columns.is_excerpt
        and (not ppd_columns.is_zero_filled or cells.number is distinct from 0)
),

-- A release that has the row and the column speaks for the cell, even by leaving it blank.
-- An excerpt of a few variables speaks only where it has a value.
newest as (
    select
        kept_rows.fund_id,
        kept_rows.fiscal_year,
        release_fields.field,
        min(release_fields.release_rank) as release_rank
    from kept_rows
    inner join release_fields using (file)
    left join filled using (file, line, field)
    where not release_fields.is_excerpt or filled.line is not null
    group by all
)

select
    cells.file,
    cells.line,
    ppd_columns.release_rank,
    cells.fund_id,
    cells.fiscal_year,
    cells.column_name,
    cells.text,
    case ppd_columns.conversion
        when 'percent_column' then cells.number / 100
        when 'sign_of_column' then 0 - cells.number
        else cells.number
    end as number,
    -- Such a rate was a fraction already, among percentages.
    coalesce(
        ppd_columns.conversion = 'percent_column'
        and ppd_columns.kind = 'rate'
        and cells.column_name not like '%return'
        and cells.number > 0 and cells.number < 0.2, false
    ) as is_in_other_unit,
    coalesce(ppd_columns.release_rank > newest.release_rank, false) as is_superseded,
    -- A value that is not withdrawn stays in reserve, in case the newer one is impossible.
    is_superseded and not bool_or(
        not is_superseded and (ppd_columns.kind is not null or cells.number != 0)
    ) over (partition by cells.fund_id, cells.fiscal_year, ppd_columns.field) as is_withdrawn
from cells
semi join kept_rows on cells.file = kept_rows.file and cells.line = kept_rows.line
inner join ppd_columns using (file, column_name, is_current)
left join newest
    on
        cells.fund_id = newest.fund_id
        and cells.fiscal_year = newest.fiscal_year
        and ppd_columns.field = newest.field
where not ppd_columns.is_zero_filled or cells.number is distinct from 0
