-- Every id that a user's table gives a fund, with the fund that it means.
with links as (
    select * from {{ ref('fund_links') }}
),

given as (
    select fund_id from {{ source('raw', 'panel_values') }}
    union distinct
    select fund_id from {{ source('raw', 'holdings') }}
    union distinct
    select fund_id from {{ source('raw', 'gasb67') }}
    union distinct
    select fund_id from {{ source('raw', 'corrections') }}
)

select
    given.fund_id as source_fund_id,
    coalesce(links.fund_id, given.fund_id) as fund_id
from given
left join links on given.fund_id = links.source_fund_id
