-- What do a state's public plans hold and owe, year by year?
--
-- Sums over the plans that report both assets and a liability, so mind the count: a year with fewer
-- plans is not a smaller debt. The Treasury ratio is an estimate, over the plans that have one.
-- The Treasury ratio uses the second-order liability (liability_usd), so it reads high.
--
-- $state: a name or a two-letter code, such as IL

select
    reported.fiscal_year,
    count(*) as plan_count,
    sum(reported.market_assets_usd) / 1e9 as assets_usd_billions,
    sum(reported.actuarial_liability_usd) / 1e9 as liability_usd_billions,
    liability_usd_billions - assets_usd_billions as unfunded_usd_billions,
    assets_usd_billions / liability_usd_billions as market_funded_ratio,
    weighted_avg(treasury.market_funded_ratio, treasury.liability_usd) as estimated_treasury_ratio
from marts.fund_years as reported
inner join marts.funds using (fund_id)
left join marts.rediscounted_liabilities as treasury
    on
        reported.fund_id = treasury.fund_id
        and reported.fiscal_year = treasury.fiscal_year
        and treasury.curve = 'treasury'
where
    funds.state = upper($state)
    and funds.peer_group = 'US public'
    and reported.market_funded_ratio is not null
group by reported.fiscal_year
order by reported.fiscal_year
