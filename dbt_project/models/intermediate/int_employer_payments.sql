-- What was paid for the employers, where PPD files some of it under other contributions.
with accounts as (
    select * from {{ ref('int_accounts') }}
),

itemised_files as (
    select file from {{ ref('int_ppd_columns') }}
    where column_name = 'other_contributions_usd'
),

parts as (
    select
        accounts.fund_id,
        accounts.fiscal_year,
        chosen.number as regular_usd,
        greatest(accounts.other_employer_contributions_usd, 0) as irregular_usd,
        accounts.contributions_usd - accounts.employee_contributions_usd - regular_usd as rest_usd,
        -- A file that does not itemise them leaves them in the total.
        greatest(coalesce(accounts.other_contributions_usd, case
            when chosen.file not in (select itemised_files.file from itemised_files)
                then rest_usd - irregular_usd
        end), 0) as other_usd,
        -- The plan's own schedule of contributions counts what others paid for the employers.
        accounts.required_contribution_usd * nullif(accounts.required_paid_share, 0) - regular_usd
            as scheduled_usd
    from accounts
    inner join {{ ref('int_chosen_values') }} as chosen using (fund_id, fiscal_year)
    where chosen.column_name = 'employer_contributions_usd' and chosen.source = 'ppd'
),

-- Other contributions also hold transfers between plans, but those are neither large nor steady.
habits as (
    select
        *,
        median(other_usd / greatest(regular_usd + irregular_usd, 1)) over five_years as usual_share,
        count(*) filter (where other_usd > 0.1 * regular_usd and scheduled_usd > other_usd / 2)
            over (partition by fund_id) as scheduled_count
    from parts
    window five_years as (
        partition by fund_id order by fiscal_year range between 2 preceding and 2 following
    )
),

counted as (
    select
        *,
        greatest(
            least(coalesce(scheduled_usd, 0), greatest(rest_usd, irregular_usd + other_usd)),
            case
                when usual_share > 0.5 or (usual_share > 0.1 and scheduled_count >= 3)
                    then irregular_usd + other_usd
                when scheduled_usd is null then irregular_usd
            end
        ) as added_usd
    from habits
)

select
    fund_id,
    fiscal_year,
    round(regular_usd + added_usd) as paid_usd
from counted
where added_usd > 0.02 * regular_usd  -- the schedule is too coarse to place less
