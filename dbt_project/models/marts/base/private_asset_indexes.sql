with ppd_values as (
    select * from {{ ref('int_ppd_values') }}
),

fund_years as (
    select * from {{ ref('fund_years') }}
),

funds as (
    select * from {{ ref('funds') }}
),

class_returns as (
    select
        fund_id,
        fiscal_year,
        replace(column_name, '_return', '') as asset_class,
        number as total_return
    from ppd_values
    where
        asset_class in ('private_equity', 'real_estate', 'hedge_funds')
        and not is_superseded
        -- A return of exactly zero stands for a class that the plan does not hold or report.
        and number != 0
        and number > {{ lowest_accepted('class_return') }}
        and number <= {{ highest_accepted('class_return') }}
),

systems as (
    select
        class_returns.asset_class,
        funds.system_id,
        -- A year that ends on 1 July belongs with those that end on 30 June.
        last_day(fund_years.fiscal_year_end - 7) as period_end,
        min(coalesce(funds.state, funds.system_id)) as home,
        max(class_returns.fiscal_year) as fiscal_year,
        median(class_returns.total_return) as total_return
    from class_returns
    inner join fund_years using (fund_id, fiscal_year)
    inner join funds using (fund_id)
    group by all
),

-- Systems of one state with the very same return share a portfolio, as under an investment board.
portfolios as (
    select
        asset_class,
        period_end,
        total_return,
        max(fiscal_year) as fiscal_year
    from systems
    group by asset_class, period_end, home, total_return
),

indexes as (
    select
        asset_class,
        period_end,
        max(fiscal_year) as fiscal_year,
        median(total_return) as total_return,
        count(*) as system_count
    from portfolios
    group by asset_class, period_end
)

select {{ declared_columns() }} from indexes
where system_count >= 5
