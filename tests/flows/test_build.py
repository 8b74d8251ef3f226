import shutil

import pytest

from flows.build import call_analysis
from pyengine.analysis import writes
from tests.support import pensions
from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.readers import read_inputs
from warehouse.required_inputs import require_sources
from warehouse.runs import read_runs


def test_a_missing_inputs_folder_fails_at_once_and_shows_in_status(tmp_path):
    result = pensions("refresh", "--home", tmp_path, "--offline")
    assert (result.returncode, "There is no inputs folder" in result.stderr) == (1, True)
    status = pensions("status", "--home", tmp_path)
    assert (status.returncode, "There is no inputs folder" in status.stdout) == (1, True)


def test_missing_sources_are_all_named_with_where_to_get_them(demo_home, tmp_path):
    shutil.copytree(demo_home.inputs / "french", tmp_path / "french")
    with pytest.raises(PensionsError) as raised:
        require_sources(read_inputs(tmp_path), tmp_path)
    message = str(raised.value)
    assert all(f"inputs/{source}/" in message for source in ("ppd", "treasury", "bls"))
    assert "french" not in message.replace(str(tmp_path), "")


def test_an_analysis_gets_the_tables_that_it_names_and_its_error_names_it():
    @writes("halves")
    def halves(*, numbers):
        return {"halves": [1 / number for number in numbers]}

    assert call_analysis(halves.analysis, {}, {"numbers": [2]}) == {"halves": [0.5]}
    with pytest.raises(PensionsError, match="The analysis halves failed: ZeroDivisionError"):
        call_analysis(halves.analysis, {}, {"numbers": [0]})


def test_an_analysis_must_return_what_it_declares():
    @writes("halves")
    def halves():
        return {"thirds": []}

    with pytest.raises(PensionsError, match=r"declares \['halves'\], but gave \['thirds'\]"):
        call_analysis(halves.analysis, {}, {})


def test_the_demo_leaves_a_folder_with_other_data_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    result = pensions("demo", "--home", tmp_path)
    assert (result.returncode, "holds other data" in result.stderr) == (1, True)
    assert [file.name for file in tmp_path.iterdir()] == ["notes.txt"]


def test_init_writes_templates_that_load_and_overwrites_nothing(tmp_path):
    home = Home(tmp_path)
    assert pensions("init", "--home", tmp_path).returncode == 0
    assert read_inputs(home.inputs)["panel_values"].is_empty()
    home.settings.write_text("# mine")
    assert pensions("init", "--home", tmp_path).returncode == 0
    assert (home.settings.read_text(), read_runs(home)) == ("# mine", [])


def test_help_imports_nothing_heavy():
    imported = pensions("--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    modules = {line.rpartition("|")[2].strip() for line in imported.splitlines()}
    assert "click" in modules
    assert not modules & {"duckdb", "polars", "prefect", "pydantic", "dbt"}
