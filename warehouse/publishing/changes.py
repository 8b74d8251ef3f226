"""`audit.changes`: what differs between the `old` warehouse and the new one."""

from duckdb import DuckDBPyConnection

MOVES_KEPT = 10  # of each measure

_CHANGES = """
create or replace temp macro figures(relation) as table
unpivot (
    select fund_id, fiscal_year, columns('_usd$|_rate$|_return$|_count$')::double
    from query_table(relation)
) on columns(* exclude (fund_id, fiscal_year)) into name measure value value;

create or replace temp macro estimates(nowcast, value_at_risk) as table
select fund_id, year(max(as_of)) as fiscal_year, 'nowcast.funded_ratio' as measure,
    arg_max(funded_ratio, as_of) as value
from query_table(nowcast) group by fund_id
union all
select fund_id, max(fiscal_year), 'value_at_risk.assets', arg_max(risk.value_at_risk, fiscal_year)
from query_table(value_at_risk) as risk where risk.measure = 'assets' group by fund_id;

create or replace temp view changes as
select fund_id, fiscal_year, measure, before.value as old_value, after.value as new_value,
    case
        when before.value is null then 'new_report'
        when after.value is null then 'withdrawn_report'
        else 'restatement'
    end as kind
from figures('old.marts.fund_years') as before
full join figures('warehouse.marts.fund_years') as after using (fund_id, fiscal_year, measure)
where abs(after.value - before.value) > 1e-6 * abs(before.value) or (
    -- A report comes or goes with its main figures, and is not listed column by column.
    (before.value is null or after.value is null)
    and measure in ('market_assets_usd', 'actuarial_liability_usd')
)
union all (
    select fund_id, after.fiscal_year, measure, before.value, after.value, 'move'
    from estimates('old.marts.nowcast', 'old.marts.value_at_risk') as before
    inner join estimates('warehouse.marts.nowcast', 'warehouse.marts.value_at_risk') as after
        using (fund_id, measure)
    where abs(after.value - before.value) > 1e-6
    qualify row_number() over (
        partition by measure order by abs(after.value - before.value) desc, fund_id
    ) <= {moves_kept}
)
"""


def record_changes(connection: DuckDBPyConnection, run_id: str) -> None:
    """Add this run's changes to those of the earlier runs."""
    connection.execute(_CHANGES.format(moves_kept=MOVES_KEPT))
    connection.execute("delete from warehouse.audit.changes")
    connection.execute("insert into warehouse.audit.changes by name from old.audit.changes")
    connection.execute(
        """insert into warehouse.audit.changes by name
        select ? as run_id, * from changes order by all""",
        [run_id],
    )
