-- Where does one of my datasets differ from the Public Plans Data, or from any other source?
--
-- One row for each column on which they disagree. Differences are the dataset's value less the
-- other's, as a share of it for money and counts. audit.disagreements lists each value, and
-- marts.fund_links the funds that are not linked, which cannot be compared.
--
-- $dataset =: a dataset, as in audit.source_files; by default each
-- $against = ppd: the dataset to compare it with

with sides as (
    select
        fund_id,
        fiscal_year,
        column_name,
        case when dataset = $against then other_dataset else dataset end as own_dataset,
        dataset != $against as is_own_used,
        case when is_own_used then -difference else difference end
        / case
            when not regexp_matches(column_name, '_(usd|count)$') then 1
            else nullif(try_cast(if(is_own_used, other_value, value) as double), 0)
        end as gap
    from audit.disagreements
    where $against in (dataset, other_dataset)
)

select
    own_dataset as dataset,
    column_name,
    count(*) as differing_count,
    count(distinct fund_id) as fund_count,
    count(*) filter (where is_own_used) as own_used_count,
    median(gap) as median_difference,
    arg_max(gap, (abs(gap), fund_id, fiscal_year)) as largest_difference,
    arg_max(fund_id || ' in ' || fiscal_year, (abs(gap), fund_id, fiscal_year)) as largest_at
from sides
where $dataset is null or own_dataset = $dataset
group by own_dataset, column_name
order by own_dataset asc, differing_count desc, column_name asc
