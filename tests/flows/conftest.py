import json
import os
import shutil
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import duckdb
import pytest

import warehouse
from tests.forked import run_forked
from warehouse.home import Home
from warehouse.querying.connection import literal
from warehouse.runs import read_runs

SMALL_TABLES = """funds fund_years fund_links annual_totals nowcast value_at_risk tracking_error
rediscounted_liabilities market_series runs changes data_issues source_files data_dictionary
disagreements"""


class QuickHome:
    """A home whose refreshes publish a small build, which a test can alter with SQL."""

    def __init__(self, folder):
        self.home, self.built = Home(folder / "home"), folder / "built.duckdb"

    def command(self, *arguments, fault="none"):
        prefix = [sys.executable, "-m", "tests.quick_refresh", self.built, fault]
        return [*prefix, *arguments, "--home", self.home.root]

    def run(self, *arguments, fault="none"):
        return run_forked(*self.command(*arguments, fault=fault)[2:])

    def refresh(self, *options, fault="none"):
        return self.run("refresh", "--offline", *options, fault=fault)

    def alter_build(self, sql):
        with duckdb.connect(self.built) as connection:
            connection.execute(sql)
        (self.home.inputs / "release.txt").write_bytes(os.urandom(8))

    def drop_one_fund(self):
        self.alter_build(
            "delete from marts.funds where fund_id = (select max(fund_id) from marts.funds)"
        )

    def query(self, sql):
        with warehouse.connect(self.home) as connection:
            return connection.sql(sql).fetchall()

    @property
    def fund_count(self):
        return self.query("select count(*) from marts.funds")[0][0]

    @property
    def runs(self):
        return read_runs(self.home)


@pytest.fixture(scope="session")
def first_night(demo_home, tmp_path_factory):
    folder = tmp_path_factory.mktemp("first_night")
    quick = QuickHome(folder)
    quick.home.inputs.mkdir(parents=True)
    with duckdb.connect(quick.built) as connection:
        connection.execute(
            f"""attach {literal(str(demo_home.warehouse))} as demo (read_only);
            create schema marts; create schema audit"""
        )
        tables = connection.execute(
            """select table_schema, table_name, bool_or(column_name = 'fund_id')
            from demo.audit.data_dictionary where list_contains(?, table_name) group by all""",
            [SMALL_TABLES.split()],
        ).fetchall()
        for schema, name, has_funds in tables:
            kept = {
                "data_dictionary": f"where list_contains({SMALL_TABLES.split()}, table_name)",
                "changes": "limit 0",
            }.get(name, "where fund_id like 'ppd:%'" if has_funds else "limit 500")
            connection.execute(f"create table {schema}.{name} as from demo.{schema}.{name} {kept}")
    result = quick.refresh()
    assert result.returncode == 0, result.stderr
    return folder


@pytest.fixture
def new_quick(first_night, tmp_path_factory):
    """Makes homes that have published once."""
    return lambda: QuickHome(
        shutil.copytree(first_night, tmp_path_factory.mktemp("quick") / "copy")
    )


@pytest.fixture
def quick(new_quick):
    return new_quick()


@pytest.fixture
def alerts(quick):
    """What the webhook of the quick home is sent."""
    calls = []

    class Hook(BaseHTTPRequestHandler):
        def do_POST(self):
            calls.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response_only(200)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Hook) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/s3cret"
        quick.home.settings.write_text(f'[schedule]\nwebhook = "{address}"\n')
        yield calls
        server.shutdown()
