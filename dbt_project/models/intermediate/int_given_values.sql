-- Every source's values side by side, each with its precedence and the rule that it breaks.
with ppd_values as (
    select * from {{ ref('int_ppd_values') }}
),

user_values as (
    select * from {{ ref('stg_user_values') }}
    union all by name
    select * from {{ ref('int_holding_totals') }}
),

fund_columns as (
    select * from {{ ref('fund_columns') }}
),

ranges as (
    select * from {{ ref('ranges') }}
),

given as (
    select
        'ppd' as source,
        file,
        line,
        release_rank,
        fund_id,
        fiscal_year,
        column_name,
        number,
        text,
        case when is_in_other_unit then 'fraction_among_percentages' end as rule,
        is_superseded,
        is_withdrawn
    from ppd_values
    -- The other variables are only evidence, for int_accounts.
    where
        {{ field_of('column_name') }} in ('actual', 'target')
        or column_name in (select fund_columns.column_name from fund_columns)
    union all by name
    select
        *,
        0 as release_rank,
        false as is_superseded,
        false as is_withdrawn
    from user_values
),

files as (
    select distinct
        given.file,
        given.source,
        given.release_rank,
        labels.dataset,
        labels.dataset_rank,
        labels.is_filler,
        list_position(['correction', 'ppd', 'panel', 'holdings'], given.source) as source_rank
    from given
    inner join {{ ref('stg_files') }} as labels using (file)
),

file_order as (
    select
        file,
        dataset,
        is_filler,
        -- The PPD's releases are one source.
        case when source = 'ppd' then source else file end as origin,
        row_number() over (order by source_rank, release_rank, file) as usual_precedence,
        row_number() over (
            order by source != 'correction', dataset_rank, source_rank, release_rank, file
        ) as precedence
    from files
),

-- Only older releases split equity. A newer one does not withdraw the split that they gave.
equity as (
    select
        source,
        file,
        fund_id,
        fiscal_year,
        min(line) as line,
        max(number) filter (where column_name = 'actual_equity') as total,
        max(number) filter (where column_name = 'actual_us_equity') as domestic,
        max(number) filter (where column_name = 'actual_non_us_equity') as abroad
    from given
    where
        column_name in ('actual_equity', 'actual_us_equity', 'actual_non_us_equity')
        and source != 'correction' and rule is null
    group by source, file, fund_id, fiscal_year
),

with_shares as (
    select
        * exclude (release_rank, is_withdrawn),
        false as is_derived
    from given
    where not is_withdrawn
    union all by name
    select
        source,
        file,
        line,
        fund_id,
        fiscal_year,
        'foreign_equity_share' as column_name,
        abroad / (domestic + abroad) as number,
        false as is_superseded,
        true as is_derived
    from equity
    where
        domestic > 0 and abroad >= 0
        and (total is null or abs(domestic + abroad - total) <= {{ var('weight_rounding') }})
)

select
    with_shares.* exclude (rule),
    file_order.* exclude (file),
    fund_columns.kind,
    coalesce(fund_columns.grain, 'weight') as grain,
    -- A correction may be unusual, but not impossible. Its zero for money may still be a blank.
    coalesce(
        case
            when with_shares.source != 'correction' or fund_columns.kind = 'money'
                then ranges.lowest_accepted
        end,
        ranges.lowest
    ) as lowest_allowed,
    coalesce(
        case when with_shares.source != 'correction' then ranges.highest_accepted end,
        ranges.highest
    ) as highest_allowed,
    case
        when with_shares.rule is not null then with_shares.rule
        when
            with_shares.number = 0 and with_shares.column_name like '%assets_usd'
            and true_zeros.fund_id is not null then null
        when with_shares.number not between lowest_allowed and highest_allowed then 'out_of_range'
        when fund_columns.kind = 'flag' and with_shares.number not in (0, 1) then 'out_of_range'
        when
            with_shares.column_name = 'fiscal_year_end' and with_shares.source != 'correction'
            and year(try_cast(with_shares.text as date)) - with_shares.fiscal_year
            not between 0 and cast(with_shares.source != 'ppd' as integer)
            then 'year_end_outside_year'
    end as rule
from with_shares
inner join file_order using (file)
left join fund_columns using (column_name)
left join ranges using (quantity)
left join {{ ref('int_true_zeros') }} as true_zeros using (fund_id, fiscal_year)
