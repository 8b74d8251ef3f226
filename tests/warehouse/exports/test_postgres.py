"""Against a real server, with psql and SQLAlchemy as the clients."""

import subprocess
import sys
import traceback
from dataclasses import dataclass
from pathlib import Path
from uuid import uuid4

import pytest
import sqlalchemy

import warehouse
from tests.small_warehouse import publish
from tests.support import pensions
from warehouse.errors import PensionsError
from warehouse.exports import export, postgres

NEW_DATA = (
    "delete from marts.funds where fund_id = 'b'; update marts.fund_years set active_count = 1"
)
NEW_COLUMN = "alter table marts.funds add column country varchar default 'US'"
TOTALS = "select (select count(*) from marts.funds), sum(active_count) from marts.fund_years"
OLD_TOTALS, NEW_TOTALS = "2|5000000007", "1|3"


@dataclass
class Database:
    port: int
    programs: Path
    name: str
    folder: Path

    def url(self, login="admin:admin"):
        return f"postgresql://{login}@127.0.0.1:{self.port}/{self.name}"

    def load(self, change="", login="admin:admin"):
        return export(publish(self.folder, change).warehouse, self.url(login))

    def psql(self, sql, login="admin:admin"):
        command = [self.programs / "psql", "-XAtq", self.url(login), "-c", sql]
        return subprocess.check_output(command, encoding="utf-8", timeout=60).strip()

    def connect(self):
        url = self.url().replace("postgresql", "postgresql+psycopg")
        return sqlalchemy.create_engine(url, poolclass=sqlalchemy.NullPool).connect()

    def new_role(self):
        role = f"role_{uuid4().hex}"
        self.psql(f"create role {role} login password 'secret'")
        return role, f"{role}:secret"


@pytest.fixture
def database(postgres_server, tmp_path):
    name = f"test_{uuid4().hex}"
    Database(*postgres_server, "postgres", tmp_path).psql(f"create database {name}")
    return Database(*postgres_server, name, tmp_path)


def test_every_value_key_and_comment_arrives(database):
    database.load()
    with database.connect() as target, warehouse.connect(database.folder) as source:
        for query in [
            "select * from marts.funds order by 1",
            "select * from marts.fund_years order by 1, 2",
        ]:
            assert target.exec_driver_sql(query).fetchall() == source.sql(query).fetchall()
        catalogue, table = sqlalchemy.inspect(target), ("fund_years", "marts")
        key = catalogue.get_pk_constraint(*table)["constrained_columns"]
        assert key == ["fund_id", "fiscal_year"]
        assert catalogue.get_columns(*table)[1]["comment"] == "The fund's fiscal_year."
        assert "It's 100% made up." in catalogue.get_table_comment(*table)["text"]


def test_readers_see_the_old_data_until_all_the_new_are_in(database, monkeypatch):
    database.load()
    seen, copy = [], postgres._copy

    def copy_and_look(*arguments):
        copy(*arguments)
        seen.append(database.psql(TOTALS))

    monkeypatch.setattr(postgres, "_copy", copy_and_look)
    database.load(NEW_DATA)
    assert seen == [OLD_TOTALS, OLD_TOTALS]
    assert database.psql(TOTALS) == NEW_TOTALS


def test_a_readers_open_transaction_keeps_its_data_and_blocks_no_load(database):
    database.load()
    with database.connect().execution_options(isolation_level="REPEATABLE READ") as reader:
        before = reader.exec_driver_sql(TOTALS).one()
        database.load(NEW_DATA)
        assert reader.exec_driver_sql(TOTALS).one() == before == (2, 5_000_000_007)


def test_grants_views_and_tables_survive_an_added_column(database):
    database.load()
    analyst, login = database.new_role()
    database.psql(
        f"""grant usage, create on schema marts to {analyst};
        grant select on all tables in schema marts to {analyst}"""
    )
    database.psql(
        "create view marts.mine as table marts.funds; create table marts.notes as select 7", login
    )
    database.load(f"{NEW_DATA}; {NEW_COLUMN}")
    query = "select mine.fund_id, country, notes.* from marts.mine, marts.funds, marts.notes"
    assert database.psql(query, login) == "a|US|7"


