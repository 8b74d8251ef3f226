import json

import pytest
from click.testing import CliRunner

from flows.cli import cli
from tests.small_warehouse import publish
from tests.support import pensions
from warehouse.errors import PensionsError


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return publish(tmp_path_factory.mktemp("home"))


def sql(home, *arguments, stdin=None):
    return CliRunner().invoke(cli, ["sql", *map(str, arguments), "--home", home.root], stdin)


def records(home, *arguments, stdin=None):
    return json.loads(sql(home, *arguments, "--format", "json", stdin=stdin).stdout)


def test_a_query_comes_from_the_argument_a_file_or_standard_input(home, tmp_path):
    text = "create temp table t as from funds;\nselect count(*) as n from t -- done"
    file = tmp_path / "my query.sql"
    file.write_text(text, encoding="utf-8-sig")
    assert records(home, text) == records(home, file) == [{"n": 2}]
    assert records(home, "-", stdin=text) == [{"n": 2}]


def test_a_parameter_stays_text(home):
    assert [row["fund_id"] for row in records(home, "find_plan", "name=o'brien")] == ["a"]
    assert records(home, "find_plan", "name=') or true --") == []


def test_a_file_gives_its_parameters_defaults(home, tmp_path):
    file = tmp_path / "own.sql"
    file.write_text("-- $a = 5: one\n-- $b =: two\nselect $a::integer as a, $b::varchar as b")
    assert records(home, file) == [{"a": 5, "b": None}]
    assert records(home, file, "a=6", "b=x=y") == [{"a": 6, "b": "x=y"}]


def test_the_list_needs_no_warehouse(tmp_path):
    listed = CliRunner().invoke(cli, ["sql", "--home", tmp_path]).stdout
    assert "find_plan name=...\n    Which plans match" in listed


def test_the_ending_of_the_output_chooses_its_format(home, tmp_path):
    sql(home, "select 1 as n", "--output", tmp_path / "result.CSV")
    assert (tmp_path / "result.CSV").read_text() == "n\n1\n"


def test_a_statement_without_a_result_says_so(home):
    assert "no result" in sql(home, "set threads = 1").stderr
    assert records(home, "select 1 as Success") == [{"Success": 1}]


def test_synthetic_data_are_announced_apart_from_the_result(tmp_path):
    home = publish(tmp_path, "update marts.funds set is_synthetic = true")
    result = sql(home, "select 1 as n", "--format", "csv")
    assert result.stdout == "n\n1\n"
    assert "synthetic" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["select fund_nam from funds"], 'Candidate bindings: "fund_name"'),
        (["select fund_name::integer from funds"], "Could not convert"),
        (["drop table funds"], "read-only"),
        (["find_plans"], "Did you mean find_plan?"),
        (["find_plan"], "needs name=..., which is any part"),
        (["find_plan", "nam=a"], "no parameter nam. It takes name."),
        (["find_plan", "name=New", "York"], "Put quotes"),
        (["absent.sql"], "absent.sql cannot be read"),
        (["select 1", "--output", "absent/result.csv"], "cannot be written"),
    ],
)
def test_a_mistake_is_explained(home, arguments, message):
    error = sql(home, *arguments).exception
    assert isinstance(error, PensionsError)
    assert message in str(error)


def test_an_output_that_cannot_be_meant_is_refused(home):
    assert "--output result.xlsx" in sql(home, "select 1", "--format", "xlsx").stderr
    assert "End --output with" in sql(home, "select 1", "--output", home.root / "a.doc").stderr
    assert "itself" in sql(home, "select 1", "--format", "csv", "--output", home.warehouse).stderr
    assert records(home, "select count(*) as n from funds") == [{"n": 2}]


def test_a_mistake_prints_duckdbs_message_and_no_traceback(home):
    result = pensions("sql", "selec 1", "--home", home.root)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith("Error: Parser Error")
    assert "Traceback" not in result.stderr


def test_csv_is_utf8_in_any_locale(home):
    arguments = ["find_plan", "name=teachers", "--format", "csv", "--home", home.root]
    assert "Añasco" in pensions("sql", *arguments, env={"PYTHONIOENCODING": "ascii"}).stdout


def test_a_ready_query_imports_nothing_heavy(home):
    result = pensions(
        "sql", "find_plan", "name=a", "--home", home.root, env={"PYTHONPROFILEIMPORTTIME": "1"}
    )
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "duckdb" in imported
    assert not imported & {"numpy", "pandas", "polars", "pyarrow", "pydantic", "prefect", "dbt"}
