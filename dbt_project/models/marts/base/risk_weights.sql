with allocations as (
    select * from {{ ref('allocations') }}
),

fund_years as (
    select * from {{ ref('fund_years') }}
),

assumptions as (
    select * from {{ source('raw', 'assumptions') }}
),

parts (total, part, is_foreign) as (
    values
    ('equity', 'us_equity', false),
    ('equity', 'non_us_equity', true),
    ('fixed_income', 'us_bonds', false),
    ('fixed_income', 'non_us_bonds', true)
),

shares as (
    select
        allocations.*,
        parts.part,
        parts.is_foreign,
        case allocations.asset_class
            when
                'equity'
                then coalesce(fund_years.foreign_equity_share, assumptions.foreign_equity_share)
            when 'fixed_income' then assumptions.foreign_bond_share
        end as foreign_share,
        parts.part is not null and not (
            allocations.asset_class = 'equity'
            and allocations.basis = 'actual'
            and fund_years.foreign_equity_share is not null
        ) as is_split_assumed
    from allocations
    inner join fund_years using (fund_id, fiscal_year)
    cross join assumptions
    left join parts on allocations.asset_class = parts.total
)

select
    fund_id,
    fiscal_year,
    basis,
    coalesce(part, asset_class) as asset_class,
    weight
    * case is_foreign when true then foreign_share when false then 1 - foreign_share else 1 end
        as weight,
    is_split_assumed
from shares
