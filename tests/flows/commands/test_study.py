import csv
from io import StringIO

import pytest
from click.testing import CliRunner

from flows.commands.study import command

EXAMPLE = """
[[model]]
name = "risk_on_funding"
formula = "discount_rate ~ lag(investment_return) + retiree_count"
where = "sponsor_type = 'public'"
effects = ["fund", "year"]
cluster = ["fund", "year"]
"""


def study(home, *arguments):
    return CliRunner().invoke(command, [*map(str, arguments), "--home", str(home)])


def test_a_users_file_runs_against_the_published_warehouse(demo_home, tmp_path):
    file = tmp_path / "mine.toml"
    file.write_text(EXAMPLE, encoding="utf-8")
    output = study(demo_home.root, file).output
    assert "synthetic" in output and "Prior-year investment return" in output
    assert "clustered by fund and year" in output and "Not identified" not in output


def test_it_prints_what_the_refresh_stored(demo_home, demo):
    output = study(demo_home.root, "andonov_b4", "--format", "csv").output
    printed = {(r["model"], r["term"]): r["estimate"] for r in csv.DictReader(StringIO(output))}
    stored = demo.sql("""
        select model, term, estimate from marts.regression_coefficients
        where study = 'andonov_b4' and estimate is not null""").fetchall()
    assert stored
    for model, term, estimate in stored:
        assert float(printed[model, term]) == pytest.approx(estimate)


def test_the_files_ending_chooses_the_format(demo_home, tmp_path):
    study(demo_home.root, "andonov_e2", "-o", tmp_path / "table.tex")
    assert (tmp_path / "table.tex").read_text(encoding="utf-8").startswith(r"\begin{table}")


def test_without_a_name_or_a_warehouse_it_lists_the_studies(tmp_path):
    assert "pennacchi_table_6" in study(tmp_path).output
    assert "There is no warehouse" in str(study(tmp_path, "andonov_e2").exception)


@pytest.mark.parametrize("name", ["warehouse.duckdb", "pensions.toml"])
def test_it_writes_over_neither_the_warehouse_nor_the_settings(tmp_path, name):
    result = study(tmp_path, "andonov_e2", "--format", "csv", "-o", tmp_path / name)
    assert result.exit_code == 2 and not (tmp_path / name).exists()
