"""Which changed input most likely moved the `warehouse` away from the `old` one."""

from contextlib import suppress

import duckdb

STARTLING = 15  # standard deviations: the crash of October 1987 was about as many

_FILES = """
select file, case when before.sha256 is null then 'new' when after.sha256 is null then 'gone'
    else 'changed' end
from (from old.audit.source_files where is_read) as before
full join (from warehouse.audit.source_files where is_read) as after using (file)
where before.sha256 is distinct from after.sha256 order by file
"""
# Each of these gives the files' weights. That of a fund's file is the share of values that differ.
_BY_FUND_VALUES = """
select unnest(list_distinct([before.file, after.file])) as file,
    count(*) / (select count(*) from old.audit.value_sources)
from old.audit.value_sources as before
full join warehouse.audit.value_sources as after using (fund_id, fiscal_year, column_name)
where before.value is distinct from after.value
group by before.file, after.file
"""
# That of a market file is the share of a series' past that differs, or 1 for a startling new step.
_BY_SERIES = f"""
with steps as (
    select *, case kind
        when 'return' then value
        when 'yield' then value - lag(value) over by_date
        else value / nullif(lag(value) over by_date, 0) - 1
    end as step
    from (
        select *, false as is_new from old.marts.market_series
        union all by name select *, true as is_new from warehouse.marts.market_series
    )
    window by_date as (partition by is_new, series, frequency, maturity_years order by date)
),
pairs as (
    select series, coalesce(after.file, before.file) as file, before.file as old_file, after.step,
        date <= (select max(date) from old.marts.market_series) - 366 or before.step is not null
            as is_past,
        coalesce(
            abs(after.step - before.step) > 1e-9, (after.step is null) != (before.step is null)
        ) as differs,
        stddev(before.step) over (partition by series, frequency, maturity_years) as usual_step
    from (from steps where not is_new) as before
    full join (from steps where is_new) as after using (series, frequency, maturity_years, date)
),
files as (
    select series, file, old_file, count(*) filter (where differs and is_past)
        / sum(count(*)) over (partition by series) as share,
        bool_or(differs and abs(step) > {STARTLING} * usual_step) as is_startling
    from pairs group by series, file, old_file
)
select unnest(list_distinct([file, old_file])), case when is_startling then 1 else share end
from files
"""


def changed_files(connection: duckdb.DuckDBPyConnection) -> dict[str, str]:
    """Each file that is new, changed or gone."""
    return dict(connection.sql(_FILES).fetchall())


def name_suspect(connection: duckdb.DuckDBPyConnection, *, could_be_markets: bool) -> str:
    changed = changed_files(connection)
    if not changed:
        return "No input has changed, so look at the settings."
    weights: dict[str, float] = {}
    for query in [_BY_FUND_VALUES, _BY_SERIES][: 1 + could_be_markets]:
        with suppress(duckdb.CatalogException, duckdb.BinderException):
            for file, weight in connection.sql(query).fetchall():
                weights[file] = weights.get(file, 0) + weight

    def likelihood(name: str) -> tuple[float, bool, bool]:
        """A mapping answers for its table, and a new file for the one that it displaces."""
        tables = [file for file in weights if _is_mapping_of(name, file)]
        weight = max(weights.get(file, 0) for file in (name, *tables))
        return round(weight, 6), changed[name] != "gone", not tables

    suspect = max(changed, key=likelihood)
    others = f", one of {len(changed)} inputs that differ" * (len(changed) > 1)
    return f"The likeliest cause is {suspect}, which is {changed[suspect]}{others}."


def _is_mapping_of(mapping: str, table: str) -> bool:
    return mapping in (f"{table}.toml", f"{table.rpartition('.')[0]}.toml")
