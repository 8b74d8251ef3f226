import pytest

from flows.build import Build, call_analysis
from pyengine.linking import link_funds
from warehouse.build_database import connect, write_tables
from warehouse.home import Home
from warehouse.readers import read_inputs
from warehouse.settings import Settings


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    """Runs the readers and dbt's cleaning over an inputs folder, and gives the build."""

    def build_from(inputs, **settings):
        home = Home(tmp_path_factory.mktemp("home"))
        home.build.mkdir(parents=True)
        build = Build(home, inputs, Settings(**settings))
        raw = read_inputs(inputs)
        build.load(raw)
        tables = {f"raw.{name}": table for name, table in raw.items()}
        write_tables(build.database, "results", call_analysis(link_funds.analysis, {}, tables))
        audit = (
            "+data_issues",
            "+restatements",
            "+value_sources",
            "+disagreements",
            "+int_gasb67_lines",
        )
        marts = ("+path:models/marts/base", *audit, "--exclude", "plan_names")  # an analysis
        build.dbt.invoke("build", "--select", *marts)
        return build

    return build_from


@pytest.fixture(scope="module")
def rows(build):
    """Queries the module's `build`."""

    def query(sql):
        with connect(build.database) as connection:
            connection.execute("set search_path = 'marts,audit'")
            return connection.sql(sql).fetchall()

    return query
