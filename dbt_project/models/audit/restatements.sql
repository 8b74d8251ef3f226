with ppd_values as (
    select * from {{ ref('int_ppd_values') }}
),

-- Older releases sort assets into other classes, so only like layouts are compared.
release_fields as (
    select distinct
        file,
        release_rank,
        column_name,
        field not in ('actual', 'target') or is_current as is_current_layout
    from {{ ref('int_ppd_columns') }}
),

kept_rows as (
    select * from {{ ref('int_ppd_rows') }}
    where rule is null
),

-- Each superseded value, with the next release that has its row and its column.
successors as (
    select
        old.*,
        newer.file as new_file
    from ppd_values as old
    inner join
        release_fields as older
        on old.file = older.file and old.column_name = older.column_name
    inner join
        kept_rows
        on old.fund_id = kept_rows.fund_id and old.fiscal_year = kept_rows.fiscal_year
    inner join release_fields as newer
        on
            kept_rows.file = newer.file
            and old.column_name = newer.column_name
            and older.is_current_layout = newer.is_current_layout
            and old.release_rank > newer.release_rank
    where old.is_superseded
    qualify row_number() over (
        partition by old.file, old.line, old.column_name order by newer.release_rank desc
    ) = 1
)

select
    old.fund_id,
    old.fiscal_year,
    old.column_name,
    coalesce(old.text, cast(old.number as varchar)) as old_value,
    coalesce(new.text, cast(new.number as varchar)) as new_value,
    old.file as old_file,
    old.new_file,
    new.number / nullif(old.number, 0) - 1 as relative_change
from successors as old
left join ppd_values as new
    on
        old.new_file = new.file
        and old.fund_id = new.fund_id
        and old.fiscal_year = new.fiscal_year
        and old.column_name = new.column_name
where
    old.text is distinct from new.text
    -- Some releases round to single precision, which restates nothing.
    or abs(new.number - old.number) > 1e-6 * abs(old.number)
    or (new.number is null and old.number != 0)
