"""Every published measure has a range, and the data tests fail on values outside it."""

import shutil

import pytest
import yaml

from warehouse.build_database import connect
from warehouse.bundle import DBT_PROJECT
from warehouse.dbt import Dbt
from warehouse.errors import PensionsError
from warehouse.seeds import RANGES, read_seed

META = {
    f"{model['name']}.{column['name']}": column.get("meta", {})
    for path in (DBT_PROJECT / "models" / "marts").rglob("*.yml")
    for model in yaml.safe_load(path.read_text(encoding="utf-8"))["models"]
    for column in model["columns"]
}

# A table, a fault planted in its first row that meets a condition, and what the user must read.
FAULTS = [
    ("value_at_risk", "value_at_risk = 2.6e17", "true", "2.6e+17, but must be between 0 and 1e14"),
    ("tracking_error", "tracking_error = 12.5", "true", "12.5, but must be between 0 and 5"),
    ("simulation_risks", "discount_rate = 7", "true", "7.0, but must be between -0.1 and 0.5"),
    ("wage_correlations", "p_value = 1.3", "true", "1.3, but must be between 0 and 1"),
    ("regression_models", "r_squared = 1.2", "true", "1.2, but must be at most 1"),
    ("market_series", "value = 4.2", "kind = 'yield'", "4.2, but must be between -0.06 and 0.3"),
    ("rediscounted_liabilities", "market_duration = 1", "market_rate < discount_rate", "1.0, but"),
    ("covariances", "correlation = 'nan'", "true", "nan, but must be finite"),
    ("nowcast_totals", "funded_ratio_low = 9", "true", "9.0, but must be at most"),
    ("stress_tests", "funded_ratio = 75", "true", "75.0, but must be equal to"),
    ("simulation_percentiles", "funded_ratio_p25 = 99", "true", "99.0, but must be at most"),
    (
        "regression_coefficients",
        "p_value = 0.01",
        "confidence_low < 0 and confidence_high > 0",
        "0.01, but must be at least 0.05",
    ),
]


def test_every_published_double_has_a_range(demo):
    doubles = demo.sql(
        """select table_name || '.' || column_name from duckdb_columns()
        where schema_name = 'marts' and data_type = 'DOUBLE'"""
    ).fetchall()
    assert len(doubles) > 400
    assert [name for (name,) in doubles if "range" not in META[name]] == []


def test_a_measure_with_no_bounds_is_held_to_other_columns_if_any_bear_on_it():
    assert {name for name, meta in META.items() if meta == {"range": "unbounded"}} == {
        "optimal_deviations.deviation_slope",
        "placebo_draws.estimate",
        "regression_coefficients.placebo_mean",
        "replication_checks.published",
    }


def test_no_check_is_lost_to_a_misspelling():
    words = {word for meta in META.values() for word in meta}
    assert words <= {"range", "range_where", "at_least", "at_most", "equals"}
    assert {row["quantity"] for row in read_seed("fund_columns")} <= {"", *RANGES}


def test_what_is_accepted_from_a_source_is_possible():
    for row in RANGES.values():
        names = ("lowest", "lowest_accepted", "highest_accepted", "highest")
        bounds = [float(row[name]) for name in names if row[name]]
        assert bounds == sorted(bounds), row


def test_planted_faults_are_named_by_table_key_column_value_and_range(demo_home, tmp_path):
    # The folder's name reaches SQL, in the path of the ranges.
    dbt = Dbt(tmp_path / "Ann's [2024] home", target=tmp_path / "target")
    shutil.copyfile(demo_home.warehouse, dbt.database)
    keys = dbt.dictionary().filter("is_key")
    expected = {}
    with connect(dbt.database) as connection:
        for table, fault, rows, complaint in FAULTS:
            names = keys.filter(table_name=table)["column_name"]
            [row] = connection.execute(
                f"""update marts.{table} set {fault}
                where rowid = (select min(rowid) from marts.{table} where {rows})
                returning {", ".join(names)}"""
            ).fetchall()
            key = [f"{name} {value}" for name, value in zip(names, row, strict=True)]
            expected[table] = [*key, f": {fault.split()[0]} is {complaint}"]

    with pytest.raises(PensionsError) as failure:
        dbt.invoke("test", "--select", *expected)

    reports = {text.split()[0]: text for text in str(failure.value).split("The table ")[1:]}
    assert set(reports) == set(expected)
    for table, parts in expected.items():
        assert all(part in reports[table] for part in ["1 impossible row", *parts]), reports[table]
