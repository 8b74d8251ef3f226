"""A published warehouse of two marts, for tests that need no refresh."""

import duckdb

from warehouse.home import Home

_TABLES = """
    create schema marts;
    create schema audit;
    create table marts.funds (
        fund_id varchar, fund_name varchar, full_name varchar, state varchar,
        peer_group varchar, plan_type varchar, is_synthetic boolean
    );
    insert into marts.funds values
        ('a', 'Añasco Teachers', 'O''Brien "Trust",\nand more', 'PR', 'US public', '', false),
        ('b', '=1+1', '\\.', null, 'US public', 'general', false);
    create table marts.fund_years (
        fund_id varchar, fiscal_year integer, fiscal_year_end date, active_count bigint,
        funded_ratio double, loaded_at timestamp
    );
    insert into marts.fund_years values
        ('a', 2020, '2020-06-30', 5000000000, 0.1::double + 0.2, '2021-01-02 03:04:05'),
        ('a', 2021, '2021-06-30', null, 1e-300, null),
        ('b', 2021, '2021-12-31', 7, null, null);
"""
_DICTIONARY = """
    create table audit.data_dictionary as
    select
        schema_name as table_schema, table_name,
        'One row of ' || table_name || '. It''s 100% made up.' as table_description,
        column_index as position, column_name, lower(data_type) as data_type,
        'The fund''s ' || column_name || '.' as description,
        column_name in ('fund_id', 'fiscal_year') as is_key
    from duckdb_columns() where schema_name = 'marts';
"""


def publish(folder, change=""):
    """Build the file, with `change` applied to its marts, and swap it in as a refresh does."""
    home = Home(folder)
    folder.mkdir(exist_ok=True)
    build = folder / "build.duckdb"
    with duckdb.connect(build) as connection:
        connection.execute(f"{_TABLES}; {change}; {_DICTIONARY}")
    build.replace(home.warehouse)
    return home
