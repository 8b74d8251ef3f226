-- Where the data came from, what was wrong with them, and how good the estimates are.

-- name: runs
-- Without their messages, which may name the analyst's folders and servers.
select started_at, command, status from audit.runs order by run_id desc limit 10;

-- name: files
select file, kind, row_count, release_date, is_read, note, left(sha256, 12) as checksum
from audit.source_files
order by kind in ('treasury', 'french', 'tsp', 'cboe', 'bls', 'z1', 'pivotalpath'), file;

-- name: series
select series, source, frequency, min(date) as first_date, max(date) as last_date
from marts.market_series
group by all
order by source, series, frequency;

-- name: issue_counts
select
    rule, action, count(*) as issue_count, count(distinct fund_id) as fund_count,
    arg_min(detail, issue_id) as example
from audit.data_issues
group by rule, action
order by action != 'set aside', issue_count desc, rule, action;

-- name: issues
select fund_id, fiscal_year, column_name, value, action, detail, file, line
from audit.data_issues
where action in ('set aside', 'flagged', 'mended', 'corrected')
order by action != 'set aside', fiscal_year desc nulls last, issue_id
limit 1000;

-- name: restatements
select * exclude (old_file), count(*) over () as total_count
from audit.restatements
order by abs(relative_change) desc nulls last, fund_id, fiscal_year, column_name
limit 200;

-- name: changes
select * exclude (run_id), count(*) over () as total_count
from audit.changes
where run_id = (select max(run_id) from audit.runs)
order by kind, fund_id, fiscal_year, measure
limit 200;

-- name: reasons
from numbered_reasons order by reason_id;

-- name: omission_counts
select peer_group, measure, reason, count(*) as year_count, count(distinct fund_id) as fund_count
from audit.omissions inner join marts.funds using (fund_id)
group by peer_group, measure, reason
order by peer_group != 'US public', peer_group, year_count desc, measure, reason;

-- name: doubtful_links
select source_fund_id, source_name, candidate_name, score
from marts.fund_links where status = 'review' order by source_fund_id;

-- name: accuracy
from marts.nowcast_accuracy
where years_ahead = 1 or period = 'all'
order by measure, years_ahead, method, fiscal_year;

-- name: breaches
from marts.value_at_risk_breaches order by peer_group, fiscal_year;

-- name: breach_tests
from marts.value_at_risk_coverage order by peer_group;
