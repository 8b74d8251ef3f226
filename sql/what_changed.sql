-- What did the last refresh that changed anything change?
--
-- New and withdrawn reports, restated values, and the largest moves in today's estimates. The
-- first refresh of a home has nothing to compare with.
--
-- $run =: a run_id of audit.runs; by default the last with changes

select
    changes.run_id,
    changes.kind,
    funds.fund_name,
    changes.fund_id,
    changes.fiscal_year,
    changes.measure,
    changes.old_value,
    changes.new_value
from audit.changes
left join marts.funds using (fund_id)
qualify changes.run_id = coalesce($run, max(changes.run_id) over ())
order by changes.kind, changes.measure, changes.fund_id, changes.fiscal_year
