-- The files whose amounts for a fund cover more or less than its main source's do, as a whole
-- system's do beside one plan's. A row with no year holds for every year.
with balances as (
    select
        fund_id,
        origin,
        source,
        fiscal_year,
        column_name,
        arg_min(number, precedence) as number,
        min(precedence) as precedence,
        min(usual_precedence) as usual_precedence
    from {{ ref('int_given_values') }}
    where
        column_name in ('market_assets_usd', 'actuarial_assets_usd', 'actuarial_liability_usd')
        and source != 'correction' and rule is null and number > 0
    group by fund_id, origin, source, fiscal_year, column_name
),

ranked as (
    select
        *,
        origin = arg_min(origin, usual_precedence) over by_fund as is_main
    from balances
    window by_fund as (partition by fund_id)
    qualify count(distinct origin) over by_fund > 1
),

-- A slip in the main source is no measure of another.
mains as (
    select * from ranked
    where is_main
    window
        by_year as (partition by fund_id, fiscal_year),
        nearby as (
            partition by fund_id, column_name order by fiscal_year
            range between 2 preceding and 2 following
        )
    qualify
        number / median(number) over nearby between 0.5 and 2
        and coalesce(
            column_name = 'market_assets_usd'
            or max(number) filter (where column_name = 'actuarial_assets_usd') over by_year
            / max(number) filter (where column_name = 'market_assets_usd') over by_year
            between 0.5 and 2, true
        )
),

-- Each value beside the main source's nearest, less what markets could explain in between.
pairs as (
    select
        others.fund_id,
        others.origin,
        others.column_name,
        mains.origin as main_origin,
        others.precedence < mains.precedence as is_preferred,
        abs(others.fiscal_year - mains.fiscal_year) as years_apart,
        ln(others.number / mains.number) as gap,
        sign(gap) * greatest(abs(gap) - 0.2 * years_apart, 0) as unexplained
    from ranked as others
    inner join mains using (fund_id, column_name)
    where
        not others.is_main and years_apart <= 3
        -- Panels that divide a fund's years between them have no amounts to mix.
        and (
            mains.source != others.source
            or (others.fund_id, others.fiscal_year) in (
                select (main_years.fund_id, main_years.fiscal_year) from mains as main_years
            )
        )
    qualify row_number() over (
        partition by others.fund_id, others.origin, others.fiscal_year, others.column_name
        order by years_apart, mains.fiscal_year
    ) = 1
),

-- Assets are the better test, since liabilities are defined in many ways.
verdicts as (
    select
        fund_id,
        origin,
        main_origin,
        bool_or(is_preferred) as is_preferred,
        exp(coalesce(
            median(gap) filter (where column_name = 'market_assets_usd'), median(gap)
        )) as size_ratio
    from pairs
    group by fund_id, origin, main_origin
    -- One value that differs is a disagreement, unless it differs by very much.
    having
        abs(coalesce(
            median(unexplained)
            filter (where column_name = 'market_assets_usd' and years_apart = 0),
            median(unexplained) filter (where years_apart = 0),
            median(unexplained)
        )) > ln(case when count(*) > 1 then 1.1 else 2 end)
)

select
    fund_id,
    origin,
    cast(null as integer) as fiscal_year,
    size_ratio
from verdicts
where not is_preferred
union all
-- Where the user prefers the other file, it speaks alone in the years that it has.
select
    verdicts.fund_id,
    verdicts.main_origin as origin,
    balances.fiscal_year,
    1 / min(verdicts.size_ratio) as size_ratio
from verdicts
inner join balances using (fund_id, origin)
where verdicts.is_preferred
group by verdicts.fund_id, verdicts.main_origin, balances.fiscal_year
