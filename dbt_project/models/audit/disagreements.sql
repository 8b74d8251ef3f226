with rivals as (
    select * from {{ ref('int_rival_values') }}
)

select
    used.fund_id,
    used.fiscal_year,
    used.column_name,
    used.value,
    used.dataset,
    used.file,
    used.line,
    lost.value as other_value,
    lost.dataset as other_dataset,
    lost.file as other_file,
    lost.line as other_line,
    lost.number - used.number as difference
from rivals as used
inner join rivals as lost using (fund_id, fiscal_year, column_name)
where
    used.is_used and not lost.is_used and {{ values_differ('used', 'lost') }}
    -- What one release changes in another is a restatement.
    and (used.source != 'ppd' or lost.source != 'ppd')
    -- A survey's holdings only approximate the totals that it states itself.
    and (lost.source != 'holdings' or used.source != 'panel' or used.dataset != lost.dataset)
