-- The chosen values that pass the cross-checks, each with its file and line.
with chosen as (
    select * from {{ ref('int_chosen_values') }}
),

set_aside as (
    select * from {{ ref('int_doubtful_values') }}
    where is_set_aside
),

panel_values as (
    select * from {{ ref('int_source_values') }}
    where source = 'panel' and rule is null
)

select chosen.*
from chosen
anti join set_aside using (fund_id, fiscal_year, column_name)
where chosen.number is not null or chosen.text is not null
-- Where PPD's value is doubtful, a panel that has another one speaks.
union all by name
select
    panel_values.source,
    panel_values.file,
    panel_values.line,
    panel_values.fund_id,
    panel_values.fiscal_year,
    panel_values.column_name,
    panel_values.number
from panel_values
inner join set_aside using (fund_id, fiscal_year, column_name)
where abs(panel_values.number - set_aside.number) > 1e-6 * abs(set_aside.number)
qualify row_number() over (
    partition by panel_values.fund_id, panel_values.fiscal_year, panel_values.column_name
    order by panel_values.precedence
) = 1
