-- Every source's values, with the amounts of another scope set aside, so that no ratio mixes two.
select
    given.* replace (
        coalesce(given.rule, case when scopes.fund_id is not null then 'other_scope' end) as rule
    ),
    scopes.size_ratio
from {{ ref('int_given_values') }} as given
left join {{ ref('int_other_scopes') }} as scopes
    on
        given.fund_id = scopes.fund_id and given.origin = scopes.origin
        and given.fiscal_year = coalesce(scopes.fiscal_year, given.fiscal_year)
        and given.grain = 'year'
        -- The return of part of a fund's holdings is not the fund's either.
        and (given.kind in ('money', 'count') or given.source = 'holdings')
