-- Which plans are the worst funded at market rates?
--
-- The Treasury ratio is market assets over the liability rediscounted at Treasury yields. It is an
-- estimate, and a rougher one where the duration is imputed. Each plan is valued at its own year
-- end, so in a year when yields moved, compare plans whose years end together. A plan with no
-- assets is 0% funded whatever it owes, so it is listed with its last valuation, however old.
-- The Treasury ratio uses the second-order liability (liability_usd), so it reads high.
--
-- $year =: the fiscal year; by default the latest in which most of the group has reported
-- $state =: a name or a two-letter code; by default every state
-- $group = US public: a peer group, as in marts.funds
-- $top = 20: how many plans

with chosen_year as (
    select coalesce($year::integer, max(fiscal_year)) as fiscal_year
    from marts.annual_totals
    where lower(peer_group) = lower($group) and not is_partial
)

select
    funds.fund_id,
    funds.fund_name,
    reported.fiscal_year_end,
    reported.market_funded_ratio,
    treasury.market_funded_ratio as estimated_treasury_ratio,
    (treasury.liability_usd - reported.market_assets_usd) / 1e9 as estimated_gap_usd_billions,
    treasury.is_imputed as is_duration_imputed
from marts.rediscounted_liabilities as treasury
inner join chosen_year on treasury.fiscal_year <= chosen_year.fiscal_year
inner join marts.fund_years as reported
    on treasury.fund_id = reported.fund_id and treasury.fiscal_year = reported.fiscal_year
inner join marts.fund_years as chosen
    on treasury.fund_id = chosen.fund_id and chosen_year.fiscal_year = chosen.fiscal_year
inner join marts.funds on treasury.fund_id = funds.fund_id
where
    treasury.curve = 'treasury'
    and treasury.market_funded_ratio is not null
    and (
        treasury.fiscal_year = chosen.fiscal_year
        or (reported.market_assets_usd = 0 and chosen.market_assets_usd = 0)
    )
    and lower(funds.peer_group) = lower($group)
    and ($state is null or funds.state = upper($state))
qualify treasury.fiscal_year = max(treasury.fiscal_year) over (partition by treasury.fund_id)
order by treasury.market_funded_ratio, funds.fund_id
limit $top::integer
