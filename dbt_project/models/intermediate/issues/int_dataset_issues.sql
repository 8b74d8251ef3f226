-- Users' files that conflict, and datasets that are not what their mappings or the settings say.
{{ config(materialized='ephemeral') }}

with rivals as (
    select * from {{ ref('int_rival_values') }}
    where source not in ('ppd', 'correction')
),

files as (
    select * from {{ source('raw', 'source_files') }}
    where dataset is not null
),

named as (
    select unnest(list_distinct(precedence || studied)) as dataset
    from {{ source('raw', 'assumptions') }}
)

select
    one.file,
    other.file as value,
    'conflicting_files' as rule,
    'flagged' as action,
    format(
        '{} and {} disagree about {:,} value{}. Remove one if it is a stray copy.',
        one.file, other.file, count(*), case when count(*) > 1 then 's' else '' end
    ) as detail
from rivals as one
inner join rivals as other using (source, fund_id, fiscal_year, column_name)
where one.file < other.file and {{ values_differ('one', 'other') }}
group by one.file, other.file

union all by name
select
    open_files.file,
    min(restricted.file) as value,
    'unrestricted_fellow' as rule,
    'flagged' as action,
    format(
        '{} is in the public edition, though it has the dataset or the contents of {}.',
        open_files.file, min(restricted.file)
    ) as detail
from files as open_files
inner join files as restricted
    on open_files.dataset = restricted.dataset or open_files.sha256 = restricted.sha256
where restricted.is_restricted and not open_files.is_restricted and open_files.row_count > 0
group by open_files.file

union all by name
select
    'pensions.toml' as file,
    named.dataset as value,
    'unknown_dataset' as rule,
    'flagged' as action,
    format('pensions.toml names a dataset "{}", to which no file belongs.', named.dataset) as detail
from named
anti join files using (dataset)
