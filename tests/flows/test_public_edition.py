"""The two editions over several nights. The build is a stand-in, and all else is real."""

import shutil
from contextlib import nullcontext

import duckdb
import pytest

import warehouse
from flows.refresh import refresh
from tests.quick_refresh import write_report
from warehouse.errors import PensionsError
from warehouse.restricted import restricted_files, tables_in

SECRET, RESTATED = 1234567891.0, 2222222222.0


@pytest.fixture
def home(quick, monkeypatch):
    class Build:
        """Each panel holds one number: the assets in 2015 of the plan that its name ends with."""

        def __init__(self, home, inputs, *_):
            self.inputs, self.database = inputs, home.build / "warehouse.duckdb"

        def run(self):
            shutil.copyfile(quick.built, self.database)
            with duckdb.connect(self.database) as connection:
                for name, path in tables_in(self.inputs):
                    if not path.read_text().replace(".", "").isdigit():
                        raise PensionsError(f"{name}: {path.read_text()} is no number.")
                    connection.execute(
                        """insert into audit.source_files
                        (file, sha256, is_read, is_restricted, dataset)
                        values ($1, sha256($2), true, $3, $1)""",
                        [name, path.read_text(), name in restricted_files(self.inputs)],
                    )
                    connection.execute(
                        """update marts.fund_years set market_assets_usd = ?
                        where fund_id = ? and fiscal_year = 2015""",
                        [path.read_text(), f"ppd:{path.stem[-1]}"],
                    )

    monkeypatch.setattr("flows.build.Build", Build)
    monkeypatch.setattr(
        "flows.refresh.flow_runner", lambda *_, **__: nullcontext(lambda work: work())
    )
    monkeypatch.setattr("warehouse.publishing.write_report", write_report)
    (quick.home.inputs / "panels").mkdir()
    return quick.home


def put(home, name, value, *, restricted=False):
    (home.inputs / "panels" / f"{name}.csv").write_text(str(value))
    (home.inputs / "panels" / f"{name}.toml").write_text("restricted = true" * restricted)


def remove(home, name):
    for file in (home.inputs / "panels").glob(f"{name}.*"):
        file.unlink()


def night(home):
    return refresh(home, offline=True)


def query(home, sql):
    with warehouse.connect(home) as connection:
        return connection.sql(sql).fetchall()


def changes(home):
    sql = "select new_value from changes inner join runs using (run_id) order by run_id, 1"
    return [value for (value,) in query(home, sql)]


def holds(home, value):
    tables = query(home, "select schema_name || '.' || table_name from duckdb_tables()")
    found = (f"(from {table} as t where t::varchar like '%{value:.0f}%')" for (table,) in tables)
    return query(home, "select exists " + " or exists ".join(found)) == [(True,)]


def test_a_home_without_restricted_files_has_no_public_edition(home):
    put(home, "open1", RESTATED)
    night(home)
    assert not home.public.root.exists()


def test_the_public_edition_keeps_the_homes_past_but_no_table_of_the_users(home):
    put(home, "open1", RESTATED)
    night(home)
    with duckdb.connect(home.warehouse) as connection:
        connection.execute("create table mine as select 1")
    put(home, "open1", RESTATED + 1e6)
    put(home, "survey2", SECRET, restricted=True)
    night(home)
    assert changes(home.public) == [RESTATED, RESTATED + 1e6]
    assert (holds(home, SECRET), holds(home.public, SECRET)) == (True, False)
    assert not query(home.public, "from duckdb_tables() where table_name = 'mine'")

    stamp = home.public.warehouse.stat().st_mtime_ns
    put(home, "survey2", SECRET + 1e6, restricted=True)
    night(home)
    assert home.public.warehouse.stat().st_mtime_ns == stamp


@pytest.mark.parametrize("has_public_edition", [False, True])
def test_a_file_that_is_restricted_late_leaves_the_public_records_too(home, has_public_edition):
    put(home, "other3", RESTATED, restricted=has_public_edition)
    put(home, "survey2", SECRET)
    night(home)
    put(home, "survey2", SECRET, restricted=True)
    night(home)
    assert not holds(home.public, SECRET)


def test_a_fault_in_a_restricted_file_does_not_delay_the_public_edition(home):
    put(home, "open1", RESTATED)
    put(home, "survey2", f"about {SECRET}", restricted=True)
    with pytest.raises(PensionsError, match="no number"):
        night(home)
    assert (holds(home.public, RESTATED), holds(home.public, SECRET)) == (True, False)

    remove(home, "survey2")
    night(home)
    assert (holds(home, RESTATED), holds(home, SECRET)) == (True, False)


def test_a_removed_file_leaves_the_records_and_the_guard_lets_it_go(home):
    put(home, "open1", RESTATED)
    put(home, "survey2", SECRET * 1e3, restricted=True)
    refresh(home, offline=True, accept=True)
    remove(home, "survey2")
    assert "No file is restricted any more" in night(home).message
    assert (holds(home, SECRET), changes(home)) == (False, [RESTATED])
    assert night(home).status == "unchanged"
