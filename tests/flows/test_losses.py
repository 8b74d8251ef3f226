"""Publishing loses nothing: no user's table, no restore point, no reader's access."""

import os
import stat
import tempfile
from pathlib import Path

import duckdb
import pytest

from tests.support import require
from warehouse.status import describe_status

BLOCK = 262_144  # DuckDB's, after three headers of 4,096 bytes
NOBODY = 65534
HALF_THE_FUNDS = "delete from marts.funds where hash(fund_id) % 2 = 0"


def write(quick, sql):
    with duckdb.connect(quick.home.warehouse) as connection:
        connection.execute(sql)


def truncate(quick):
    os.truncate(quick.home.warehouse, 20_000)


def damage_a_block(quick):
    """One that holds a table of ours. The file's size and time stay as they were."""
    [(block,)] = quick.query("select max(block_id) from pragma_storage_info('marts.fund_years')")
    times = quick.home.warehouse.stat()
    with quick.home.warehouse.open("r+b") as file:
        file.seek(3 * 4096 + block * BLOCK + 100)
        file.write(b"damage")
    os.utime(quick.home.warehouse, ns=(times.st_atime_ns, times.st_mtime_ns))


@pytest.mark.parametrize("damage", [truncate, damage_a_block])
def test_damage_neither_lifts_the_guard_nor_costs_a_users_table(quick, alerts, damage):
    old = quick.fund_count
    write(quick, "create table notes as select 42")
    quick.refresh()
    damage(quick)
    damaged = quick.home.warehouse.read_bytes()
    assert "is damaged" in describe_status(quick.home)[1][0]

    quick.alter_build(HALF_THE_FUNDS)
    assert "was damaged" in quick.refresh().stderr
    assert "held back" in quick.refresh().stderr
    assert (quick.fund_count, quick.query("from notes")) == (old, [(42,)])
    assert [alert["status"] for alert in alerts] == ["held back"] * 2
    assert [file.read_bytes() for file in quick.home.state.glob("unreadable-*")] == [damaged]


def test_a_night_with_nothing_new_mends_a_damaged_block_and_alerts(quick, alerts):
    damage_a_block(quick)
    result = quick.refresh()
    assert (result.returncode, "was damaged" in result.stderr) == (0, True)
    assert [alert["status"] for alert in alerts] == ["warning"]
    assert describe_status(quick.home)[1] == []


def test_a_users_latest_table_is_saved_from_a_partly_damaged_file(quick):
    write(quick, "create table notes as select 42")
    damage_a_block(quick)
    assert quick.run("restore").returncode == 0
    assert quick.query("from notes") == [(42,)]
    assert describe_status(quick.home)[1] == []


@pytest.mark.parametrize("is_opened_by_a_client", [False, True])
def test_a_deleted_warehouse_does_not_lift_the_guard(quick, is_opened_by_a_client):
    write(quick, "create table notes as select 42")
    quick.home.warehouse.chmod(0o600)
    quick.refresh()
    quick.home.warehouse.unlink()
    if is_opened_by_a_client:
        write(quick, "select 1")
    quick.alter_build(HALF_THE_FUNDS)
    errors = quick.refresh().stderr
    assert ("was gone" in errors, "held back" in errors) == (True, True)
    assert (quick.query("from notes"), access(quick.home.warehouse)[2]) == ([(42,)], 0o600)


def test_with_no_good_copy_the_night_says_that_nothing_was_compared(quick):
    quick.home.last_good.unlink()
    truncate(quick)
    result = quick.refresh()
    assert (result.returncode, "was not compared" in result.stderr) == (0, True)
    assert not quick.home.previous.exists()


def access(file):
    return file.stat().st_uid, file.stat().st_gid, stat.S_IMODE(file.stat().st_mode)


def test_what_is_replaced_keeps_its_owner_group_and_mode(quick):
    quick.home.settings.write_text('[publish]\ntargets = ["copy"]')
    quick.refresh()
    files = [quick.home.warehouse, quick.home.report, quick.home.root / "copy/funds.parquet"]
    for file in files:
        file.chmod(0o640)
        if os.geteuid() == 0:
            os.chown(file, NOBODY, NOBODY)
    wanted = access(quick.home.warehouse)
    quick.drop_one_fund()
    assert quick.refresh().stderr == ""
    assert {access(file) for file in (*files, quick.home.previous, quick.home.last_good)} == {
        wanted
    }


def test_a_linked_warehouse_is_replaced_where_it_lies(quick):
    require(Path("/dev/shm").is_dir(), "there is no second file system")
    old = quick.fund_count
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        place = Path(folder, "shared.duckdb")
        place.write_bytes(quick.home.warehouse.read_bytes())
        quick.home.warehouse.unlink()
        quick.home.warehouse.symlink_to(place)
        quick.drop_one_fund()
        for command, count in ((["refresh", "--offline"], old - 1), (["restore"], old)):
            assert quick.run(*command).returncode == 0
            assert (quick.home.warehouse.readlink(), quick.fund_count) == (place, count)
        assert list(place.parent.iterdir()) == [place]


def test_a_table_with_a_key_to_itself_is_carried_over(quick):
    write(
        quick,
        """create table staff (id int primary key, boss int references staff (id));
        insert into staff values (3, null); insert into staff values (2, 3), (4, 3);
        insert into staff values (1, 2)""",
    )
    assert quick.refresh().stderr == ""
    assert quick.query("from staff order by id") == [(1, 2), (2, 3), (3, None), (4, 3)]


def test_restore_takes_every_target_back_and_names_one_that_it_cannot(quick):
    old = quick.fund_count
    quick.home.settings.write_text('[publish]\ntargets = ["copy"]')
    quick.drop_one_fund()
    quick.refresh()
    quick.home.settings.write_text('[publish]\ntargets = ["pensions.toml/closed", "copy"]')
    result = quick.run("restore")
    assert "Target 1 under [publish] still has its old data" in result.stderr
    copied = duckdb.read_parquet(str(quick.home.root / "copy/funds.parquet"))
    assert (result.returncode, quick.fund_count, len(copied)) == (1, old, old)


def test_the_restore_point_is_the_last_different_publication(quick):
    old = quick.fund_count
    quick.drop_one_fund()
    quick.refresh()
    quick.home.settings.write_text('[publish]\ntargets = ["copy"]')
    assert "Nothing has changed" in quick.refresh().stdout
    quick.alter_build("update marts.nowcast set funded_ratio = nextafter(funded_ratio, 9)")
    assert "Published" in quick.refresh().stdout
    quick.run("restore")
    assert quick.fund_count == old