def test_a_lost_column_or_mart_stays_empty_for_the_views_on_it(database):
    database.load()
    database.psql("create view mine as select state from marts.funds")
    database.load("alter table marts.funds drop state; drop table marts.fund_years")
    assert database.psql("select count(*), count(state) from mine") == "2|0"
    assert database.psql("select count(*) from marts.fund_years") == "0"
    assert "No longer" in database.psql("select obj_description('marts.fund_years'::regclass)")


def test_a_changed_type_and_key_are_followed(database):
    database.load()
    database.load(
        """alter table marts.fund_years alter active_count type double;
        delete from marts.fund_years where fiscal_year = 2020;
        alter table marts.fund_years drop fiscal_year"""
    )
    query = "select active_count / 2 from marts.fund_years where fund_id = 'b'"
    assert database.psql(query) == "3.5"


def test_the_owner_of_the_schema_needs_no_other_right(database):
    loader, login = database.new_role()
    database.psql(f"create schema marts authorization {loader}")
    database.load(login=login)
    assert database.psql(TOTALS) == OLD_TOTALS


def test_a_failure_in_the_last_table_leaves_the_old_data_and_columns(database):
    database.load()
    with pytest.raises(PensionsError, match=r"keeps its old data.*duplicate key"):
        database.load(f"{NEW_DATA}; {NEW_COLUMN}; insert into marts.funds from marts.funds")
    assert database.psql(TOTALS) == OLD_TOTALS
    assert "country" not in database.psql(r"\d marts.funds")


def test_someone_elses_table_of_the_same_name_is_not_touched(database):
    database.psql("create schema marts; create table marts.funds as select 7")
    with pytest.raises(PensionsError, match=r"already has a marts\.funds"):
        database.load()
    assert database.psql("table marts.funds") == "7"


def test_no_delete_cascades_into_an_analysts_table(database):
    database.load()
    database.psql(
        """create table notes (fund_id text references marts.funds on delete cascade);
        insert into notes values ('a')"""
    )
    with pytest.raises(PensionsError, match="notes has a foreign key"):
        database.load()
    assert database.psql("table notes") == "a"


def test_the_command_prints_no_password(database):
    database.psql("drop role if exists ann; create role ann superuser login password 'hunter2@'")
    home = publish(database.folder)
    result = pensions("publish", database.url("ann:hunter2%40"), "--home", home.root)
    expected = f'Published 2 marts to PostgreSQL database "{database.name}" on 127.0.0.1.\n'
    assert (result.stdout, result.stderr) == (expected, "")


@pytest.mark.parametrize(
    "password", ["hunter2", "hunter2%zz", "x@hunter2", "hunter2/x", "%ffhunter2"]
)
def test_no_failure_shows_the_password(database, password):
    with pytest.raises(PensionsError) as caught:
        database.load(login=f"admin:{password}")
    assert "hunter2" not in "".join(traceback.format_exception(caught.value))


def test_without_the_extra_it_says_what_to_install(database, monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    with pytest.raises(PensionsError, match=r"pip install .pension-warehouse\[postgres\]"):
        database.load()


@pytest.mark.parametrize("comment", [None, "Funds. Published by Pension Warehouse."])
def test_a_table_renamed_as_an_archive_keeps_its_rows(database, comment):
    database.load()
    if comment:  # as the first release signed its tables
        for table in ("funds", "fund_years"):
            database.psql(f"comment on table marts.{table} is '{comment}'")
    database.psql("alter table marts.funds rename to funds_2025")
    database.load(NEW_DATA)
    assert database.psql("select count(*) from marts.funds_2025") == "2"
    assert database.psql(TOTALS) == NEW_TOTALS


def test_an_analysts_values_in_our_table_or_under_it_are_not_deleted(database):
    database.load()
    database.psql(
        """create table mine () inherits (marts.funds); insert into mine (fund_id) values ('z');
        alter table marts.funds add note text"""
    )
    database.load()
    database.psql("update marts.funds set note = 'rang'")
    with pytest.raises(PensionsError, match="added the column note"):
        database.load()
    assert database.psql("select count(note) from marts.funds") == "3"
