"""What carries from one night to the next."""

import duckdb
import pytest

from warehouse.status import describe_status

USERS_OBJECTS = """
create schema mine;
create type mood as enum ('calm', 'worried');
create sequence numbers;
create table mine.watched (id integer primary key default nextval('numbers'), fund text, mood mood);
insert into mine.watched (fund, mood) values ('it''s', 'worried');
create table mine.calls (id integer references mine.watched (id), twice as (2 * id), note text);
insert into mine.calls values (1, 'rang');
create table marts."My ""odd"" table" as select 1 as one;
create view fund_count as select count(*) as funds from marts.funds;
create macro percent(x) as 100 * x;
comment on table mine.watched is 'Mine';
"""


def test_a_night_with_nothing_new_builds_nothing_unless_forced(quick):
    assert "Nothing has changed" in quick.refresh(fault="crash").stdout
    assert quick.refresh("--force").returncode == 0
    quick.home.report.unlink()
    assert quick.refresh().returncode == 0
    assert [run.status for run in quick.runs][1:] == ["unchanged", "succeeded", "succeeded"]


def test_users_objects_survive_refreshes_and_restores(quick):
    with duckdb.connect(quick.home.warehouse) as connection:
        connection.execute(USERS_OBJECTS)
    quick.drop_one_fund()
    for command in (["refresh", "--offline"], ["restore"]):
        result = quick.run(*command)
        assert result.returncode == 0, result.stderr
        assert quick.query("from mine.watched") == [(1, "it's", "worried")]
        assert quick.query("from mine.calls") == [(1, 2, "rang")]
        assert quick.query('select percent(one) from marts."My ""odd"" table"') == [(100,)]
        assert quick.query("from fund_count") == [(quick.fund_count,)]
    assert ("Mine",) in quick.query("select comment from duckdb_tables()")
    with duckdb.connect(quick.home.warehouse) as connection:
        added = connection.sql("insert into mine.watched (fund) values ('new') returning id")
        assert added.fetchall() == [(2,)]


def test_a_view_on_a_table_that_is_gone_does_not_stop_the_night(quick):
    with duckdb.connect(quick.home.warehouse) as connection:
        connection.execute("create table t (x int); create view v as from t; drop table t")
    assert quick.refresh().returncode == 0


@pytest.mark.parametrize(
    ("release", "reason"),
    [
        ("delete from marts.funds where hash(fund_id) % 2 = 0", "funds would be lost"),
        (
            "update marts.fund_years set actuarial_liability_usd = null where fiscal_year > 2010",
            "yearly liabilities of US public funds would be lost",
        ),
        (
            """update marts.fund_years set market_assets_usd = 1.3 * market_assets_usd
            where fiscal_year = 2015""",
            "The assets of US public funds in fiscal 2015 would move by +30%",
        ),
    ],
)
def test_an_implausible_release_is_held_back(quick, release, reason):
    before = quick.query("from marts.fund_years order by all")
    quick.alter_build(release)
    result = quick.refresh("--force")
    assert (result.returncode, quick.runs[-1].status) == (1, "held back")
    assert reason in result.stderr
    assert "--accept" in result.stderr
    assert quick.query("from marts.fund_years order by all") == before


def test_a_new_year_in_another_unit_is_held_back_and_a_plain_one_is_not(quick):
    add_year = """insert into marts.fund_years
        select * replace (fiscal_year + 1 as fiscal_year,
            {} * market_assets_usd as market_assets_usd)
        from marts.fund_years qualify fiscal_year = max(fiscal_year) over (partition by fund_id)"""
    quick.alter_build(add_year.format(1.1))
    assert "new reports" in quick.refresh().stdout
    quick.alter_build(add_year.format(2))
    assert "2.00 times those of the year before" in quick.refresh().stderr


def test_an_accepted_release_is_published_and_one_command_undoes_it(quick):
    old = quick.fund_count
    assert "no previous warehouse" in quick.run("restore").stderr
    quick.alter_build("delete from marts.funds where hash(fund_id) % 2 = 0")
    assert quick.refresh("--accept").returncode == 0
    assert quick.fund_count < old
    assert quick.run("restore").returncode == 0
    assert (quick.fund_count, quick.home.report.read_text()) == (old, f"{old} funds")
    assert "held back" in quick.refresh().stderr


def test_each_run_records_what_changed_and_keeps_the_earlier_changes(quick):
    [(fund, rate)] = quick.query(
        "select fund_id, discount_rate from fund_years where fiscal_year = 2015 order by 1 limit 1"
    )
    quick.alter_build(
        f"""update marts.fund_years set discount_rate = 0.01
        where fund_id = '{fund}' and fiscal_year = 2015;
        update marts.nowcast set funded_ratio = funded_ratio + 0.1 where fund_id = '{fund}'"""
    )
    quick.refresh()
    quick.refresh("--force")
    restated, moved = quick.query(
        "select run_id, kind, fund_id, measure, old_value, new_value from changes order by 2 desc"
    )
    assert restated == (quick.runs[1].run_id, "restatement", fund, "discount_rate", rate, 0.01)
    assert moved[1:4] == ("move", fund, "nowcast.funded_ratio")
    assert moved[5] - moved[4] == pytest.approx(0.1)


def test_status_is_unhealthy_when_no_refresh_has_run_for_too_long(quick):
    assert describe_status(quick.home)[1] == []
    quick.home.settings.write_text("[guard]\nstale_after_hours = 1e-9")
    result = quick.run("status")
    assert (result.returncode, "The warehouse is stale" in result.stdout) == (1, True)


@pytest.mark.parametrize("mistake", ["", "[gaurd]"])
def test_a_failed_night_calls_the_webhook_and_never_shows_its_address(quick, alerts, mistake):
    quick.home.settings.write_text(quick.home.settings.read_text() + mistake)
    result = quick.refresh("--force", fault="crash")
    assert [call["status"] for call in alerts] == ["failed"]
    assert ("gaurd" if mistake else "a bug") in alerts[0]["text"]
    written = [
        file.read_bytes()
        for file in quick.home.root.rglob("*.*")
        if file.is_file() and file != quick.home.settings
    ]
    assert not any(b"s3cret" in text for text in [*written, result.stderr.encode()])


def test_the_nights_copy_is_made_also_when_nothing_changed(quick):
    quick.home.settings.write_text('[publish]\ntargets = ["copy"]')
    quick.refresh()
    (quick.home.root / "copy" / "funds.parquet").unlink()
    assert "Nothing has changed" in quick.refresh().stdout
    assert (quick.home.root / "copy" / "funds.parquet").exists()
