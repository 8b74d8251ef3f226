import duckdb
import pytest

import warehouse
from tests.small_warehouse import publish
from warehouse.errors import PensionsError


def fund_count(connection):
    return connection.sql("select count(*) from marts.funds").fetchall()[0][0]


def test_a_new_connection_sees_the_newest_publication_while_an_old_one_keeps_its_own(tmp_path):
    home = publish(tmp_path)
    with warehouse.connect(home) as before:
        publish(tmp_path, "delete from marts.funds where fund_id = 'b'")
        with warehouse.connect(home) as after:
            assert (fund_count(before), fund_count(after)) == (2, 1)


def test_the_home_is_text_or_the_environments_or_the_current_folder(tmp_path, monkeypatch):
    one = publish(tmp_path / 'José\'s "home"', "delete from marts.funds where fund_id = 'b'")
    monkeypatch.chdir(publish(tmp_path / "two").root)
    monkeypatch.delenv("PENSIONS_HOME", raising=False)
    assert fund_count(warehouse.connect(str(one.root))) == 1
    assert fund_count(warehouse.connect()) == 2
    monkeypatch.setenv("PENSIONS_HOME", str(one.root))
    assert fund_count(warehouse.connect()) == 1


def test_the_connection_is_read_only(tmp_path):
    with pytest.raises(duckdb.Error, match="read-only"):
        warehouse.connect(publish(tmp_path)).execute("delete from funds")


def test_an_empty_home_says_how_to_build_a_warehouse(tmp_path):
    with pytest.raises(PensionsError, match="pensions refresh"):
        warehouse.connect(tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_file_that_is_no_database_is_named(tmp_path):
    (tmp_path / "warehouse.duckdb").write_text("not a database")
    with pytest.raises(PensionsError, match=r"warehouse\.duckdb cannot be read"):
        warehouse.connect(tmp_path)
