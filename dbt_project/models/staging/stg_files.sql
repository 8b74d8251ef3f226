-- Each file's dataset, and the place that the user's settings give it. A studied one comes first.
with files as (
    select * from {{ source('raw', 'source_files') }}
    where dataset is not null
),

assumptions as (
    select * from {{ source('raw', 'assumptions') }}
)

select
    files.file,
    files.kind,
    files.dataset,
    coalesce(files.in_totals, bool_and(files.in_totals) over (partition by files.dataset))
        as in_totals,
    -- When a dataset is studied by itself, the others only fill its gaps.
    coalesce(files.dataset != assumptions.studied_dataset, false) as is_filler,
    case
        when files.dataset = assumptions.studied_dataset then 0
        else coalesce(
            list_position(assumptions.precedence, files.dataset), len(assumptions.precedence) + 1
        )
    end as dataset_rank
from files
cross join assumptions
